package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Numbers;

/**
 * A system whose cycles can be looked for, though never proven complete. It gives the guesses and
 * the solver. Its caller tells which cycles are new, and sees to saving, resuming and progress.
 */
public interface Searchable extends Observed {
  /** The goal with this kind's defaults; an {@link InputException} if it cannot search for it. */
  Goal complete(Goal goal);

  /**
   * The system with which to begin a dataset, once whatever its definition leaves open is chosen.
   */
  default Searchable prepared(Consumer<String> notes) {
    return this;
  }

  /** The same definition at other values of its parameters. */
  Searchable at(Map<String, Double> parameters);

  /** The prime cycle of as many points that lies near these; empty if there is none. */
  Optional<Solved> near(List<double[]> guess);

  /** The shortest way from one value of a variable to another. */
  double difference(int variable, double to, double from);

  /** Looks for cycles, and hands each to the sink on the calling thread. */
  Effort search(Goal goal, Sink sink);

  /**
   * What to look for.
   *
   * @param maxPeriod the most steps or returns, or {@link Bounds#ANY_PERIOD}
   * @param maxDuration the longest time, or positive infinity
   * @param steps how long to look, in all shards together; 0 for a search that ends by itself
   */
  record Goal(
      int maxPeriod, double maxDuration, double maxStability, long steps, long seed, Shard shard) {
    public Goal withSteps(long count) {
      return new Goal(maxPeriod, maxDuration, maxStability, count, seed, shard);
    }

    /** Whether a cycle lies within its bounds. */
    public boolean admits(Cycle cycle) {
      return cycle.period() <= maxPeriod
          && cycle.duration() <= maxDuration * (1 + 1e-9)
          && cycle.logStability() <= Math.log(maxStability);
    }

    /** In the words of the history. */
    public String describe() {
      return (maxPeriod == Bounds.ANY_PERIOD ? "" : "period ≤ " + maxPeriod + ", ")
          + (Double.isFinite(maxDuration) ? "duration ≤ " + Numbers.format(maxDuration) + ", " : "")
          + (Double.isFinite(maxStability)
              ? Bounds.ofStability(maxStability).describe() + ", "
              : "")
          + (steps > 0 ? steps + " steps, " : "")
          + "seed "
          + seed
          + shard.describe();
    }

    /** This shard's share of the steps. */
    public long ownSteps() {
      return (steps + shard.count() - 1) / shard.count();
    }
  }

  interface Sink {
    /** Takes a stable or marginal cycle. */
    void exclude(Excluded cycle);

    /** Takes an unstable cycle. One with no symbols is told from others by these points of it. */
    default void accept(Cycle cycle, List<double[]> points) {}

    /** The cycles that earlier searches found, which need not be sought again. */
    default List<Cycle> stored() {
      return List.of();
    }

    /** How far the search has come, from 0 to 1. It must be called every few seconds. */
    default void progress(double fraction) {}

    default void note(String message) {}

    /**
     * Hears that all guesses up to this stability have been tried, which holds even if the search
     * is then killed.
     */
    default void reached(double stability) {}

    /** Whether its time is up, so that it should end with what it has. */
    default boolean late() {
      return false;
    }

    /**
     * Whether the stored cycles have just been carried here from other parameters, so that it needs
     * no chaotic trajectory.
     */
    default boolean continued() {
      return false;
    }
  }

  /**
   * What a search took.
   *
   * @param tried how many guesses it refined, if it does not count in steps
   * @param firstMet if it does, the step at which it first met each unstable cycle
   * @param doubtful whether it saw signs that cycles are missing
   * @param cutShort whether its time ran out before it had been through its guesses once
   */
  record Effort(long tried, List<Long> firstMet, boolean doubtful, boolean cutShort) {
    public Effort(long tried, List<Long> firstMet, boolean doubtful) {
      this(tried, firstMet, doubtful, false);
    }
  }

  /**
   * A cycle that was solved from a guess.
   *
   * @param points in the order of the guess
   * @param unstable the cycle as it is stored; empty if it is stable or marginal
   */
  record Solved(List<double[]> points, Optional<Orbit> unstable) {}
}
