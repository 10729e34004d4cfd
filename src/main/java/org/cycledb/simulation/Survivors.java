package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.util.MathArrays;

/**
 * The sums along the trajectories that lasted for some number of steps. They come in groups that
 * are independent of each other.
 */
final class Survivors {
  static final int GROUPS = 32;

  private final List<Survivor> all = new ArrayList<>();

  private record Survivor(int group, double[] sums) {}

  void add(int trajectory, double[] sums) {
    all.add(new Survivor(trajectory % GROUPS, sums));
  }

  void add(Survivors others) {
    all.addAll(others.all);
  }

  int size() {
    return all.size();
  }

  /** Weighs each by the exponential of some function of its sums. */
  Weighted weighted(ToDoubleFunction<double[]> exponent) {
    return new Weighted(exponent);
  }

  /** Each result has an entry without each group in turn, and a last one with them all. */
  final class Weighted {
    private final double[] weights = new double[all.size()];
    private final double logScale;
    private final double[] totals;

    private Weighted(ToDoubleFunction<double[]> exponent) {
      double greatest = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < weights.length; i++) {
        weights[i] = exponent.applyAsDouble(all.get(i).sums);
        greatest = Math.max(greatest, weights[i]);
      }
      logScale = greatest;
      Arrays.setAll(weights, i -> Math.exp(weights[i] - logScale));
      totals = sums(unused -> 1);
    }

    double[] logTotals() {
      return DoubleStream.of(totals).map(total -> Math.log(total) + logScale).toArray();
    }

    double[] means(ToDoubleFunction<double[]> quantity) {
      return MathArrays.ebeDivide(sums(quantity), totals);
    }

    /** How many of equal weight would be as good. */
    double effectiveSize() {
      return totals[GROUPS] * totals[GROUPS] / DoubleStream.of(weights).map(w -> w * w).sum();
    }

    private double[] sums(ToDoubleFunction<double[]> quantity) {
      double[] sums = new double[GROUPS + 1];
      for (int i = 0; i < weights.length; i++) {
        Survivor each = all.get(i);
        double term = weights[i] * quantity.applyAsDouble(each.sums);
        sums[each.group] += term;
        sums[GROUPS] += term;
      }
      for (int group = 0; group < GROUPS; group++) {
        sums[group] = sums[GROUPS] - sums[group];
      }
      return sums;
    }
  }
}
