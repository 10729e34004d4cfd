package org.cycledb.simulation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.Arguments;
import org.cycledb.system.Billiard;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Iterated;
import org.cycledb.system.LineMap;
import org.cycledb.system.Observables;
import org.jspecify.annotations.Nullable;

/** Follows a map, a flow or a billiard from random starts. It needs no database. */
public final class Simulator {
  /** Trajectories share a random stream in groups of this size, whatever the number of threads. */
  private static final int ENSEMBLE = 128;

  private final int threads;
  private final Reporter reporter;

  /** A simulator on this many threads. */
  public Simulator(int threads, Reporter reporter) {
    this.threads = Arguments.threads(threads);
    this.reporter = reporter;
  }

  /**
   * Throws an {@link InputException} unless {@link #run} can do this.
   *
   * @return the system if it is a map of an interval, and otherwise null
   */
  public static @Nullable LineMap check(
      DynamicalSystem system, long trajectories, List<Long> steps) {
    iterated(system, trajectories, steps);
    return system.as(LineMap.class).orElse(null);
  }

  private static Iterated iterated(DynamicalSystem system, long trajectories, List<Long> steps) {
    long fewest = steps.stream().min(Long::compare).orElse(0L);
    if (trajectories < 1 || fewest < 1) {
      throw new InputException(
          (trajectories < 1 ? "`trajectories` is " + trajectories : "`steps` is " + fewest)
              + ", but must be at least 1.");
    }
    String refusal =
        "only maps, flows and billiards can be simulated, and %s is not one. Expand its cycles"
            + " instead.";
    return system
        .as(Iterated.class)
        .orElseThrow(() -> InputException.of(refusal, system.datasetName()));
  }

  /**
   * One result for each number of steps, all from the same trajectories. A seed gives the same
   * results on any number of threads.
   */
  public List<Simulation> run(
      DynamicalSystem system, long trajectories, List<Long> steps, long seed) {
    return measure(
            system, SimulateOptions.defaults().trajectories(trajectories).steps(steps).seed(seed))
        .stream()
        .map(Measurement::simulation)
        .toList();
  }

  /** The same, with the Lyapunov exponents and any averages. */
  public List<Measurement> measure(DynamicalSystem system, SimulateOptions options) {
    Iterated map = iterated(system, options.trajectories, options.steps);
    int size = map.continuous() ? ENSEMBLE / 16 : ENSEMBLE;
    String task = "simulating " + system.datasetName();
    Map<String, String> known = new LinkedHashMap<>(Formulas.of(system));
    known.values().removeIf(String::isEmpty);
    Observables averages = Observables.of(Formulas.chosen(options.averages, known, map), map);
    Ensembles ensembles =
        new Ensembles(map.launcher(averages), size, options, threads, reporter, task);
    Billiard billiard = system.as(Billiard.class).orElse(null);
    if (billiard != null) {
      return billiard.closed()
          ? BilliardRates.measure(ensembles, billiard.meanFreeTime(), averages.names())
          : BilliardEscape.measure(ensembles, averages.names());
    }
    EnsembleSums total = ensembles.tally(Plan.of(map, options, averages.names()));
    return options.steps.stream().map(count -> total.at(count, map.driftless())).toList();
  }
}
