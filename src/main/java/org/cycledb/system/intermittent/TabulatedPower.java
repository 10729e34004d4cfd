package org.cycledb.system.intermittent;

/**
 * |x|^p for |x| ≤ 1 and one fixed p &gt; 0, to a few units in the last place and several times
 * quicker than {@link Math#pow}.
 *
 * <p>With |x| = 2^e · c · (1 + r), where c is the centre of the mantissa's cell, the first two
 * powers are looked up and the third is a binomial series.
 */
final class TabulatedPower {
  private static final int CELL_BITS = 10;
  private static final int CELLS = 1 << CELL_BITS;
  private static final long MANTISSA = (1L << 52) - 1;
  private static final long ONE = Double.doubleToRawLongBits(1);

  /** Past this exponent, five terms of the series fall short of full precision. */
  private static final double LARGEST_TABULATED = 12;

  private final double exponent;
  private final double[] scales = new double[2048];
  private final double[] cells = new double[2 * CELLS];
  private final double[] binomials = new double[6];

  TabulatedPower(double exponent) {
    this.exponent = exponent;
    for (int biased = 1; biased <= 1023; biased++) {
      scales[biased] = Math.pow(Math.scalb(1.0, biased - 1023), exponent);
    }
    for (int cell = 0; cell < CELLS; cell++) {
      double centre = 1 + (cell + 0.5) / CELLS;
      cells[2 * cell] = 1 / centre;
      cells[2 * cell + 1] = Math.pow(centre, exponent);
    }
    binomials[0] = 1;
    for (int k = 1; k < binomials.length; k++) {
      binomials[k] = binomials[k - 1] * (exponent - k + 1) / k;
    }
  }

  double of(double x) {
    if (exponent > LARGEST_TABULATED) {
      return Math.pow(Math.abs(x), exponent);
    }
    long bits = Double.doubleToRawLongBits(x);
    int cell = (int) (bits >>> (51 - CELL_BITS)) & (2 * CELLS - 2);
    double r = Double.longBitsToDouble((bits & MANTISSA) | ONE) * cells[cell] - 1;
    double[] b = binomials;
    double series = 1 + r * (b[1] + r * (b[2] + r * (b[3] + r * (b[4] + r * b[5]))));
    return scales[(int) (bits >>> 52) & 2047] * cells[cell + 1] * series;
  }
}
