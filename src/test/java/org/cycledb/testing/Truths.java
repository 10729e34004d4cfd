package org.cycledb.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Averages of maps by two methods that use no cycles and none of the product's code. */
public final class Truths {
  private static final int NODES = 100;

  /** The cells of Ulam's method. */
  public static final int CELLS = 1 << 15;

  private Truths() {}

  /** A true value, and its own uncertainty. */
  public record Truth(double value, double uncertainty) {}

  /** One step of a map: it moves the state, and returns what that adds to each sum. */
  public interface Step {
    void advance(double[] state, double[] sums);
  }

  /** The growth rate of each sum, and then the diffusion constant of each, from 2000 batches. */
  public static List<Truth> iterate(Step step, double[] state, int count) {
    int batches = 2000;
    int length = 4000;
    double[][] totals = new double[batches + 1][count];
    for (double[] sums : totals) {
      for (int i = 0; i < length; i++) {
        step.advance(state, sums);
      }
    }
    List<Truth> means = new ArrayList<>();
    List<Truth> diffusions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int sum = i;
      double[] values = Stream.of(totals).skip(1).mapToDouble(row -> row[sum]).toArray();
      double mean = DoubleStream.of(values).average().orElseThrow();
      double variance =
          DoubleStream.of(values).map(value -> (value - mean) * (value - mean)).sum()
              / (batches - 1);
      means.add(new Truth(mean / length, Math.sqrt(variance / batches) / length));
      diffusions.add(
          new Truth(variance / length / 2, variance / length / 2 * Math.sqrt(2.0 / batches)));
    }
    means.addAll(diffusions);
    return means;
  }

  /**
   * The logarithm of the leading eigenvalue of Σ weight(g(y))·φ(g(y)) over the inverse branches g
   * of a map of [0, 1], by collocation at Chebyshev nodes.
   */
  public static double pressure(List<DoubleUnaryOperator> inverses, DoubleUnaryOperator weight) {
    double[][] basis = new double[NODES][NODES];
    double[][] images = new double[NODES][NODES];
    for (int j = 0; j < NODES; j++) {
      double y = (1 + Math.cos(Math.PI * (j + 0.5) / NODES)) / 2;
      for (int k = 0; k < NODES; k++) {
        basis[j][k] = Math.cos(k * Math.PI * (j + 0.5) / NODES) * (k == 0 ? 1 : 2) / NODES;
      }
      for (DoubleUnaryOperator inverse : inverses) {
        double x = inverse.applyAsDouble(y);
        InducedOperator.addChebyshev(images[j], 2 * x - 1, weight.applyAsDouble(x));
      }
    }
    // The polynomials are orthogonal over the nodes, which inverts the basis.
    RealMatrix operator =
        MatrixUtils.createRealMatrix(basis)
            .transpose()
            .multiply(MatrixUtils.createRealMatrix(images));
    RealVector vector = MatrixUtils.createRealVector(NODES);
    vector.setEntry(0, 1);
    for (int i = 0; i < 150; i++) {
      vector = operator.operate(vector).unitVector();
    }
    return Math.log(operator.operate(vector).getNorm());
  }

  /** The escape rate through a range of cells, for a lift of degree 2, by Ulam's method. */
  public static Truth escapeThrough(DoubleUnaryOperator lift, int from, int to) {
    double[] preimages = new double[2 * CELLS + 1];
    Arrays.setAll(preimages, i -> CELLS * solve(lift, (double) i / CELLS, 0, 1));
    double[] masses = new double[CELLS];
    Arrays.fill(masses, 1.0 / CELLS);
    double kept = 1;
    for (int step = 0; step < 100; step++) {
      Arrays.fill(masses, from, to, 0);
      double[] below = new double[CELLS + 2];
      System.arraycopy(masses, 0, below, 1, CELLS);
      Arrays.parallelPrefix(below, Double::sum);
      IntToDoubleFunction upTo =
          i ->
              below[(int) preimages[i]]
                  + preimages[i] % 1 * (below[(int) preimages[i] + 1] - below[(int) preimages[i]]);
      Arrays.setAll(
          masses,
          i ->
              (upTo.applyAsDouble(i + 1)
                      - upTo.applyAsDouble(i)
                      + upTo.applyAsDouble(CELLS + i + 1)
                      - upTo.applyAsDouble(CELLS + i))
                  / below[CELLS]);
      kept = below[CELLS];
    }
    return new Truth(-Math.log(kept), 2e-8 - 1e-4 * Math.log(kept));
  }

  /** The derivative at 0, by differences of the fourth order. */
  public static Truth slope(DoubleUnaryOperator function) {
    double h = 2e-3;
    return new Truth(
        (8 * (function.applyAsDouble(h) - function.applyAsDouble(-h))
                - function.applyAsDouble(2 * h)
                + function.applyAsDouble(-2 * h))
            / (12 * h),
        1e-11);
  }

  /** Where a monotone function takes this value, by bisection. */
  public static double solve(DoubleUnaryOperator function, double value, double low, double high) {
    boolean rises = function.applyAsDouble(high) > function.applyAsDouble(low);
    double below = low;
    double above = high;
    for (int i = 0; i < 60; i++) {
      double middle = (below + above) / 2;
      if ((function.applyAsDouble(middle) < value) == rises) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return below;
  }

  /** One vector plus a multiple of another. */
  public static double[] moved(double[] from, double share, double[] way) {
    double[] sum = from.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += share * way[i];
    }
    return sum;
  }
}
