package org.cycledb.system.intermittent;

import java.util.Arrays;

/**
 * 2·|2x|^α for |x| ≤ 1/2 and one fixed α, to a few units in the last place and several times
 * quicker than {@link Math#pow}.
 *
 * <p>With |x| = c·(1 + r), where c is the centre of the cell that x's first bits name, the power of
 * c is looked up and the rest is a binomial series.
 */
final class TabulatedPower {
  private static final int CELL_BITS = 7;
  private static final int CELLS = 1 << CELL_BITS;

  /** The powers of 2 below 1 that have cells. A point that is smaller still is never met. */
  private static final int BINADES = 128;

  /** Past this α, the series' terms fall short of full precision. */
  private static final double LARGEST_TABULATED = 8;

  private final double alpha;

  /** By the last bits of the exponent and the first of the mantissa: 1/c, and the power of c. */
  private final double[] inverses = new double[BINADES * CELLS];

  private final double[] powers = new double[BINADES * CELLS];
  private final double[] binomials = new double[7];

  TabulatedPower(double alpha) {
    this.alpha = alpha;
    double[] ofMantissa = new double[CELLS];
    Arrays.setAll(ofMantissa, cell -> Math.pow(1 + (cell + 0.5) / CELLS, alpha));
    for (int exponent = -1; exponent > -BINADES; exponent--) {
      double low = Math.scalb(1.0, exponent);
      double power = 2 * Math.pow(2 * low, alpha);
      for (int cell = 0, first = cell(low); cell < CELLS; cell++) {
        inverses[first + cell] = 1 / (low * (1 + (cell + 0.5) / CELLS));
        powers[first + cell] = power * ofMantissa[cell];
      }
    }
    binomials[0] = 1;
    for (int k = 1; k < binomials.length; k++) {
      binomials[k] = binomials[k - 1] * (alpha - k + 1) / k;
    }
  }

  private static int cell(double x) {
    return (int) (Double.doubleToRawLongBits(x) >>> (52 - CELL_BITS)) & (BINADES * CELLS - 1);
  }

  /**
   * Sets the power of each point. Only the look-ups go point by point: the series has a loop of its
   * own, which Java runs several wide.
   */
  void apply(double[] points, double[] results, double[] scratch) {
    if (alpha > LARGEST_TABULATED) {
      Arrays.setAll(results, i -> 2 * Math.pow(Math.abs(2 * points[i]), alpha));
    } else {
      lookUp(points, results, scratch);
      multiplyBySeries(results, scratch);
    }
  }

  private void lookUp(double[] points, double[] results, double[] ratios) {
    double[] inverse = inverses;
    double[] power = powers;
    for (int i = 0; i < points.length; i++) {
      int cell = cell(points[i]);
      ratios[i] = points[i] * inverse[cell & (inverse.length - 1)];
      results[i] = power[cell & (power.length - 1)];
    }
  }

  private void multiplyBySeries(double[] results, double[] ratios) {
    double b1 = binomials[1];
    double b2 = binomials[2];
    double b3 = binomials[3];
    double b4 = binomials[4];
    double b5 = binomials[5];
    double b6 = binomials[6];
    for (int i = 0; i < results.length; i++) {
      double r = Math.abs(ratios[i]) - 1;
      results[i] *= 1 + r * (b1 + r * (b2 + r * (b3 + r * (b4 + r * (b5 + r * b6)))));
    }
  }
}
