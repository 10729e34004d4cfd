package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.cycledb.cycle.Bounds;
import org.cycledb.formula.Interval;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/**
 * A map that knows the fixed points at which its orbits linger, so that their effect can be summed.
 */
public interface Estimable extends Observed {
  /**
   * The fixed points with their laminar runs; empty if there are none, or their law is not known.
   */
  List<Laminar> laminarPoints();

  /**
   * The symbols from left to right, if nothing escapes and every branch is onto once those that
   * continue each other are joined; otherwise empty.
   */
  String ontoBranches();

  /**
   * Runs of order α outlast a time t with a weight that falls as t to minus this power, 1/α − 1. It
   * is at most 1, and 0 where they take all the time.
   */
  static double decay(List<Laminar> points) {
    return points.stream()
        .mapToDouble(point -> point.order() > 0.5 ? Math.max(0, 1 / point.order() - 1) : 1)
        .min()
        .orElse(1);
  }

  /**
   * How many stored cycles spell one of those symbols alone: 2 if its fixed point lies on a cut,
   * with another jump on each side.
   */
  default int fixedPoints(char symbol) {
    return 1;
  }

  /** Spells a word in those symbols. */
  default UnaryOperator<String> joining() {
    return UnaryOperator.identity();
  }

  /**
   * The share of the domain on which the cycles within a cutoff cannot tell which words are pruned:
   * that beside each end of a branch whose orbit has not closed by then. It is 0 if they show the
   * whole grammar.
   */
  default double unresolved(Bounds cutoff) {
    return 0;
  }

  /** Whether its slope is 0 at a point that stays in the domain. */
  default boolean hasCriticalPoint() {
    return false;
  }

  /** The range of ln|f′|. */
  default double slopeSpread() {
    return Double.POSITIVE_INFINITY;
  }

  /** The greatest size of a step's translation. */
  default double longestJump() {
    return 1;
  }

  /**
   * The quantities of an estimate , from a discretised transfer operator; none if that does not
   * apply.
   */
  default Map<Quantity, Uncertain> byOperator(Observables averages, boolean dimension) {
    return Map.of();
  }

  /**
   * A fixed point near which an orbit repeats one symbol.
   *
   * @param jump the translation of each step
   */
  record Laminar(char symbol, double place, double jump, List<Side> sides) {
    /** The greater of its sides' orders. */
    public double order() {
      return sides.stream().mapToDouble(Side::order).max().orElseThrow();
    }
  }

  /**
   * One side of such a point. A step takes the distance u from it to u + excess(u), and the excess
   * tends to coefficient·u^(1 + power).
   *
   * @param direction −1 for the left, 1 for the right, and 0 for both of a symmetric map
   * @param arrival the power of u with which the density of arriving orbits vanishes at the point
   * @param exits the distances at which a run has ended
   */
  record Side(
      int direction,
      double power,
      double arrival,
      double coefficient,
      Interval exits,
      DoubleUnaryOperator excess,
      DoubleUnaryOperator excessSlope) {
    /** The α with which the runs longer than n weigh n^(−1/α). */
    public double order() {
      return power / (1 + arrival);
    }
  }
}
