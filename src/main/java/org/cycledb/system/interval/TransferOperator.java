package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Chebyshev;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Observables;

/**
 * The averages of an expanding map from its transfer operator, with no cycles. A density is a
 * polynomial on each of some cells, and is known by its values at Chebyshev's nodes. The cells are
 * cut where a density jumps, which is along the orbits of the branches' ends. See Wormell,
 * doi:10.1007/s00211-019-01031-y, for the method on one cell.
 */
final class TransferOperator {
  /**
   * For each of three grids, from the finest: the nodes of a cell, the cells of a smooth map, and
   * the most jumps to cut at.
   */
  private static final int[][] GRIDS = {{14, 12, 120}, {12, 9, 90}, {10, 7, 60}};

  /** An error is this many times the greatest change between the grids. */
  private static final double MARGIN = 4;

  private static final double ROUNDING = 3e-14;

  /** The multiplications to spend on one grid. */
  private static final double EFFORT = 6e7;

  private final Chebyshev nodes;
  private final double[] cuts;
  private final List<Preimage> preimages = new ArrayList<>();
  private final int size;
  private double effort;

  /**
   * One term of the operator at the node of a row.
   *
   * @param first the first node of the cell in which it lies
   * @param basis what each node of that cell gives there
   * @param quantities ln|f′|, the jump, and each observable
   */
  private record Preimage(int row, int first, double[] basis, double[] quantities) {}

  private TransferOperator(
      List<Branch> branches, Observables observables, double[] cuts, int terms) {
    this.cuts = cuts;
    nodes = new Chebyshev(terms);
    size = terms * (cuts.length - 1);
    for (int row = 0; row < size; row++) {
      Interval cell = cell(row / terms);
      double y = cell.middle() + nodes.node(row % terms) * cell.width() / 2;
      for (Branch branch : branches) {
        if (branch.image.contains(y)) {
          preimages.add(preimage(row, branch, branch.inverse().exactly(y), observables));
        }
      }
    }
  }

  private Interval cell(int index) {
    return new Interval(cuts[index], cuts[index + 1]);
  }

  private Preimage preimage(int row, Branch branch, double x, Observables observables) {
    int found = Arrays.binarySearch(cuts, x);
    int index = Math.max(0, Math.min(cuts.length - 2, found >= 0 ? found : -found - 2));
    double[] values = new double[observables.size()];
    observables.values(new double[] {x}, values);
    return new Preimage(
        row,
        index * nodes.terms(),
        nodes.basis((x - cell(index).middle()) * 2 / cell(index).width()),
        DoubleStream.concat(
                DoubleStream.of(Math.log(branch.slopes.at(x)), branch.jump),
                DoubleStream.of(values))
            .toArray());
  }

  /**
   * The quantities of an estimate by their columns; none if the operator mixes too slowly, or is
   * too large.
   */
  static Map<Quantity, Uncertain> averages(
      List<Branch> branches, Interval domain, Observables observables, boolean dimension) {
    if (branches.stream().mapToDouble(branch -> branch.image.width()).sum() > 64 * domain.width()) {
      return Map.of();
    }
    List<EndOrbits.Point> jumps = new EndOrbits(branches, domain).jumps();
    List<Map<Quantity, Double>> results =
        Stream.of(GRIDS)
            .parallel()
            .map(
                grid ->
                    new TransferOperator(
                            branches,
                            observables,
                            cuts(domain, grid[1], jumps.stream().limit(grid[2])),
                            grid[0])
                        .solve(observables.names(), dimension))
            .toList();
    double uncut = jumps.size() > GRIDS[0][2] ? jumps.get(GRIDS[0][2]).weight() : 0;
    Map<Quantity, Uncertain> averages = new LinkedHashMap<>();
    results
        .get(0)
        .forEach(
            (quantity, value) -> {
              double change =
                  results.stream()
                      .mapToDouble(
                          other -> Math.abs(other.getOrDefault(quantity, Double.NaN) - value))
                      .max()
                      .orElseThrow();
              averages.put(
                  quantity,
                  Uncertain.of(
                      value, MARGIN * change + (ROUNDING + uncut / 100) * (1 + Math.abs(value))));
            });
    averages.values().removeIf(value -> !Double.isFinite(value.error()));
    return averages;
  }

  /** The cells narrow towards the ends of the domain, where a density may be steep. */
  private static double[] cuts(Interval domain, int smooth, Stream<EndOrbits.Point> jumps) {
    DoubleStream inner =
        IntStream.range(1, smooth)
            .mapToDouble(
                i -> domain.middle() + Math.cos(Math.PI * (i + 0.1) / smooth) * domain.width() / 2);
    return DoubleStream.concat(
            DoubleStream.concat(inner, DoubleStream.of(domain.low(), domain.high())),
            jumps.mapToDouble(EndOrbits.Point::place))
        .distinct()
        .sorted()
        .toArray();
  }

