package org.cycledb.orbit;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The slope of a return by central differences, for a map that has no formula for it. */
public final class Differences {
  private Differences() {}

  /**
   * The leg with its slope, to about ten digits; null if its neighbours go another way.
   *
   * @param step the return from a point, which need not be valid
   */
  public static @Nullable Leg sloped(Leg leg, Space space, Function<double[], @Nullable Leg> step) {
    double[] slope = new double[space.size * space.size];
    for (int j = 0; j < space.size; j++) {
      double[] column = null;
      // Beside a cut, only a shorter step stays on its side.
      for (double share = 1e-4; column == null && share > 1e-10; share /= 100) {
        column = column(leg, space, j, share / space.weights[j], step);
      }
      if (column == null) {
        return null;
      }
      for (int i = 0; i < space.size; i++) {
        slope[i * space.size + j] = column[i];
      }
    }
    return leg.withSlope(slope);
  }

  /** To fourth order; null unless the second order is near to that. */
  private static double @Nullable [] column(
      Leg leg, Space space, int coordinate, double width, Function<double[], @Nullable Leg> step) {
    double[] column = new double[space.size];
    double[] correction = new double[space.size];
    for (int side : new int[] {-2, -1, 1, 2}) {
      double[] moved = leg.start().clone();
      moved[coordinate] += side * width;
      Leg other = step.apply(moved);
      if (other == null || other.symbol() != leg.symbol()) {
        return null;
      }
      for (int i = 0; i < space.size; i++) {
        double rise = space.difference(i, other.end()[i], leg.end()[i]) / width;
        column[i] += rise * (Math.abs(side) == 1 ? 8 * side : -0.5 * side) / 12;
        correction[i] += rise * (Math.abs(side) == 1 ? 2 * side : -0.5 * side) / 12;
      }
    }
    return space.norm(correction) <= 1e-4 * (space.norm(column) + space.weights[coordinate])
        ? column
        : null;
  }
}
