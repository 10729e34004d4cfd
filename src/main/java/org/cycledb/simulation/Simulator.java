package org.cycledb.simulation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.Arguments;
import org.cycledb.support.Numbers;
import org.cycledb.system.Billiard;
import org.cycledb.system.Colliding;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.Formulas;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/** Follows a map, a flow or a billiard from random starts. It needs no database. */
public final class Simulator {
  /** Trajectories share a random stream in groups of this size, whatever the number of threads. */
  private static final int ENSEMBLE = 128;

  private static final int FLOW_ENSEMBLE = 32;
  private static final int USUAL_TURNS = 640;
  private static final double FLOW_ACCURACY = 1e-8;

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
   * One result for each number of steps, all from the same trajectories. A seed gives the same
   * results on any number of threads.
   */
  public List<Measurement> measure(DynamicalSystem system, SimulateOptions options) {
    checkSize(options.trajectories, options.steps);
    Iterated map = iterated(system);
    Observables averages = observables(map, options.averages);
    List<Estimable.Laminar> points =
        map.as(Estimable.class)
            .filter(Estimable::closed)
            .map(Estimable::laminarPoints)
            .orElse(List.of());
    Iterated.TimedLauncher timedLauncher = map.timedLauncher(averages);
    SimulateOptions sized =
        !map.continuous()
            ? options.unit(timedLauncher.unit())
            : options.inTurns ? inTurns(options, timedLauncher.unit()) : options;
    return measure(
        map,
        timedLauncher.inUnitsOf().apply(sized.unit),
        averages.names(),
        sized,
        Estimable.decay(points));
  }

  /** To one digit, and in whole units of time unless a turn is far shorter than one. */
  private static SimulateOptions inTurns(SimulateOptions options, double turn) {
    double unit =
        turn > 0.1 && turn < 1000
            ? 1
            : Double.parseDouble("1e" + (int) Math.floor(Math.log10(turn)));
    return options
        .unit(unit)
        .steps(List.of((long) Double.parseDouble(Numbers.rounded(USUAL_TURNS * turn / unit, 1))));
  }

  static Observables observables(Iterated system, List<String> requests) {
    Map<String, String> known = new LinkedHashMap<>(Formulas.of(system));
    known.values().removeIf(String::isEmpty);
    Map<String, String> chosen = Formulas.chosen(requests, known, system);
    if (countsCollisions(system)) {
      chosen.put(Colliding.FREE_TIME, "1");
    }
    return Observables.of(chosen, system);
  }

  /**
   * Whether its steps are even times, so that its free time is the inverse of a rate of collisions.
   */
  static boolean countsCollisions(Iterated system) {
    return system.as(Colliding.class).isPresent() && system.as(Billiard.class).isEmpty();
  }

  /** The same for the trajectories of a launcher, whose sums have these names. */
  List<Measurement> measure(
      Iterated system,
      Iterated.Launcher launcher,
      List<String> averages,
      SimulateOptions options,
      double decay) {
    // A few trajectories of a flow are still worth two threads.
    int size =
        system.continuous()
            ? (int) Math.min(FLOW_ENSEMBLE, (options.trajectories + 1) / 2)
            : ENSEMBLE;
    Ensembles ensembles =
        new Ensembles(
            launcher, size, options, threads, reporter, "simulating " + system.datasetName());
    Billiard billiard = system.as(Billiard.class).orElse(null);
    if (billiard != null) {
      return billiard.closed()
          ? BilliardRates.measure(ensembles, billiard, averages)
          : BilliardEscape.measure(ensembles, averages);
    }
    EnsembleSums total = ensembles.tally(Plan.of(system, options, averages, decay));
    total.describeAttractors().ifPresent(text -> reporter.note(system.datasetName() + ": " + text));
    return options.steps.stream()
        .map(
            count ->
                total
                    .at(count, system.driftless())
                    .inUnitsOf(options.unit, system.continuous() ? FLOW_ACCURACY : 0))
        .map(each -> countsCollisions(system) ? each.withInverseOf(Colliding.FREE_TIME) : each)
        .toList();
  }
}