  private Map<Quantity, Double> solve(List<String> names, boolean dimension) {
    double[] weights = weights(1);
    double[] right = new double[size];
    double[] left = new double[size];
    Arrays.fill(right, 1);
    Arrays.fill(left, 1);
    double eigenvalue = leading(weights, right, false);
    if (Double.isNaN(eigenvalue + leading(weights, left, true))) {
      return Map.of();
    }
    double norm = dot(left, right);
    Arrays.setAll(left, i -> left[i] / norm);
    Arrays.setAll(weights, i -> weights[i] / eigenvalue);
    IntToDoubleFunction mean =
        quantity -> dot(left, apply(times(weights, quantity, 0), right, false));
    Map<Quantity, Double> values = new LinkedHashMap<>();
    values.put(Quantity.ESCAPE_RATE, -Math.log(eigenvalue));
    values.put(Quantity.LYAPUNOV, mean.applyAsDouble(0));
    values.put(Quantity.DRIFT, mean.applyAsDouble(1));
    values.put(Quantity.DIFFUSION, diffusion(weights, left, right, mean.applyAsDouble(1)));
    IntStream.range(0, names.size())
        .forEach(i -> values.put(Quantity.mean(names.get(i)), mean.applyAsDouble(2 + i)));
    if (dimension) {
      values.put(Quantity.DIMENSION, dimension(Math.log(eigenvalue), mean.applyAsDouble(0), right));
    }
    return values;
  }

  /** The Green–Kubo sum of the jumps' correlations. */
  private double diffusion(double[] weights, double[] left, double[] right, double drift) {
    double[] jumps = times(weights, 1, drift);
    double[] term = apply(jumps, right, false);
    double[] reading = apply(jumps, left, true);
    double sum = dot(left, apply(times(jumps, 1, drift), right, false)) / 2;
    double small = ROUNDING / 100 * norm(term);
    while (norm(term) > small) {
      if (effort > EFFORT) {
        return Double.NaN;
      }
      // Half steps give the same sum, and converge where the map goes round in bands too.
      sum += dot(reading, term) / 2;
      double[] image = apply(weights, term, false);
      double stray = dot(left, image);
      Arrays.setAll(term, i -> (term[i] + image[i]) / 2 - stray * right[i]);
    }
    return sum;
  }

  /** The power of the slopes at which the leading eigenvalue is 1, by secants from the power 1. */
  private double dimension(double pressure, double exponent, double[] vector) {
    double power = 1;
    double value = pressure;
    double step = pressure / exponent;
    while (Math.abs(step) > ROUNDING / 10 && Math.abs(value) > ROUNDING / 30) {
      power += step;
      double next = Math.log(leading(weights(power), vector, false));
      step *= next / (value - next);
      value = next;
    }
    return Double.isNaN(value) ? value : power;
  }

  private double[] weights(double power) {
    return preimages.stream().mapToDouble(each -> Math.exp(-power * each.quantities[0])).toArray();
  }

  private double[] times(double[] weights, int quantity, double less) {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> weights[i] * (preimages.get(i).quantities[quantity] - less))
        .toArray();
  }

  /**
   * Turns a vector into the leading eigenvector, and returns its eigenvalue; NaN if that takes too
   * long. Part of the old vector is kept, to damp an eigenvalue of −1.
   */
  private double leading(double[] weights, double[] vector, boolean transposed) {
    double length = norm(vector);
    Arrays.setAll(vector, i -> vector[i] / length);
    while (effort <= EFFORT) {
      double[] image = apply(weights, vector, transposed);
      double eigenvalue = dot(image, vector) / dot(vector, vector);
      double change = 0;
      for (int i = 0; i < size; i++) {
        double step = image[i] / eigenvalue - vector[i];
        change += step * step;
        vector[i] += 0.75 * step;
      }
      if (!(Math.sqrt(change) > ROUNDING / 15)) {
        return eigenvalue > 0 ? eigenvalue : Double.NaN;
      }
    }
    return Double.NaN;
  }

  private double[] apply(double[] weights, double[] vector, boolean transposed) {
    double[] image = new double[size];
    for (int i = 0; i < weights.length; i++) {
      Preimage each = preimages.get(i);
      if (transposed) {
        double amount = weights[i] * vector[each.row];
        for (int j = 0; j < each.basis.length; j++) {
          image[each.first + j] += amount * each.basis[j];
        }
      } else {
        double value = 0;
        for (int j = 0; j < each.basis.length; j++) {
          value += each.basis[j] * vector[each.first + j];
        }
        image[each.row] += weights[i] * value;
      }
    }
    effort += (double) weights.length * nodes.terms() + size;
    return image;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
