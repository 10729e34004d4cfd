package org.cycledb.expansion;

import java.util.Arrays;
import org.cycledb.cycle.InputException;

/**
 * An expansion under a bound on the period alone: a power series, truncated. No pseudo-cycle is
 * listed. See Artuso, Aurell and Cvitanović, "Recycling of strange sets",
 * doi:10.1088/0951-7715/3/2/005.
 */
final class PowerSeries {
  /** The recursion takes time in the square of the order. */
  private static final int HIGHEST_ORDER = 20_000;

  private PowerSeries() {}

  /** The expansion truncated at each of these orders. */
  static double[][] sums(Terms terms, int[] orders) {
    int order = Arrays.stream(orders).max().orElse(0);
    if (order > HIGHEST_ORDER) {
      throw InputException.of(
          "the period bound is %s, but without a stability bound the limit is %s. Lower it, or add"
              + " `maxStability`.",
          order, HIGHEST_ORDER);
    }
    double[][] traces = traces(terms, order);
    double[][] coefficients = new double[order + 1][];
    double[][] partialSums = new double[order + 1][];
    double[] product = new double[terms.width()];
    coefficients[0] = Jet.one(terms.width());
    Jet.Sum total = new Jet.Sum(terms.width());
    total.add(coefficients[0]);
    // Newton's identities: n·Q(n) = −Σ C(j)·Q(n − j).
    for (int n = 1; n <= order; n++) {
      Jet.Sum sum = new Jet.Sum(terms.width());
      for (int j = 1; j <= n; j++) {
        Jet.multiply(traces[j], coefficients[n - j], product);
        sum.add(product);
      }
      coefficients[n] = sum.value();
      for (int i = 0; i < product.length; i++) {
        coefficients[n][i] /= -n;
      }
      total.add(coefficients[n]);
      partialSums[n] = total.value();
    }
    return Arrays.stream(orders).mapToObj(n -> partialSums[n]).toArray(double[][]::new);
  }

  /** C(n): the sum over all periodic points of period n, prime or not. */
  private static double[][] traces(Terms terms, int order) {
    Jet.Sum[] sums = new Jet.Sum[order + 1];
    Arrays.setAll(sums, unused -> new Jet.Sum(terms.width()));
    double[] term = new double[terms.width()];
    for (int cycle = 0; cycle < terms.cycles().size(); cycle++) {
      int period = terms.cycles().period(cycle);
      for (int repeats = 1; repeats <= order / period; repeats++) {
        Arrays.fill(term, 0);
        terms.add(cycle, repeats, period * terms.shape(cycle, repeats), term);
        sums[repeats * period].add(term);
      }
    }
    return Arrays.stream(sums).map(Jet.Sum::value).toArray(double[][]::new);
  }
}
