package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.jspecify.annotations.Nullable;

/**
 * The orbits that a search has solved, each once. It hands on those that are wanted, with their
 * images.
 */
final class Catalogue {
  /** What an orbit is to the search. Each is its own object. */
  static final class Entry {
    /** A guess takes as long as its orbit, to within this share of a leg. */
    private static final double LATE = 0.2;

    final boolean wanted;
    private final int length;
    private final double duration;

    /** That of Λ, if one real multiplier leads; otherwise 0. */
    private final double sign;

    private Entry(Solution found, boolean wanted) {
      this.wanted = wanted;
      length = found.legs().size();
      duration = Leg.duration(found.legs());
      double cosine = found.cycle() == null ? 0 : Math.cos(found.multipliers().get(0).phase());
      sign = Math.abs(cosine) == 1 ? cosine : 0;
    }

    /** Whether a guess that lies near it may be this orbit, once or repeated. */
    boolean fits(Guess guess) {
      int rounds = guess.legs().size() / length;
      return (sign == 0 || guess.negative() == (sign < 0 && rounds % 2 == 1))
          && Math.abs(Leg.duration(guess.legs()) - rounds * duration) < LATE * duration / length;
    }
  }

  final OrbitIndex<Entry> index;

  /** The cycles that were stored without their words, as those name no cycle alone. */
  long unnamed;

  /** How many unstable cycles lay past the bounds. */
  long beyond;

  /** The first orbit that attracts, and the first that is marginal. */
  @Nullable Solution sink;

  @Nullable Solution marginal;

  private final Dynamics map;
  private final Goal goal;
  private final SearchSink out;
  private final List<Dynamics.Image> symmetries;
  private final Set<String> families = new HashSet<>();
  private final Consumer<Solution> wanted;

  /** With a listener for each cycle within the bounds. */
  Catalogue(Dynamics map, Goal goal, SearchSink out, Consumer<Solution> wanted) {
    this.map = map;
    this.goal = goal;
    this.out = out;
    this.wanted = wanted;
    index = new OrbitIndex<>(map.space());
    symmetries = map.symmetries();
  }

  /**
   * The cycle that some closed legs go round, unless it is known or off the motion. On any thread.
   */
  Optional<Solution> solution(List<Leg> legs) {
    return solution(legs, Double.POSITIVE_INFINITY);
  }

  /** The same for legs that a trajectory has followed to within a distance. */
  Optional<Solution> solution(List<Leg> legs, double shadowed) {
    return index.find(Leg.starts(legs), Solution.SAME) != null
        ? Optional.empty()
        : map.solution(legs)
            .filter(
                solved ->
                    (shadowed < Attractor.reach(solved)
                            && map.longestTrajectory() == Integer.MAX_VALUE
                            && !map.fills())
                        || map.holds(solved));
  }

  /** Keeps some orbits, and then all their images, even if the time is up. */
  void keepWithImages(List<Solution> found) {
    for (List<Solution> fresh = found; !fresh.isEmpty(); ) {
      List<Solution> kept = new ArrayList<>();
      for (Solution each : fresh) {
        Entry entry = keep(each);
        if (entry != null && entry.wanted && !symmetries.isEmpty()) {
          kept.add(each);
        }
      }
      fresh = images(kept);
    }
  }

  private List<Solution> images(List<Solution> cycles) {
    List<List<double[]>> guesses =
        cycles.stream()
            .flatMap(cycle -> symmetries.stream().map(image -> Map.entry(cycle, image)))
            .toList()
            .parallelStream()
            .map(pair -> Guesses.image(map, pair.getKey().legs(), pair.getValue()))
            .toList();
    OrbitIndex<Boolean> sought = new OrbitIndex<>(map.space());
    List<List<double[]>> unknown = new ArrayList<>();
    for (List<double[]> points : guesses) {
      if (!points.isEmpty()
          && index.find(points, Solution.SAME) == null
          && sought.find(points, Solution.SAME) == null) {
        sought.add(points, true);
        unknown.add(points);
      }
    }
    return unknown.parallelStream()
        .flatMap(points -> Shooting.of(map).fromPoints(points).flatMap(this::solution).stream())
        .toList();
  }

  /** Null if it is known. */
  private @Nullable Entry keep(Solution found) {
    List<double[]> points = found.points();
    if (index.find(points, Solution.SAME) != null) {
      return null;
    }
    Cycle cycle = found.cycle();
    Excluded excluded = found.excluded();
    Entry entry = new Entry(found, cycle != null && goal.admits(cycle));
    index.add(points, entry);
    if (cycle != null && entry.wanted) {
      Cycle stored = out.accept(cycle, points);
      unnamed +=
          stored != null && stored.symbols() == null && found.legs().get(0).symbol() != 0 ? 1 : 0;
      wanted.accept(found);
    } else if (excluded == null) {
      beyond++;
    } else if (excluded.stable()
        || (Leg.duration(found.legs()) <= goal.maxDuration() * (1 + 1e-9)
            && (excluded.symbols().isEmpty() || families.add(excluded.symbols())))) {
      sink = sink == null && excluded.stable() ? found : sink;
      marginal = marginal == null && !excluded.stable() ? found : marginal;
      out.exclude(excluded);
    }
    return entry;
  }
}
