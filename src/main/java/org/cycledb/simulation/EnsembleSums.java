package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.Iterated;
import org.jspecify.annotations.Nullable;

/**
 * Sums over trajectories: of their displacements, of what grows along them, and of their escapes.
 */
final class EnsembleSums {
  /** On a repeller, rates are read at the last time at which this many trajectories are left. */
  private static final int ENOUGH_SURVIVORS = 100;

  private static final int MOST_NAMED = 6;

  private final Plan plan;

  /** By checkpoint and component. */
  private final Displacements[][] displacements;

  /** By window and sum. */
  private final GrowthRate[][] growths;

  /** By checkpoint and component, at the start of its window. */
  private final Displacements[][] earlyDisplacements;

  /** By checkpoint and sum. */
  private final Settling[][] settlings;

  /** As they are at the last checkpoint. */
  private final Basins basins = new Basins(new ArrayList<>());

  private @Nullable List<Basins> attractors;
  private final Escapes escapes = new Escapes();

  EnsembleSums(Plan plan) {
    this.plan = plan;
    int checkpoints = plan.checkpoints().length;
    displacements = filled(new Displacements[checkpoints][plan.components()], Displacements::new);
    earlyDisplacements =
        filled(new Displacements[checkpoints][plan.components()], Displacements::new);
    growths = filled(new GrowthRate[plan.windowEnds().length][plan.sums()], GrowthRate::new);
    settlings = filled(new Settling[checkpoints][plan.sums()], Settling::new);
  }

  private static <T> T[][] filled(T[][] table, Supplier<T> empty) {
    Stream.of(table).forEach(row -> Arrays.setAll(row, unused -> empty.get()));
    return table;
  }

  /** Runs an ensemble to its end. */
  static EnsembleSums of(Iterated.Ensemble ensemble, int size, Plan plan) {
    EnsembleSums tally = new EnsembleSums(plan);

    long[] ends = plan.windowEnds();
    NavigableMap<Long, double[][]> earlier = new TreeMap<>();
    for (long time : plan.times()) {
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
      int point = Arrays.binarySearch(plan.checkpoints(), time);
      for (int i = 0; i < size && point >= 0 && Settling.applies(time); i++) {
        int trajectory = i;
        if (ensemble.escapeStep(i) == 0) {
          tally.recordHistory(point, then -> Objects.requireNonNull(earlier.get(then))[trajectory]);
        }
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
        displacements[point][component].add(late[i][plan.sums() + component]);
        earlyDisplacements[point][component].add(early[i][plan.sums() + component]);
      }
    }
  }

  private void recordHistory(int point, LongFunction<double[]> sums) {
    long end = plan.checkpoints()[point];
    double[][] halves = new double[plan.sums() + plan.components()][];
    for (int sum = 0; sum < halves.length; sum++) {
      int which = sum;
      LongToDoubleFunction one = time -> sums.apply(time)[which];
      halves[sum] = Settling.halves(one, end);
      if (sum < plan.sums()) {
        settlings[point][sum].add(one, end);
      }
    }
    if (point == settlings.length - 1) {
      basins.add(halves);
    }
  }

  void add(EnsembleSums other) {
    escapes.add(other.escapes);
    merge(displacements, other.displacements, Displacements::add);
    merge(earlyDisplacements, other.earlyDisplacements, Displacements::add);
    merge(growths, other.growths, GrowthRate::add);
    merge(settlings, other.settlings, Settling::add);
    basins.add(other.basins);
  }

