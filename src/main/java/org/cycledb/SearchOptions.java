package org.cycledb;

import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shard;
import org.cycledb.orbit.Goal;
import org.cycledb.support.Numbers;
import org.cycledb.support.Options;
import org.jspecify.annotations.Nullable;

/** The choices of {@link CycleDatabase#search}. Immutable: each method returns a changed copy. */
public final class SearchOptions extends Options<SearchOptions> {
  private int maxPeriod = Bounds.ANY_PERIOD;
  private double maxDuration = Double.POSITIVE_INFINITY;
  private @Nullable Long steps;
  private long seed = 1;
  private double maxStability = Double.POSITIVE_INFINITY;
  double timeLimit = Double.POSITIVE_INFINITY;
  @Nullable DatasetRef from;

  private SearchOptions() {}

  /** The seed 1 and no bound. A search needs at least one. */
  public static SearchOptions defaults() {
    return new SearchOptions();
  }

  /** Bounds the steps of a map's cycle, or the returns of a flow's to its section. */
  public SearchOptions maxPeriod(int value) {
    return copy(options -> options.maxPeriod = value);
  }

  /**
   * Bounds the time of a flow's cycle. The search then refines near returns, and needs no symbols.
   */
  public SearchOptions maxDuration(double value) {
    return copy(options -> options.maxDuration = value);
  }

  /** Bounds |Λ|. The least unstable cycles are sought first, and need no symbols. */
  public SearchOptions maxStability(double value) {
    return copy(options -> options.maxStability = value);
  }

  /** Ends the search after about this many seconds, with what it has found. */
  public SearchOptions timeLimit(double seconds) {
    if (!(seconds > 0)) {
      throw new InputException(
          "`timeLimit` is "
              + Numbers.format(seconds)
              + ", but must be a positive number of seconds.");
    }
    return copy(options -> options.timeLimit = seconds);
  }

  /**
   * First continues the cycles of a dataset of the same system at other parameters; null for none.
   */
  public SearchOptions from(@Nullable DatasetRef dataset) {
    return copy(options -> options.from = dataset);
  }

  /** Follows a map for this many steps. The default is 5e6. */
  public SearchOptions steps(long value) {
    return copy(options -> options.steps = value);
  }

  /** Chooses the trajectory. */
  public SearchOptions seed(long value) {
    return copy(options -> options.seed = value);
  }

  Goal goal(Shard shard) {
    boolean bounded =
        maxPeriod != Bounds.ANY_PERIOD
            || Double.isFinite(maxDuration)
            || Double.isFinite(maxStability);
    if (maxPeriod < 1 || !(maxDuration > 0) || !(maxStability > 1) || !bounded) {
      throw new InputException(
          "a search needs a positive `maxPeriod`, a `maxStability` above 1 or, for a flow,"
              + " `maxDuration`.");
    }
    if (steps != null && steps < 1) {
      throw new InputException("`steps` is " + steps + ", but must be at least 1.");
    }
    return new Goal(maxPeriod, maxDuration, maxStability, steps == null ? 0 : steps, seed, shard);
  }
}
