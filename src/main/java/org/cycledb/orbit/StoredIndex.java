package org.cycledb.orbit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.jspecify.annotations.Nullable;

/**
 * The cycles of a dataset, by their words and their stored points. A cycle may have been stored
 * from any of its points, so a new one is compared by all of its own.
 */
public final class StoredIndex {
  /** Far above a solver's error. Two cycles that pass nearer than this differ in stability. */
  private static final double SAME = 1e-8;

  private final Space space;
  private final Map<Symbols, Cycle> words = new HashMap<>();
  private final OrbitIndex<Cycle> index;

  public StoredIndex(Space space) {
    this.space = space;
    index = new OrbitIndex<>(space);
  }

  /** Takes note of a cycle that is stored. */
  public void add(Cycle cycle) {
    if (cycle.symbols() != null) {
      words.put(cycle.symbols(), cycle);
    }
    if (cycle.point().length == space.size) {
      index.add(cycle.period(), List.of(cycle.point()), cycle);
    }
  }

  /** The known cycle that an orbit is; null if it is new. */
  public @Nullable Cycle find(Orbit orbit) {
    Cycle cycle = orbit.cycle();
    Cycle namesake = cycle.symbols() == null ? null : words.get(cycle.symbols());
    if (namesake != null
        && (namesake.point().length != space.size
            || (cycle.point().length == space.size
                && space.distance(namesake.point(), cycle.point()) < SAME))) {
      return namesake;
    }
    double log = cycle.logStability();
    for (double[] point : orbit.points()) {
      Cycle same =
          index.through(
              cycle.period(),
              point,
              SAME * (1 + space.norm(point)),
              other ->
                  Math.abs(other.logStability() - log) < 1e-5 * (1 + log)
                      && (other.symbols() == null
                          || cycle.symbols() == null
                          || other.symbols().equals(cycle.symbols())));
      if (same != null) {
        return same;
      }
    }
    return null;
  }

  /**
   * A new orbit's cycle as it is to be stored, which is without its word if another has that; null
   * if it is known.
   */
  public @Nullable Cycle admit(Orbit orbit) {
    if (find(orbit) != null) {
      return null;
    }
    Cycle cycle = orbit.cycle();
    Cycle stored =
        cycle.symbols() != null && words.containsKey(cycle.symbols())
            ? cycle.withoutSymbols()
            : cycle;
    add(stored);
    return stored;
  }
}