  private static <T> void merge(T[][] own, T[][] others, BiConsumer<T, T> add) {
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own[i].length; j++) {
        add.accept(own[i][j], others[i][j]);
      }
    }
  }

  Measurement at(long steps, boolean driftless) {
    int point = Arrays.binarySearch(plan.checkpoints(), steps);
    List<Measurement.Spread> components =
        IntStream.range(0, plan.components()).mapToObj(i -> spread(point, i, driftless)).toList();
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
    return new Measurement(simulation, leaks(steps), components, lyapunov, spectrum, means);
  }

  private boolean leaks(long steps) {
    return escapes.survivors(steps) < escapes.survivors(0);
  }

  /**
   * The errors of the diffusion and the drift cover how far each has moved since the start of the
   * window.
   */
  private Measurement.Spread spread(int point, int component, boolean driftless) {
    long steps = plan.checkpoints()[point];
    Measurement.Spread late = displacements[point][component].after(steps, driftless);
    if (attractors().size() > 1 && late.msd().value() > 0) {
      return new Measurement.Spread(late.msd(), Uncertain.NONE, Uncertain.NONE);
    }
    if (!Settling.applies(steps)) {
      return late;
    }
    Measurement.Spread early =
        earlyDisplacements[point][component].after(Plan.windowStart(steps), driftless);
    BinaryOperator<Uncertain> cover =
        (now, then) ->
            Uncertain.of(
                now.value(),
                Math.hypot(
                    now.error(),
                    Settling.bias(
                        Uncertain.of(
                            now.value() - then.value(), Math.hypot(then.error(), now.error())),
                        (double) steps / (double) Plan.windowStart(steps),
                        plan.decay(),
                        now)));
    return new Measurement.Spread(
        late.msd(),
        cover.apply(late.diffusion(), early.diffusion()),
        cover.apply(late.drift(), early.drift()));
  }

  private List<Basins> attractors() {
    if (attractors == null) {
      attractors = leaks(Long.MAX_VALUE) ? List.of(basins) : basins.split();
    }
    return attractors;
  }

  /** The one attractor of several that is chaotic, if there is just one. */
  private Optional<Basins> chaotic() {
    List<Basins> chaotic =
        attractors().stream()
            .filter(each -> each.rate(0).value() > Settling.SIGNIFICANT * each.rate(0).error())
            .toList();
    return chaotic.size() == 1 ? Optional.of(chaotic.get(0)) : Optional.empty();
  }

  /** What to say if the trajectories lie on more than one attractor. */
  Optional<String> describeAttractors() {
    if (attractors().size() < 2) {
      return Optional.empty();
    }
    String each =
        attractors().stream()
            .limit(MOST_NAMED)
            .map(this::describe)
            .collect(Collectors.joining("; "));
    return Optional.of(
        String.format(
            "the trajectories end on %s separate attractors: %s. No average is taken across"
                + " them%s.",
            attractors().size() == 2 ? "two" : attractors().size(),
            each,
            chaotic().isPresent()
                ? ", and those given are of the chaotic one"
                : ", so none is given. Narrow the domain, or move the start, to one of them"));
  }

  private String describe(Basins attractor) {
    StringBuilder text =
        new StringBuilder(
            Math.round(100.0 * attractor.size() / basins.size())
                + "% with the exponent "
                + Numbers.rounded(attractor.rate(0).value(), 4));
    for (int i = 0; i < plan.averages().size(); i++) {
      if (!plan.isHidden(2 * plan.exponents() + i)) {
        text.append(", mean_")
            .append(plan.averages().get(i))
            .append(' ')
            .append(Numbers.rounded(attractor.rate(2 * plan.exponents() + i).value(), 4));
      }
    }
    return text.toString();
  }

  private List<Uncertain> rates(long steps) {
    int point = Arrays.binarySearch(plan.checkpoints(), steps);
    if (attractors().size() > 1) {
      Optional<Basins> chosen = chaotic().filter(unused -> point == settlings.length - 1);
      return IntStream.range(0, plan.sums())
          .mapToObj(sum -> chosen.map(each -> each.rate(sum)).orElse(Uncertain.NONE))
          .toList();
    }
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
    List<Uncertain> rates = new ArrayList<>();
    for (int sum = 0; sum < plan.sums(); sum++) {
      Uncertain rate = growths[window][sum].rate(end - Plan.windowStart(end));
      // Survivors are untypical just before the end, which is no trend.
      rates.add(
          leaks(steps)
              ? rate
              : settlings[point][sum].cover(rate, end, !plan.isHidden(sum), plan.decay()));
    }
    return rates;
  }
}
