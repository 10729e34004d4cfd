package org.cycledb.orbit;

import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.jspecify.annotations.Nullable;

/** Takes what a search finds, on the search's own thread, and tells it when to stop. */
public interface SearchSink {
  /** Takes a stable or marginal cycle. */
  void exclude(Excluded cycle);

  /**
   * Takes an unstable cycle with its points, and returns it as it is stored; null if it was known.
   */
  default @Nullable Cycle accept(Cycle cycle, List<double[]> points) {
    return cycle;
  }

  /** The cycles that are known so far, which need not be sought again. */
  default List<Cycle> stored() {
    return List.of();
  }

  /** How far the search has come, from 0 to 1. It must be called every second or so. */
  default void progress(double fraction) {}

  default void note(String message) {}

  /** Hears that the search is whole within these bounds, which holds even if it is then killed. */
  default void reached(Bounds bounds) {}

  /** The same for a stability, which may be too low to admit anything. */
  default void reachedStability(double stability) {
    if (stability > 1) {
      reached(Bounds.ofStability(stability));
    }
  }

  /** The share of its time that has passed; 0 if it has no limit. It may be asked on any thread. */
  default double elapsed() {
    return 0;
  }

  /** Whether its time is up, so that it should end with what it has. */
  default boolean late() {
    return elapsed() > 1;
  }

  /**
   * Whether the stored cycles have just been carried here, so that it needs no chaotic trajectory.
   */
  default boolean continued() {
    return false;
  }
}
