package org.cycledb.system.intermittent;

import java.util.Arrays;

/**
 * |2x|^p with the sign of x, for |x| ≤ 1/2 and one fixed p &gt; 0, to a few units in the last place
 * and several times quicker than {@link Math#pow}.
 *
 * <p>With |2x| = 2^e · c · (1 + r), where c is the centre of the mantissa's cell, the first two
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

  /** By the sign and the exponent bits of x. */
  private final double[] scales = new double[4096];

  private final double[] cells = new double[2 * CELLS];
  private final double[] binomials = new double[6];

  TabulatedPower(double exponent) {
    this.exponent = exponent;
    for (int biased = 1; biased <= 1022; biased++) {
      scales[biased] = Math.pow(Math.scalb(1.0, biased - 1022), exponent);
      scales[2048 + biased] = -scales[biased];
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

  /**
   * Sets the power of each point. Only the look-ups go point by point: the series has a loop of its
   * own, which Java runs several wide.
   */
  void apply(double[] points, double[] powers, double[] scratch) {
    if (exponent > LARGEST_TABULATED) {
      Arrays.setAll(
          powers, i -> Math.copySign(Math.pow(Math.abs(2 * points[i]), exponent), points[i]));
    } else {
      lookUp(points, powers, scratch);
      multiplyBySeries(powers, scratch);
    }
  }

  private void lookUp(double[] points, double[] powers, double[] remainders) {
    double[] byExponent = scales;
    double[] byCell = cells;
    for (int i = 0; i < points.length; i++) {
      long bits = Double.doubleToRawLongBits(points[i]);
      int cell = (int) (bits >>> (51 - CELL_BITS)) & (2 * CELLS - 2);
      remainders[i] =
          Double.longBitsToDouble((bits & MANTISSA) | ONE) * byCell[cell & (byCell.length - 1)] - 1;
      powers[i] =
          byExponent[(int) (bits >>> 52) & (byExponent.length - 1)]
              * byCell[(cell + 1) & (byCell.length - 1)];
    }
  }

  private void multiplyBySeries(double[] powers, double[] remainders) {
    double b1 = binomials[1];
    double b2 = binomials[2];
    double b3 = binomials[3];
    double b4 = binomials[4];
    double b5 = binomials[5];
    for (int i = 0; i < powers.length; i++) {
      double r = remainders[i];
      powers[i] *= 1 + r * (b1 + r * (b2 + r * (b3 + r * (b4 + r * b5))));
    }
  }
}
