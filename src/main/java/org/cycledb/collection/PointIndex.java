package org.cycledb.collection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Points of cycles, by period, for telling whether a cycle without symbols is known. */
public final class PointIndex {
  /**
   * Far above a solver's error, and far below the distance between two cycles that doubles can
   * resolve.
   */
  private static final double SAME = 1e-9;

  private final Map<Integer, NavigableMap<Double, List<double[]>>> byPeriod = new HashMap<>();

  /** Adds a point of a cycle with this period. */
  public void add(int period, double[] point) {
    byPeriod
        .computeIfAbsent(period, unused -> new TreeMap<>())
        .computeIfAbsent(point[0], unused -> new ArrayList<>())
        .add(point);
  }

  /** Whether a cycle with this period has this point, to rounding. */
  public boolean contains(int period, double[] point) {
    double reach = SAME * (1 + Math.abs(point[0]));
    return byPeriod
        .getOrDefault(period, Collections.emptyNavigableMap())
        .subMap(point[0] - reach, point[0] + reach)
        .values()
        .stream()
        .flatMap(List::stream)
        .anyMatch(other -> compare(point, other) == 0);
  }

  /**
   * Orders points by their coordinates in turn, taking those that differ by rounding alone for
   * equal.
   */
  public static int compare(double[] first, double[] second) {
    // Coordinates that are all small are in small units, unless they are the rounding of 0.
    double size = Math.max(greatest(first), greatest(second));
    double unit = size < 1e-13 || size > 1e-4 ? 1 : size;
    for (int i = 0; i < Math.min(first.length, second.length); i++) {
      if (Math.abs(first[i] - second[i]) > SAME * (unit + Math.abs(first[i]))) {
        return first[i] < second[i] ? -1 : 1;
      }
    }
    return first.length - second.length;
  }

  private static double greatest(double[] point) {
    double most = 0;
    for (double coordinate : point) {
      most = Math.max(most, Math.abs(coordinate));
    }
    return most;
  }
}
