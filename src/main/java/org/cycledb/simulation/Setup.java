package org.cycledb.simulation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Workers;
import org.cycledb.system.Billiard;
import org.cycledb.system.Colliding;
import org.cycledb.system.Estimable;
import org.cycledb.system.Formulas;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A system that is ready to be simulated.
 *
 * @param unit the time of a step
 * @param decay the power of time with which a bias is known to fall; 1 unless orbits linger on a
 *     marginal cycle
 * @param sinks whether a trajectory has escaped when it stops stretching
 * @param sampling the steps between the samples of any probe
 */
record Setup(
    Iterated system,
    Iterated.TimedLauncher timed,
    Sums sums,
    double unit,
    double decay,
    boolean sinks,
    @Nullable Probe probe,
    int sampling,
    int threads,
    Reporter reporter) {
  private static final int PARTS_PER_ROUND = 1024;

  /** The relative accuracy of a flow's rates. A test holds the integration's bias below this. */
  private static final double FLOW_ACCURACY = 3e-8;

  /** With these averages, each NAME=FORMULA, in the system's own steps. */
  static Setup of(Iterated system, List<String> requests, int threads, Reporter reporter) {
    Map<String, String> known = new LinkedHashMap<>(Formulas.of(system));
    known.values().removeIf(String::isEmpty);
    Map<String, String> chosen = Formulas.chosen(requests, known, system);
    if (Sums.countsCollisions(system)) {
      chosen.put(Colliding.FREE_TIME, "1");
    }
    Observables averages = Observables.of(chosen, system);
    Iterated.TimedLauncher timed = system.timedLauncher(averages);
    List<Estimable.Laminar> points =
        system
            .as(Estimable.class)
            .filter(Estimable::closed)
            .map(Estimable::laminarPoints)
            .orElse(List.of());
    return new Setup(
        system,
        timed,
        new Sums(system, averages.names()),
        timed.unit(),
        Estimable.decay(points),
        system.continuous() && !system.closed(),
        null,
        1,
        threads,
        reporter);
  }

  Setup inUnitsOf(double time) {
    return new Setup(system, timed, sums, time, decay, sinks, probe, sampling, threads, reporter);
  }

  Setup with(double knownDecay, boolean hasSinks) {
    return new Setup(
        system,
        timed,
        sums,
        unit,
        knownDecay,
        sinks || hasSinks,
        probe,
        sampling,
        threads,
        reporter);
  }

  Setup probing(Probe functions, int steps) {
    return new Setup(system, timed, sums, unit, decay, sinks, functions, steps, threads, reporter);
  }

  /** How often in unit time a sum takes in a trajectory's variables. */
  double frequency(Iterated.Ensemble ensemble, int trajectory) {
    return sums.billiard ? 1 / stepTime() : ensemble.frequency(trajectory);
  }

  /** From the growth of the sums in a step, the exponents and then the drifts. */
  double[] rates(double[] perStep) {
    return MathArrays.scale(
        1 / stepTime(),
        MathArrays.concatenate(
            Arrays.copyOfRange(perStep, Sums.FIRST_STRETCH, Sums.FIRST_STRETCH + sums.exponents),
            Arrays.copyOfRange(perStep, sums.component(0), sums.component(sums.components))));
  }

  /** How many steps make one of the system's own: a turn of a flow. */
  double stepsPerTurn() {
    return timed.unit() / unit;
  }

  /** Roughly what a step costs a trajectory. */
  double nanoseconds() {
    return timed.nanoseconds() / stepsPerTurn();
  }

  /** The mean time of a step, if it is known beforehand. */
  double stepTime() {
    return system instanceof Billiard billiard ? billiard.meanFreeTime() : unit;
  }

  Iterated.Ensemble launch(int count, SplittableRandom random) {
    Iterated.Launcher launcher = timed.inUnitsOf().apply(unit);
    return sinks ? new Lookahead(this, launcher, count, random) : launcher.launch(count, random);
  }

  double[] read(Iterated.Ensemble ensemble, int trajectory, long step) {
    return sums.read(ensemble, trajectory, unit * (double) step);
  }

  /** With the error of the integration. */
  Uncertain integrated(Uncertain rate) {
    return system.continuous() ? Bars.wider(rate, FLOW_ACCURACY * Math.abs(rate.value())) : rate;
  }

  /**
   * Does so many parts of some work on all threads, and collects them in order. Each has a random
   * stream of its own, whatever the number of threads.
   */
  <T> void inParts(
      long parts,
      SplittableRandom seeds,
      BiFunction<Long, SplittableRandom, T> work,
      Consumer<T> collect) {
    String task = "simulating " + system.datasetName();
    AtomicLong done = new AtomicLong();
    for (long first = 0; first < parts; first += PARTS_PER_ROUND) {
      long from = first;
      List<SplittableRandom> streams =
          Stream.generate(seeds::split).limit(Math.min(parts - first, PARTS_PER_ROUND)).toList();
      IntFunction<T> one =
          index -> {
            T result = work.apply(from + index, streams.get(index));
            reporter.progress(task, 0.99 * (double) done.incrementAndGet() / (double) parts);
            return result;
          };
      Workers.call(
              threads, () -> IntStream.range(0, streams.size()).parallel().mapToObj(one).toList())
          .forEach(collect);
    }
    reporter.progress(task, 1);
  }
}
