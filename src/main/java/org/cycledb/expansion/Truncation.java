package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;

/** Sums an expansion under any bounds, sharply or smoothly, in as few passes as they allow. */
final class Truncation {

  private Truncation() {}

  /** One jet for each of the bounds. */
  static double[][] sums(Terms terms, List<Bounds> cutoffs, Kernel kernel) {
    if (kernel == Kernel.SHARP) {
      return sharp(terms, cutoffs);
    }
    double[][] sums = new double[cutoffs.size()][terms.width()];
    List<Integer> coefficients = kernel.coefficients();
    int[] powers =
        IntStream.range(0, coefficients.size()).filter(i -> coefficients.get(i) != 0).toArray();
    // A power of x only shifts the exponent of |Λ| in the weights. A caller that has threads shares
    // them.
    List<double[][]> parts =
        (ForkJoinTask.inForkJoinPool() ? IntStream.of(powers).parallel() : IntStream.of(powers))
            .mapToObj(
                power -> sharp(terms.withExponent(terms.weight().exponent() - power), cutoffs))
            .toList();
    for (int pass = 0; pass < powers.length; pass++) {
      int power = powers[pass];
      int coefficient = coefficients.get(power);
      double[][] part = parts.get(pass);
      for (int i = 0; i < sums.length; i++) {
        double factor = coefficient * Math.pow(cutoffs.get(i).maxStability(), -power);
        for (int j = 0; j < terms.width(); j++) {
          sums[i][j] += factor * part[i][j];
        }
      }
    }
    return sums;
  }

  private static double[][] sharp(Terms terms, List<Bounds> cutoffs) {
    double[][] sums = new double[cutoffs.size()][];
    // The key is the period bound of a pass under stability bounds, or 0 for the power series.
    Map<Integer, List<Integer>> passes = new TreeMap<>();
    for (int i = 0; i < sums.length; i++) {
      Bounds cutoff = cutoffs.get(i);
      passes
          .computeIfAbsent(
              cutoff.limitsStability() ? cutoff.maxPeriod() : 0, unused -> new ArrayList<>())
          .add(i);
    }
    for (Map.Entry<Integer, List<Integer>> pass : passes.entrySet()) {
      List<Integer> rows = pass.getValue();
      if (pass.getKey() == 0) {
        double[][] found =
            PowerSeries.sums(
                terms, rows.stream().mapToInt(row -> cutoffs.get(row).maxPeriod()).toArray());
        for (int i = 0; i < found.length; i++) {
          sums[rows.get(i)] = found[i];
        }
      } else {
        double[] limits =
            rows.stream()
                .mapToDouble(row -> cutoffs.get(row).logLimit())
                .distinct()
                .sorted()
                .toArray();
        double[][] found = PseudoCycleSums.sums(terms, limits, pass.getKey());
        for (int row : rows) {
          sums[row] = found[Arrays.binarySearch(limits, cutoffs.get(row).logLimit())];
        }
      }
    }
    return sums;
  }
}
