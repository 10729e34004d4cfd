package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Closed sequences of points, which are found again from any of those, or from its image. Each
 * point is filed under its key, with those of the next few beside it, so that a search with a long
 * reach passes over most without looking at them.
 */
final class OrbitIndex<T> {
  /** The keys that are kept with each point. */
  private static final int KEYS = 4;

  /** A leaf is split when it holds so many points. */
  private static final int FULL = 128;

  private final Space space;

  /** By length, and by the least key that a leaf may hold. */
  private final Map<Integer, NavigableMap<Double, Leaf<T>>> byLength = new HashMap<>();

  private int size;

  /** A sequence from one of its points. */
  private record Phase<T>(List<double[]> points, int offset, T value) {}

  /** Phases whose first keys lie in one range, in no order. */
  private static final class Leaf<T> {
    final List<Phase<T>> phases = new ArrayList<>();
    double[] keys = new double[4 * KEYS];

    void add(Phase<T> phase, IntToDoubleFunction key) {
      int at = phases.size() * KEYS;
      keys = at < keys.length ? keys : Arrays.copyOf(keys, 2 * at);
      for (int k = 0; k < KEYS; k++) {
        keys[at + k] = key.applyAsDouble(k);
      }
      phases.add(phase);
    }

    /**
     * The first from a place on whose keys are each within some distance of others; −1 if there is
     * none.
     */
    int next(int from, double[] wanted, double[] within) {
      for (int at = from * KEYS, end = phases.size() * KEYS; at < end; at += KEYS) {
        if (Math.abs(keys[at + 2] - wanted[2]) <= within[2]
            && Math.abs(keys[at + 3] - wanted[3]) <= within[3]
            && Math.abs(keys[at + 1] - wanted[1]) <= within[1]
            && Math.abs(keys[at] - wanted[0]) <= within[0]) {
          return at / KEYS;
        }
      }
      return -1;
    }
  }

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
    NavigableMap<Double, Leaf<T>> leaves =
        byLength.computeIfAbsent(
            length, unused -> new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, new Leaf<>())));
    double[] keys = new double[points.size()];
    Arrays.setAll(keys, i -> space.sharedKey(points.get(i)));
    for (int i = 0; i < keys.length; i++) {
      int offset = i;
      Map.Entry<Double, Leaf<T>> home = Objects.requireNonNull(leaves.floorEntry(keys[i]));
      home.getValue()
          .add(new Phase<>(points, offset, value), k -> keys[(offset + k) % keys.length]);
      if (home.getValue().phases.size() % FULL == 0) {
        split(leaves, home.getKey(), home.getValue());
      }
      size++;
    }
  }

  private void split(NavigableMap<Double, Leaf<T>> leaves, double least, Leaf<T> leaf) {
    double[] sorted = new double[leaf.phases.size()];
    Arrays.setAll(sorted, i -> leaf.keys[i * KEYS]);
    Arrays.sort(sorted);
    double middle = sorted[sorted.length / 2];
    if (middle > sorted[0]) {
      Leaf<T> lower = new Leaf<>();
      Leaf<T> upper = new Leaf<>();
      for (int i = 0; i < sorted.length; i++) {
        int at = i * KEYS;
        (leaf.keys[at] < middle ? lower : upper).add(leaf.phases.get(i), k -> leaf.keys[at + k]);
      }
      leaves.put(least, lower);
      leaves.put(middle, upper);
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
    double[] keys = new double[KEYS];
    double[] within = new double[KEYS];
    for (int k = 0; k < KEYS; k++) {
      keys[k] = space.sharedKey(points.get((from + k) % reaches.length));
      within[k] = reaches[(from + k) % reaches.length];
    }
    T found = null;
    for (int length = 1; length <= points.size() && found == null; length++) {
      if (points.size() % length == 0) {
        found =
            near(
                length,
                keys,
                within,
                phase -> follows(points, reaches, phase, from) && test.test(phase.value));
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
    double[] keys = new double[KEYS];
    double[] within = new double[KEYS];
    Arrays.fill(within, Double.POSITIVE_INFINITY);
    keys[0] = space.sharedKey(point);
    within[0] = reach;
    return near(
        length,
        keys,
        within,
        phase ->
            space.apart(point, phase.points.get(phase.offset)) <= reach && test.test(phase.value));
  }

  private @Nullable T near(int length, double[] keys, double[] within, Predicate<Phase<T>> test) {
    NavigableMap<Double, Leaf<T>> leaves = byLength.get(length);
    if (leaves == null || Double.isNaN(keys[0] + within[0])) {
      return null;
    }
    for (Leaf<T> leaf :
        leaves
            .subMap(leaves.floorKey(keys[0] - within[0]), true, keys[0] + within[0], true)
            .values()) {
      for (int i = leaf.next(0, keys, within); i >= 0; i = leaf.next(i + 1, keys, within)) {
        if (test.test(leaf.phases.get(i))) {
          return leaf.phases.get(i).value;
        }
      }
    }
    return null;
  }

  private boolean follows(List<double[]> points, double[] reaches, Phase<T> known, int from) {
    // The keys have already spoken for the first few.
    for (int step = points.size() - 1; step >= 0; step--) {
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
