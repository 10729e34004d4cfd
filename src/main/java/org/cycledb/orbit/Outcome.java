package org.cycledb.orbit;

import java.util.List;

/**
 * How a search went.
 *
 * @param tried how many guesses it refined
 * @param firstMet if it counts in steps, that at which it first met each unstable cycle
 * @param doubtful whether it saw signs that cycles are missing
 * @param cutShort whether its time ran out before it was done
 * @param obstacle should it have found no cycle, why, and what can help
 */
public record Outcome(
    long tried, List<Long> firstMet, boolean doubtful, boolean cutShort, String obstacle) {
  /** Of a search whose time ran out. */
  public static Outcome late(long tried) {
    return new Outcome(tried, List.of(), false, true, "");
  }

  /** With the guesses of a search that went before. */
  public Outcome after(Outcome first) {
    return new Outcome(first.tried + tried, firstMet, doubtful, cutShort, obstacle);
  }

  public Outcome inDoubt() {
    return new Outcome(tried, firstMet, true, cutShort, obstacle);
  }
}
