package org.cycledb.simulation;

import java.util.List;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Options;

/** The choices of {@link Simulator#measure}. Immutable: each method returns a changed copy. */
public final class SimulateOptions extends Options<SimulateOptions> {
  long trajectories = 10_000;
  List<Long> steps = List.of(10_000L);
  long seed = 1;
  double unit = 1;
  boolean inTurns;
  List<String> averages = List.of();

  private SimulateOptions() {}

  /** 10,000 trajectories of 10,000 steps, from the seed 1. */
  public static SimulateOptions defaults() {
    return new SimulateOptions();
  }

  /** Starts this many trajectories. */
  public SimulateOptions trajectories(long count) {
    return copy(options -> options.trajectories = count);
  }

  /** Gives a result after each of these numbers of steps, all from the same trajectories. */
  public SimulateOptions steps(List<Long> counts) {
    return copy(options -> options.steps = List.copyOf(counts));
  }

  /**
   * For a flow, runs for about 600 of its own turns, in place of any steps. {@link
   * Measurement#time} tells how long that was.
   */
  public SimulateOptions usualTime() {
    return copy(options -> options.inTurns = true);
  }

  /** For a flow, makes each step take this much time, and not 1. */
  public SimulateOptions unit(double time) {
    if (!(time > 0 && Double.isFinite(time))) {
      throw new InputException("the time of a step is " + time + ", but must be positive.");
    }
    return copy(options -> options.unit = time);
  }

  /** Fixes the starts and the noise. A seed gives the same results on any number of threads. */
  public SimulateOptions seed(long value) {
    return copy(options -> options.seed = value);
  }

  /** Also averages these: each is an observable, a formula, or NAME=FORMULA. */
  public SimulateOptions averages(List<String> names) {
    return copy(options -> options.averages = names.stream().distinct().toList());
  }
}
