package org.cycledb.orbit;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;

/**
 * What a search looks for.
 *
 * @param maxPeriod the most steps or returns, or {@link Bounds#ANY_PERIOD}
 * @param maxDuration the longest time, or positive infinity
 * @param steps how long to look, in all shards together; 0 for a search that ends by itself
 */
public record Goal(
    int maxPeriod, double maxDuration, double maxStability, long steps, long seed, Shard shard) {
  /** A trajectory meets all but a thousandth of the cycles up to |Λ| = L in 20 L returns. */
  public static final double STEPS_PER_STABILITY = 20;

  public Goal withSteps(long count) {
    return new Goal(maxPeriod, maxDuration, maxStability, count, seed, shard);
  }

  /** For a map, whose steps all take the time 1, with this many of them unless it has its own. */
  public Goal inSteps(String name, long usual) {
    if (Double.isFinite(maxDuration)) {
      throw new InputException(
          Text.quote(name)
              + " is not a flow, so it has no search by `maxDuration`. Use `maxPeriod`.");
    }
    return steps > 0 ? this : withSteps(usual);
  }

  /** Whether a cycle lies within its bounds. */
  public boolean admits(Cycle cycle) {
    return cycle.period() <= maxPeriod
        && cycle.duration() <= maxDuration * (1 + 1e-9)
        && cycle.logStability() <= logLimit();
  }

  public double logLimit() {
    return Math.log(maxStability);
  }

  public boolean limitsStability() {
    return Double.isFinite(maxStability);
  }

  /** Very roughly, the returns in the cycles within its bounds. */
  public double expectedLegs() {
    return Math.min(Math.pow(2, maxPeriod), maxStability);
  }

  /** Whether the period is its only bound. */
  public boolean isByPeriod() {
    return !limitsStability() && Double.isInfinite(maxDuration);
  }

  /** Its bounds, in words. */
  public String bounds() {
    return Stream.of(
            maxPeriod == Bounds.ANY_PERIOD ? "" : "period ≤ " + maxPeriod,
            Double.isFinite(maxDuration) ? "duration ≤ " + Numbers.format(maxDuration) : "",
            limitsStability() ? Bounds.ofStability(maxStability).describe() : "")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** In the words of the history. */
  public String describe() {
    return bounds()
        + (steps > 0 ? ", " + steps + " steps" : "")
        + ", seed "
        + seed
        + shard.describe();
  }

  /** This shard's share of the steps. */
  public long ownSteps() {
    return (steps + shard.count() - 1) / shard.count();
  }
}
