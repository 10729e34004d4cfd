package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Closed sequences of crossings, which are found again from any of their points. */
final class OrbitIndex<T> {
  private final Flow flow;
  private final Map<Integer, NavigableMap<Double, List<Phase<T>>>> byLength = new HashMap<>();

  private record Phase<T>(List<double[]> points, int offset, T value) {}

  OrbitIndex(Flow flow) {
    this.flow = flow;
  }

  /** A number that changes by no more than a point moves. It also orders the points of a cycle. */
  double key(double[] point) {
    double key = 0;
    double share = 1;
    for (int i = 0; i < flow.size; i++) {
      share *= 0.47;
      double length = flow.circles.length(i);
      key +=
          share
              * (length == 0
                  ? point[i] * flow.weights[i]
                  : Math.sin(2 * Math.PI * point[i] / length + 1) / (2 * Math.PI));
    }
    return key;
  }

  void add(List<double[]> points, T value) {
    NavigableMap<Double, List<Phase<T>>> byKey =
        byLength.computeIfAbsent(points.size(), unused -> new TreeMap<>());
    for (int i = 0; i < points.size(); i++) {
      byKey
          .computeIfAbsent(key(points.get(i)), unused -> new ArrayList<>())
          .add(new Phase<>(points, i, value));
    }
  }

  /**
   * That of a sequence that passes a test and, once or repeated, stays within each point's own
   * reach.
   */
  Optional<T> find(List<double[]> points, double[] reaches, Predicate<T> test) {
    int nearest = 0;
    for (int i = 1; i < reaches.length; i++) {
      nearest = reaches[i] < reaches[nearest] ? i : nearest;
    }
    double key = key(points.get(nearest));
    for (int length = 1; length <= points.size(); length++) {
      NavigableMap<Double, List<Phase<T>>> byKey =
          points.size() % length == 0 ? byLength.get(length) : null;
      for (List<Phase<T>> phases :
          byKey == null
              ? List.<List<Phase<T>>>of()
              : byKey.subMap(key - reaches[nearest], key + reaches[nearest]).values()) {
        for (Phase<T> phase : phases) {
          if (test.test(phase.value)
              && follows(points, reaches, phase.points, phase.offset - nearest)) {
            return Optional.of(phase.value);
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean follows(
      List<double[]> points, double[] reaches, List<double[]> known, int shift) {
    for (int i = 0; i < points.size(); i++) {
      if (flow.distance(points.get(i), known.get(Math.floorMod(i + shift, known.size())))
          > reaches[i]) {
        return false;
      }
    }
    return true;
  }
}
