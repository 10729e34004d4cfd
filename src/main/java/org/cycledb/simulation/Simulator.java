package org.cycledb.simulation;

import java.util.Collections;
import java.util.List;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.Arguments;
import org.cycledb.support.Numbers;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Iterated;

/** Follows a map, a flow or a billiard from random starts. It needs no database. */
public final class Simulator {
  private static final int USUAL_TURNS = 640;

  /** A flow whose turns cost more than this, in nanoseconds, runs for fewer of them. */
  private static final double USUAL_TURN = 8000;

  private static final int FEWEST_TURNS = 160;

  /** A run that proves too short is followed by longer ones, for so many times the usual work. */
  private static final double SPARE = 12;

  private final int threads;
  private final Reporter reporter;

  /** A simulator on this many threads. */
  public Simulator(int threads, Reporter reporter) {
    this.threads = Arguments.threads(threads);
    this.reporter = reporter;
  }

  /** Throws an {@link InputException} unless a simulation can be of this size. */
  public static void checkSize(long trajectories, List<Long> steps) {
    long fewest = steps.stream().min(Long::compare).orElse(0L);
    if (trajectories < 1 || fewest < 1) {
      throw new InputException(
          (trajectories < 1 ? "`trajectories` is " + trajectories : "`steps` is " + fewest)
              + ", but must be at least 1.");
    }
  }

  private static Iterated iterated(DynamicalSystem system) {
    String refusal =
        "only maps, flows and billiards can be simulated, and %s is not one. Expand its cycles"
            + " instead.";
    return system
        .as(Iterated.class)
        .orElseThrow(() -> InputException.of(refusal, system.datasetName()));
  }

  /**
   * One result for each number of steps, all from the same trajectories. If those are too short to
   * give the long-time rates, further ones are followed. A seed gives the same results on any
   * number of threads.
   */
  public List<Measurement> measure(DynamicalSystem system, SimulateOptions options) {
    checkSize(options.trajectories, options.steps);
    Setup own = Setup.of(iterated(system), options.averages, threads, reporter);
    boolean flow = own.system().continuous();
    SimulateOptions sized = flow && options.inTurns ? inTurns(options, own.timed()) : options;
    Setup setup = flow ? own.inUnitsOf(sized.unit) : own;
    double asked =
        (double) sized.trajectories * (double) Collections.max(sized.steps) * setup.nanoseconds();
    Experiment experiment =
        new Experiment(
            setup,
            sized.trajectories,
            sized.steps,
            sized.seed,
            Math.max(3 * asked, SPARE * Experiment.USUAL_WORK));
    experiment.notes.forEach(text -> reporter.note(system.datasetName() + ": " + text));
    return sized.steps.stream()
        .map(
            steps ->
                new Measurement(
                    setup, steps, experiment.survivors(steps), experiment.values(steps)))
        .toList();
  }

  /** To one digit, and in whole units of time unless a turn is far shorter than one. */
  private static SimulateOptions inTurns(SimulateOptions options, Iterated.TimedLauncher timed) {
    double turn = timed.unit();
    double turns =
        Math.max(FEWEST_TURNS, USUAL_TURNS * Math.min(1, USUAL_TURN / timed.nanoseconds()));
    double unit =
        turn > 0.1 && turn < 1000
            ? 1
            : Double.parseDouble("1e" + (int) Math.floor(Math.log10(turn)));
    return options
        .unit(unit)
        .steps(List.of((long) Double.parseDouble(Numbers.rounded(turns * turn / unit, 1))));
  }
}
