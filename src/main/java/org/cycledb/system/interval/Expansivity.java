package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Roots;

/**
 * What the short words of a map show: whether it is provably expanding, and how fast its cycles
 * multiply.
 *
 * @param logSlack the most by which the rest of a cycle can lower the bound that its start gives;
 *     infinite if there is no proof
 * @param growth the factor by which words multiply with each letter
 * @param dimension that of the set of points that never leave
 */
record Expansivity(double logSlack, double growth, double dimension) {
  private static final int FOR_ESTIMATES = 1000;
  private static final int FOR_PROOF = 20_000;
  private static final int DEEPEST = 30;

  /**
   * Covers rounding in the bounds, and slopes that equal 1 only to rounding, over the longest word.
   */
  private static final double ROUNDING = 1e-3;

  /**
   * Either no slope is below 1, or every word of some length k expands. Then any stretch of an
   * orbit is whole such words and a remainder shorter than k, whose least product is known.
   */
  static Expansivity of(List<Branch> branches, Interval domain) {
    double slack = slackOfSteps(branches);
    double worst = 0;
    List<List<Cylinder>> levels = new ArrayList<>(List.of(List.of(new Cylinder(domain, 0))));
    List<Cylinder> level = levels.get(0);
    while (levels.size() <= DEEPEST
        && !level.isEmpty()
        && (long) level.size() * branches.size()
            <= (Double.isInfinite(slack) && Double.isFinite(worst)
                ? FOR_PROOF
                : Math.max(FOR_ESTIMATES, branches.size()))) {
      List<Cylinder> next = new ArrayList<>();
      for (Cylinder cylinder : level) {
        branches.stream().map(cylinder::after).filter(Objects::nonNull).forEach(next::add);
      }
      double least = next.stream().mapToDouble(Cylinder::logLeast).min().orElse(1);
      slack = least > 1e-3 ? Math.min(slack, ROUNDING - worst) : slack;
      worst = Math.min(worst, least);
      levels.add(next);
      level = next;
    }
    int depth = levels.size() - 1;
    List<Cylinder> halfway = levels.get(depth / 2);
    // At the dimension, the sum of widths to that power neither grows nor shrinks with the length.
    List<Cylinder> deepest = level;
    double dimension =
        Roots.crossing(power -> sum(halfway, power) - sum(deepest, power), 1e-6, 1, 1e-6);
    return new Expansivity(
        slack,
        Math.pow((double) level.size() / halfway.size(), 1.0 / (depth - depth / 2)),
        dimension);
  }

  /** The same where the branches are too many to try their words. */
  static Expansivity ofCountable(List<Branch> branches) {
    return new Expansivity(slackOfSteps(branches), branches.size(), 1);
  }

  private static double slackOfSteps(List<Branch> branches) {
    return branches.stream().allMatch(branch -> branch.logFloor >= -1e-9)
        ? ROUNDING
        : Double.POSITIVE_INFINITY;
  }

  private static double sum(List<Cylinder> level, double power) {
    return level.stream().mapToDouble(cylinder -> Math.pow(cylinder.span().width(), power)).sum();
  }

  boolean proven() {
    return Double.isFinite(logSlack);
  }
}
