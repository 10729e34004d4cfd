package org.cycledb.cycle;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stable or marginal cycle. No expansion sums it, but it decides what an expansion means.
 *
 * @param stable whether it attracts; if not, it is marginal
 * @param symbols its word; empty if the system has none
 * @param translation the components of its displacement
 * @param point a point on it, or near it if it is marginal
 */
public record Excluded(
    boolean stable, String symbols, int period, List<Double> translation, List<Double> point) {
  /** With the numbers as arrays. */
  public static Excluded of(
      boolean stable, String symbols, int period, double[] translation, double[] point) {
    return new Excluded(stable, symbols, period, list(translation), list(point));
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).mapToObj(value -> value + 0.0).toList();
  }

  /** Whether it has a translation. */
  public boolean moves() {
    return translation.stream().anyMatch(component -> component != 0);
  }

  /** Whether the two are one cycle, solved twice. */
  public boolean sameCycle(Excluded other) {
    if (stable != other.stable || period != other.period || !symbols.equals(other.symbols)) {
      return false;
    }
    return !symbols.isEmpty()
        || (point.size() == other.point.size()
            && IntStream.range(0, point.size())
                .allMatch(i -> Math.abs(point.get(i) - other.point.get(i)) < 1e-6));
  }
}
