package org.cycledb.simulation;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;

/**
 * Sorts trajectories by the attractors on which they lie. Each trajectory's rates differ between
 * the halves of its run by chance alone, so a gap between trajectories that is far wider than that
 * parts two attractors.
 */
final class Basins {
  private static final int MOST = 16_384;

  /** A gap must be this many times the chance difference on either side of it. */
  private static final double WIDE = 8;

  /** Fewer trajectories than this share may just be held up, as beside a marginal point. */
  private static final double LEAST_SHARE = 0.01;

  private static final int FEWEST = 3;

  /** By trajectory, sum and half. */
  private final List<double[][]> rates;

  Basins(List<double[][]> rates) {
    this.rates = rates;
  }

  void add(double[][] trajectory) {
    if (rates.size() < MOST) {
      rates.add(trajectory);
    }
  }

  void add(Basins other) {
    other.rates.forEach(this::add);
  }

  int size() {
    return rates.size();
  }

  /** The trajectories of each attractor. */
  List<Basins> split() {
    return split((int) Math.max(FEWEST, LEAST_SHARE * size()));
  }

  private List<Basins> split(int fewest) {
    for (int sum = Sums.FIRST_STRETCH; size() >= 2 * fewest && sum < rates.get(0).length; sum++) {
      int by = sum;
      List<double[][]> sorted =
          rates.stream().sorted(Comparator.comparingDouble(each -> mean(each[by]))).toList();
      int gap = gap(sorted.stream().map(each -> each[by]).toList(), fewest);
      if (gap > 0) {
        return Stream.of(sorted.subList(0, gap), sorted.subList(gap, size()))
            .flatMap(part -> new Basins(part).split(fewest).stream())
            .toList();
      }
    }
    return List.of(this);
  }

  /** How many lie below the first wide gap; 0 if there is none. */
  private static int gap(List<double[]> sorted, int fewest) {
    double[] squares = new double[sorted.size() + 1];
    for (int i = 0; i < sorted.size(); i++) {
      double chance = (sorted.get(i)[1] - sorted.get(i)[0]) / 2;
      squares[i + 1] = squares[i] + (Double.isFinite(chance) ? chance * chance : 0);
    }
    for (int below = fewest; below <= sorted.size() - fewest; below++) {
      double upper = mean(sorted.get(below));
      double variance =
          Math.max(
              squares[below] / below,
              (squares[sorted.size()] - squares[below]) / (sorted.size() - below));
      if (upper - mean(sorted.get(below - 1))
          > WIDE * Math.sqrt(variance) + 1e-6 * Math.abs(upper) + 1e-12) {
        return below;
      }
    }
    return 0;
  }

  private static double mean(double[] halves) {
    return (halves[0] + halves[1]) / 2;
  }

  /** The growth of one sum in a step, among these trajectories. */
  Uncertain rate(int sum) {
    Scatter scatter = new Scatter();
    rates.forEach(each -> scatter.add(mean(each[sum])));
    return scatter.mean();
  }
}
