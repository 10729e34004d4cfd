package org.cycledb.system;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.cycledb.cycle.Cycle;
import org.cycledb.output.Quantity;

/** A system that can be iterated directly. */
public interface Iterated extends Observed {
  /** Prepares to iterate, summing these observables. */
  Launcher launcher(Observables averages);

  /** The same in steps that suit the system's own time, with what one costs. */
  default TimedLauncher timedLauncher(Observables averages) {
    double size = exponents();
    Launcher launcher = launcher(averages);
    return new TimedLauncher(
        unit -> launcher, 1, (12 + 4 * size) * size * size + 15 * averages.size());
  }

  /**
   * A launcher with its step.
   *
   * @param inUnitsOf for a flow, a launcher whose steps take any given time
   * @param unit the time of a step
   * @param nanoseconds roughly what it costs a trajectory. Work is budgeted by this and not by the
   *     clock, so that results repeat.
   * @param spacing a time within which a flow's path is nearly straight
   */
  record TimedLauncher(
      DoubleFunction<Launcher> inUnitsOf, double unit, double nanoseconds, double spacing) {
    public TimedLauncher(DoubleFunction<Launcher> inUnitsOf, double unit, double nanoseconds) {
      this(inUnitsOf, unit, nanoseconds, unit);
    }

    public Launcher launcher() {
      return inUnitsOf.apply(unit);
    }
  }

  /**
   * The same system with trajectories that start all round these cycles, as those of its own start
   * may never come near them.
   */
  default Iterated around(List<Cycle> cycles) {
    return this;
  }

  /**
   * What it costs to start a trajectory, in steps. A flow's settles, or is followed some way ahead.
   */
  default double startCost() {
    return continuous() ? 45 : 16;
  }

  default int exponents() {
    return 1;
  }

  /** Whether its trajectories start by a measure that it keeps, and so have nothing to forget. */
  default boolean startsSettled() {
    return false;
  }

  /** Whether symmetry makes the mean displacement zero. */
  default boolean driftless() {
    return false;
  }

  /** The quantities that are 0 by construction. */
  default List<Quantity> zeros() {
    return driftless() ? List.of(Quantity.DRIFT) : List.of();
  }

  /** Whether a step is a unit of a flow's time, which costs far more than a map's. */
  default boolean continuous() {
    return false;
  }

  /** Starts trajectories, on any thread. */
  interface Launcher {
    /** Starts this many, at random. */
    Ensemble launch(int trajectories, SplittableRandom random);
  }

  /** Trajectories that advance together. Each keeps sums along its way, from any first values. */
  interface Ensemble {
    /** Iterates each until it has made this many steps in all, or has left. */
    void advanceTo(long steps);

    /** A component of the sum of a trajectory's jumps. */
    double displacement(int trajectory, int component);

    /** The logarithm of how much it has stretched a direction, from the most unstable on. */
    double stretch(int trajectory, int direction);

    /** Its sum of one of the averages. */
    double sum(int trajectory, int average);

    default boolean hasLeft(int trajectory) {
      return false;
    }

    /** The system's variables at a trajectory's last step. More numbers may follow them. */
    default double[] variables(int trajectory) {
      return state(trajectory);
    }

    /**
     * How often in unit time a sum takes in variables such as those. It is 1 unless returns take
     * times of their own, and steps are even times, which more often end on a long return.
     */
    default double frequency(int trajectory) {
      return 1;
    }

    /** The number of coordinates of a point. */
    int dimension();

    /** A copy of a trajectory's point, and then of all else that it has, with its sums. */
    double[] state(int trajectory);

    /**
     * Lets a trajectory go on from a state of this launcher's, whose point may have been moved a
     * little. It keeps the array.
     */
    void place(int trajectory, double[] state);

    /** Spends no more work on a trajectory, until it is placed again. */
    default void drop(int trajectory) {}
  }
}
