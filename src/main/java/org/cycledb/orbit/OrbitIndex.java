package org.cycledb.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Closed sequences of points, which are found again from any of those, or from its image. */
final class OrbitIndex<T> {
  private final Space space;
  private final Map<Integer, NavigableMap<Double, Phase<T>>> byLength = new HashMap<>();
  private int size;

  /**
   * A sequence from one of its points, as one image of that has it, with any other that has the
   * same key.
   */
  private record Phase<T>(
      double[] image, List<double[]> points, int offset, T value, @Nullable Phase<T> other) {}

  OrbitIndex(Space space) {
    this.space = space;
  }

  /** How many points it holds. */
  int size() {
    return size;
  }

  void add(List<double[]> points, T value) {
    add(points.size(), points, value);
  }

  /** One of this length, of which only the first points may be known. */
  void add(int length, List<double[]> points, T value) {
    NavigableMap<Double, Phase<T>> byKey =
        byLength.computeIfAbsent(length, unused -> new TreeMap<>());
    for (int i = 0; i < points.size(); i++) {
      int offset = i;
      for (double[] image : space.images(points.get(i))) {
        byKey.compute(
            space.key(image), (key, other) -> new Phase<>(image, points, offset, value, other));
        size++;
      }
    }
  }

  /**
   * That of a sequence that passes a test and, once or repeated, stays within each point's own
   * reach.
   */
  @Nullable T find(List<double[]> points, double[] reaches, Predicate<T> test) {
    int nearest = 0;
    for (int i = 1; i < reaches.length; i++) {
      nearest = reaches[i] < reaches[nearest] ? i : nearest;
    }
    int from = nearest;
    T found = null;
    for (int length = 1; length <= points.size() && found == null; length++) {
      if (points.size() % length == 0) {
        found =
            near(
                length,
                points.get(from),
                reaches[from],
                phase -> test.test(phase.value) && follows(points, reaches, phase, from));
      }
    }
    return found;
  }

  /** The same with one reach for all. */
  @Nullable T find(List<double[]> points, double reach) {
    double[] reaches = new double[points.size()];
    Arrays.fill(reaches, reach);
    return find(points, reaches, any -> true);
  }

  /** That of a sequence of this length that passes a test, and has a point within reach of this. */
  @Nullable T through(int length, double[] point, double reach, Predicate<T> test) {
    return near(length, point, reach, phase -> test.test(phase.value));
  }

  private @Nullable T near(int length, double[] point, double reach, Predicate<Phase<T>> test) {
    NavigableMap<Double, Phase<T>> byKey = byLength.get(length);
    double key = space.key(point);
    if (byKey == null || Double.isNaN(key + reach)) {
      return null;
    }
    for (Phase<T> first : byKey.subMap(key - reach, true, key + reach, true).values()) {
      for (Phase<T> phase = first; phase != null; phase = phase.other) {
        if (space.distance(point, phase.image) <= reach && test.test(phase)) {
          return phase.value;
        }
      }
    }
    return null;
  }

  private boolean follows(List<double[]> points, double[] reaches, Phase<T> known, int from) {
    for (int step = 1; step < points.size(); step++) {
      int i = (from + step) % points.size();
      if (!(space.apart(
              points.get(i), known.points.get((known.offset + step) % known.points.size()))
          <= reaches[i])) {
        return false;
      }
    }
    return true;
  }
}
