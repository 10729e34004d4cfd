package org.cycledb.expansion;

import org.cycledb.cycle.Cycle;

/**
 * The one definition of what a cycle weighs, for expansions, estimates and resonances. Its r-th
 * repeat adds −{@link #size}·{@link #shape}·exp(−rsT)/r to the logarithm of the function.
 *
 * @param exponent the power of 1/|Λ|: 1 for probabilities, 1/2 for quantum amplitudes
 */
public record Weight(CycleFunction function, double exponent) {
  /** t = 1/|Λ|, in the zeta function. */
  public static final Weight ZETA = new Weight(CycleFunction.ZETA, 1);

  /** 1/Π|1 − mʳ|, in the spectral determinant. */
  public static final Weight DETERMINANT = new Weight(CycleFunction.DETERMINANT, 1);

  /**
   * (exp(−decay)/|Λ|^exponent)ʳ. The decay is sT, and is taken here so that neither part overflows.
   */
  public double size(double logStability, double decay, int repeats) {
    return Math.exp(-repeats * (decay + exponent * logStability));
  }

  /** The same at s = 0, from Λ itself where a double holds it, which keeps its last digits. */
  public double size(Cycle cycle, int repeats) {
    return Double.isFinite(cycle.stability())
        ? Math.pow(Math.abs(cycle.stability()), -exponent * repeats)
        : size(cycle.logStability(), 0, repeats);
  }

  /**
   * 1 for the zeta function, and |Λ|ʳ/Π|1 − mʳ| for the determinant.
   *
   * @param multipliers the m, as ln|m| and arg m by turns
   */
  public double shape(double[] multipliers, int repeats) {
    double product = 1;
    for (int i = 0; i < multipliers.length && function == CycleFunction.DETERMINANT; i += 2) {
      double log = -repeats * Math.abs(multipliers[i]);
      double gap = Math.expm1(log);
      double sine = multipliers[i + 1] == 0 ? 0 : Math.sin(repeats * multipliers[i + 1] / 2);
      product *= sine == 0 ? -gap : Math.sqrt(gap * gap + 4 * Math.exp(log) * sine * sine);
    }
    return 1 / product;
  }

  /**
   * One cycle's factor of the function, as a series in its t to this order: exp(−Σ shape·tʳ/r), or
   * for zeta 1 − t.
   */
  double[] factor(double[] multipliers, int order) {
    if (function == CycleFunction.ZETA) {
      return new double[] {1, -1};
    }
    double[] shapes = new double[order + 1];
    double[] series = new double[order + 1];
    series[0] = 1;
    for (int n = 1; n <= order; n++) {
      shapes[n] = shape(multipliers, n);
      for (int r = 1; r <= n; r++) {
        series[n] -= shapes[r] * series[n - r] / n;
      }
    }
    return series;
  }
}
