package org.cycledb.system;

import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;

/**
 * Takes cycles from a {@link CycleFinder}, on any thread. The optional methods let a finder skip
 * work.
 */
@FunctionalInterface
public interface CycleSink {
  /** Takes one prime cycle. */
  void accept(Cycle cycle);

  /** The ln|Λ| above which nothing is wanted. It may fall during a search, as memory fills. */
  default double logCeiling() {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether a cycle of this period, with ln|Λ| somewhere in this range, is worth solving. */
  default boolean wants(int period, double logLow, double logHigh) {
    return true;
  }

  /** Tells the user something, such as that a marginal cycle was left out. */
  default void note(String message) {}

  /** Takes a stable or marginal cycle, which is remembered but never summed. */
  default void exclude(Excluded cycle) {}
}
