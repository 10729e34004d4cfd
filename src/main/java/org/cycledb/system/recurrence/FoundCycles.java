package org.cycledb.system.recurrence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Orbit;
import org.cycledb.numerics.MultipleShooting;
import org.cycledb.system.Searchable;

/** The cycles that a search has met, each once, indexed by all their points. */
final class FoundCycles {
  /** As a fraction of the region: points this near are one. */
  private static final double SAME = 1e-7;

  private final SmoothMap map;
  private final Region region;

  /** A cycle with a greater ln|Λ| is remembered, but not handed on. */
  final double logLimit;

  private final Map<Integer, NavigableMap<Double, List<Phase>>> known = new HashMap<>();
  private final Map<Integer, List<double[][]>> unstableByPeriod = new HashMap<>();
  private final Searchable.Sink sink;

  /** The step at which each unstable cycle was first met. */
  final List<Long> firstMet = new ArrayList<>();

  /** The stable and marginal ones. */
  final List<Excluded> excluded = new ArrayList<>();

  /** A known cycle, from one of its points. */
  record Phase(double[][] points, int offset) {
    double[] at(int step) {
      return points[(offset + step) % points.length];
    }
  }

  FoundCycles(SmoothMap map, Region region, double logLimit, Searchable.Sink sink) {
    this.logLimit = logLimit;
    this.sink = sink;
    this.map = map;
    this.region = region;
  }

  /** Solves for the orbit near a guess, and keeps it if it passes the test. True if it is new. */
  boolean refine(double[][] guess, Predicate<double[][]> test, long step) {
    double[][] points =
        MultipleShooting.refine(map, guess, region.sizes)
            .filter(test)
            .flatMap(this::prime)
            .orElse(null);
    if (points == null || isKnown(points)) {
      return false;
    }
    for (int i = 0; i < points.length; i++) {
      known
          .computeIfAbsent(points.length, unused -> new TreeMap<>())
          .computeIfAbsent(points[i][0], unused -> new ArrayList<>())
          .add(new Phase(points, i));
    }
    Optional<Orbit> orbit = map.orbit(points);
    if (orbit.isPresent() && orbit.get().cycle().logStability() > logLimit) {
      return true;
    }
    if (orbit.isPresent()) {
      firstMet.add(step);
      sink.accept(orbit.get().cycle(), orbit.get().points());
      unstableByPeriod.computeIfAbsent(points.length, unused -> new ArrayList<>()).add(points);
    } else {
      Excluded cycle = map.excluded(points);
      excluded.add(cycle);
      sink.exclude(cycle);
    }
    return true;
  }

  /** The same orbit, once round. */
  private Optional<double[][]> prime(double[][] points) {
    for (int period = 1; period < points.length; period++) {
      if (points.length % period == 0 && region.distance(points[0], points[period]) < SAME) {
        int shift = period;
        // On a repeller, a long cycle can come back very near to itself without closing.
        if (IntStream.range(shift, points.length)
            .allMatch(i -> region.distance(points[i - shift], points[i]) < SAME)) {
          return MultipleShooting.refine(map, Arrays.copyOf(points, period), region.sizes);
        }
      }
    }
    return Optional.of(points);
  }

  private boolean isKnown(double[][] points) {
    return anyNear(
        points.length,
        points[0],
        SAME,
        phase ->
            IntStream.range(0, points.length)
                .allMatch(i -> region.distance(points[i], phase.at(i)) < SAME));
  }

  /**
   * Whether a known cycle of this period, whose first coordinate is within reach, passes the test.
   */
  boolean anyNear(int period, double[] point, double reach, Predicate<Phase> test) {
    NavigableMap<Double, List<Phase>> byPlace =
        known.getOrDefault(period, Collections.emptyNavigableMap());
    double length = map.circles.length(0);
    for (int turns = length == 0 ? 0 : -1; turns <= (length == 0 ? 0 : 1); turns++) {
      double centre = point[0] + turns * length;
      for (List<Phase> phases :
          byPlace
              .subMap(centre - reach * region.sizes[0], centre + reach * region.sizes[0])
              .values()) {
        for (Phase phase : phases) {
          if (test.test(phase)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The longest period of a cycle that was handed on; 0 if there is none. */
  int longestPeriod() {
    return unstableByPeriod.keySet().stream().max(Integer::compare).orElse(0);
  }

  /** The points of each unstable cycle of this period. */
  List<double[][]> unstable(int period) {
    return unstableByPeriod.getOrDefault(period, List.of());
  }
}
