package org.cycledb.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Iterated;

/**
 * Sums over trajectories: of their displacements, of what grows along them, and of their escapes.
 */
final class EnsembleSums {
  /** On a repeller, rates are read at the last time at which this many trajectories are left. */
  private static final int ENOUGH_SURVIVORS = 100;

  private final Plan plan;

  /** By checkpoint and component. */
  private final Displacements[][] displacements;

  /** By window and sum. */
  private final GrowthRate[][] growths;

  private final Escapes escapes = new Escapes();

  EnsembleSums(Plan plan) {
    this.plan = plan;
    displacements = new Displacements[plan.checkpoints().length][plan.components()];
    growths = new GrowthRate[plan.windowEnds().length][plan.sums()];
    Stream.of(displacements).forEach(row -> Arrays.setAll(row, unused -> new Displacements()));
    Stream.of(growths).forEach(row -> Arrays.setAll(row, unused -> new GrowthRate()));
  }

  /** Runs an ensemble to its end. */
  static EnsembleSums of(Iterated.Ensemble ensemble, int size, Plan plan) {
    EnsembleSums tally = new EnsembleSums(plan);

    long[] ends = plan.windowEnds();
    NavigableMap<Long, double[][]> earlier = new TreeMap<>();
    for (long time :
        LongStream.of(ends)
            .flatMap(end -> LongStream.of(Plan.windowStart(end), end))
            .distinct()
            .sorted()
            .toArray()) {
      ensemble.advanceTo(time);
      double[][] sums = new double[size][];
      for (int i = 0; i < size; i++) {
        sums[i] = plan.read(ensemble, i);
      }
      earlier.put(time, sums);
      earlier.headMap(Plan.windowStart(time)).clear();
      int window = Arrays.binarySearch(ends, time);
      if (window >= 0) {
        tally.record(ensemble, window, earlier.firstEntry().getValue(), sums);
      }
    }
    for (int i = 0; i < size; i++) {
      tally.escapes.add(ensemble.escapeStep(i));
    }
    return tally;
  }

  private void record(Iterated.Ensemble ensemble, int window, double[][] early, double[][] late) {
    long time = plan.windowEnds()[window];
    int point = Arrays.binarySearch(plan.checkpoints(), time);
    for (int i = 0; i < late.length; i++) {
      long escape = ensemble.escapeStep(i);
      for (int sum = 0;
          sum < plan.sums() && (escape == 0 || escape > Plan.windowStart(time));
          sum++) {
        growths[window][sum].add(early[i][sum], late[i][sum], escape == 0);
      }
      for (int component = 0;
          component < plan.components() && point >= 0 && escape == 0;
          component++) {
        displacements[point][component].add(ensemble.displacement(i, component));
      }
    }
  }

  void add(EnsembleSums other) {
    escapes.add(other.escapes);
    merge(displacements, other.displacements, Displacements::add);
    merge(growths, other.growths, GrowthRate::add);
  }

  private static <T> void merge(T[][] own, T[][] others, BiConsumer<T, T> add) {
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own[i].length; j++) {
        add.accept(own[i][j], others[i][j]);
      }
    }
  }

  Measurement at(long steps, boolean driftless) {
    List<Measurement.Spread> components =
        Stream.of(displacements[Arrays.binarySearch(plan.checkpoints(), steps)])
            .map(component -> component.after(steps, driftless))
            .toList();
    Measurement.Spread first = components.isEmpty() ? Measurement.Spread.NONE : components.get(0);
    // A uniform start in a box of several dimensions takes longer to forget.
    Uncertain escape = escapes.rate(steps, plan.exponents() == 1 ? 0.8 : 0.6);
    Simulation simulation = first.with(steps, escapes.survivors(steps), escape);

    List<Uncertain> rates = rates(steps);
    int exponents = plan.exponents();
    List<Uncertain> spectrum = rates.subList(0, exponents);
    // An exponent that cannot be told from 0 is not a positive one.
    int positive =
        (int)
            spectrum.stream()
                .filter(rate -> !(rate.value() <= 3 * rate.error() || rate.value() < 0))
                .count();
    Uncertain lyapunov =
        exponents == 1
            ? spectrum.get(0)
            : positive == 0
                ? Uncertain.of(0, spectrum.get(0).error())
                : rates.get(exponents + positive - 1);
    Map<String, Uncertain> means = new LinkedHashMap<>();
    plan.averages().forEach(name -> means.put(name, rates.get(2 * exponents + means.size())));
    boolean leaks = escapes.survivors(steps) < escapes.survivors(0);
    return new Measurement(simulation, leaks, components, lyapunov, spectrum, means);
  }

  private List<Uncertain> rates(long steps) {
    long launched = escapes.survivors(0);
    double enough =
        Math.min((double) launched, Math.max(ENOUGH_SURVIVORS, Math.sqrt((double) launched)));
    int window = Arrays.binarySearch(plan.windowEnds(), steps);
    while (window >= 0 && (double) escapes.survivors(plan.windowEnds()[window]) < enough) {
      window--;
    }
    if (window < 0) {
      return Collections.nCopies(plan.sums(), Uncertain.NONE);
    }
    long end = plan.windowEnds()[window];
    return Stream.of(growths[window])
        .map(growth -> growth.rate(end - Plan.windowStart(end)))
        .toList();
  }
}
