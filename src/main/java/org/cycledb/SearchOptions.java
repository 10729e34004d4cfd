package org.cycledb;

import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Options;
import org.cycledb.system.Searchable;
import org.jspecify.annotations.Nullable;

/** The choices of {@link CycleDatabase#search}. Immutable: each method returns a changed copy. */
public final class SearchOptions extends Options<SearchOptions> {
  private int maxPeriod = Bounds.ANY_PERIOD;
  private double maxDuration = Double.POSITIVE_INFINITY;
  private @Nullable Long steps;
  private long seed = 1;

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

  /** Follows a map for this many steps. The default is 5e6. */
  public SearchOptions steps(long value) {
    return copy(options -> options.steps = value);
  }

  /** Chooses the trajectory. */
  public SearchOptions seed(long value) {
    return copy(options -> options.seed = value);
  }

  Searchable.Goal goal(Shard shard) {
    boolean bounded = maxPeriod != Bounds.ANY_PERIOD || Double.isFinite(maxDuration);
    if (maxPeriod < 1 || !(maxDuration > 0) || !bounded) {
      throw new InputException(
          "a search needs a positive `maxPeriod` or, for a flow, `maxDuration`.");
    }
    if (steps != null && steps < 1) {
      throw new InputException("`steps` is " + steps + ", but must be at least 1.");
    }
    return new Searchable.Goal(maxPeriod, maxDuration, steps == null ? 0 : steps, seed, shard);
  }
}
