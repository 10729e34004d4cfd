package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.Iterated;
import org.jspecify.annotations.Nullable;

/** Some trajectories that are followed side by side, each from its start until it leaves. */
final class Run {
  /** Trajectories share a random stream in groups of this size, whatever the number of threads. */
  private static final int ENSEMBLE = 128;

  private static final int FLOW_ENSEMBLE = 32;

  /** With fewer trajectories than this, each is cut into windows for the diffusion. */
  private static final int MANY = 4096;

  /** The shortest window lasts a turn or more, and costs at least so many nanoseconds to follow. */
  private static final double LEAST_TICK = 400;

  private static final int MOST_LEVELS = 12;
  private static final int FEWEST_LEVELS = 4;
  private static final int MOST_NAMED = 6;

  final long trajectories;

  /** For each number of steps that was asked for. */
  final NavigableMap<Long, Growth> growths = new TreeMap<>();

  /** As they are at the last of those. */
  final Captures captures = new Captures();

  /** Null unless there is a probe. */
  final @Nullable Visits visits;

  private final Basins basins = new Basins(new ArrayList<>());
  private final Setup setup;
  private final Sums sums;
  private final @Nullable WindowRates windows;
  private @Nullable List<Basins> attractors;

  private Run(Setup setup, long trajectories, List<Long> steps) {
    this.setup = setup;
    this.trajectories = trajectories;
    sums = setup.sums();
    steps.forEach(count -> growths.put(count, new Growth(setup, count)));
    Probe probe = setup.probe();
    visits = probe == null ? null : new Visits(setup, probe);
    long span = last().end - last().start();
    long least = (long) Math.ceil(Math.max(setup.stepsPerTurn(), LEAST_TICK / setup.nanoseconds()));
    int levels = Math.min(MOST_LEVELS, Long.SIZE - Long.numberOfLeadingZeros(span / least));
    boolean still =
        probe != null
            || sums.components == 0
            || sums.lattice
            || setup.system().zeros().contains(Quantity.DIFFUSION);
    windows =
        still || trajectories >= MANY || levels < FEWEST_LEVELS || setup.decay() < 1
            ? null
            : new WindowRates(sums, List.of(Tilt.survival(0)), span >> (levels - 1), levels);
  }

  /**
   * Follows so many to each of some numbers of steps.
   *
   * @param starts the states from which they start, in turn; none for the system's own
   */
  static Run of(
      Setup setup,
      long trajectories,
      List<Long> steps,
      List<double[]> starts,
      SplittableRandom seeds) {
    // A few trajectories are still worth two threads.
    long size =
        Math.min(setup.system().continuous() ? FLOW_ENSEMBLE : ENSEMBLE, (trajectories + 1) / 2);
    Run total = new Run(setup, trajectories, steps);
    setup.inParts(
        (trajectories + size - 1) / size,
        seeds,
        (index, random) -> {
          long first = index * size;
          int count = (int) Math.min(size, trajectories - first);
          Iterated.Ensemble ensemble = setup.launch(count, random);
          for (int i = 0; i < count && !starts.isEmpty(); i++) {
            ensemble.place(i, starts.get((int) ((first + i) % starts.size())).clone());
          }
          return new Run(setup, trajectories, steps).follow(ensemble, count, first);
        },
        total::add);
    return total;
  }

  Growth last() {
    return growths.lastEntry().getValue();
  }

  private Run follow(Iterated.Ensemble ensemble, int count, long first) {
    Windows cut = windows == null ? null : new Windows(setup, windows, ensemble, count);
    long opening = windows == null ? -1 : last().end - windows.tick() * windows.ticks();
    NavigableSet<Long> read = new TreeSet<>();
    growths.values().forEach(growth -> growth.times().forEach(read::add));
    NavigableSet<Long> stops = new TreeSet<>(read);
    for (long tick = 0; windows != null && tick <= windows.ticks(); tick++) {
      stops.add(opening + tick * windows.tick());
    }
    NavigableMap<Long, double[][]> readings = new TreeMap<>();
    long sample = last().start();
    // Even gaps would see only some of the bands of an attractor that goes round several.
    SplittableRandom gaps = new SplittableRandom(first);
    Visits.Halves sampled = visits == null ? null : visits.new Halves(count);
    for (long time : stops) {
      for (; sampled != null && sample < time; sample += gaps.nextLong(1, 2L * setup.sampling())) {
        ensemble.advanceTo(sample);
        sampled.sample(ensemble, sample >= last().middle());
      }
      ensemble.advanceTo(time);
      if (cut != null && time == opening) {
        cut.open(time);
      } else if (cut != null && time > opening && (time - opening) % cut.rates.tick() == 0) {
        cut.tick(time, i -> (int) ((first + i) % WindowRates.GROUPS));
        cut.dwindled(1);
      }
      if (read.contains(time)) {
        double[][] now = new double[count][];
        for (int i = 0; i < count; i++) {
          now[i] = ensemble.hasLeft(i) ? new double[0] : setup.read(ensemble, i, time);
        }
        readings.put(time, now);
        readings.subMap(1L, Math.max(1, time / 9)).clear();
      }
      if (growths.containsKey(time)) {
        record(growths.get(time), ensemble, count, first, readings, sampled);
      }
    }
    return this;
  }

  private void record(
      Growth growth,
      Iterated.Ensemble ensemble,
      int count,
      long first,
      Map<Long, double[][]> readings,
      Visits.@Nullable Halves sampled) {
    for (int i = 0; i < count; i++) {
      int trajectory = i;
      LongFunction<double[]> history =
          time -> Objects.requireNonNull(readings.get(time))[trajectory];
      growth.settled += history.apply(growth.start()).length == 0 ? 0 : 1;
      if (ensemble.hasLeft(i)) {
        continue;
      }
      growth.add(history);
      if (growth.end == last().end && !growth.isShort()) {
        double[] early = Growth.rates(history, growth.start(), growth.middle());
        double[] late = Growth.rates(history, growth.middle(), growth.end);
        basins.add(
            Stream.concat(
                    IntStream.range(0, sums.size)
                        .mapToObj(sum -> new double[] {early[sum], late[sum]}),
                    sampled == null
                        ? Stream.empty()
                        : sampled.close(
                            i, first + i, Growth.rates(history, growth.start(), growth.end)))
                .toArray(double[][]::new));
        long third = growth.end - growth.middle();
        captures.add(
            history.apply(growth.start())[Sums.FIRST_STRETCH]
                - history.apply(growth.start() / 3)[Sums.FIRST_STRETCH],
            late[Sums.FIRST_STRETCH] * (double) third,
            third,
            () -> ensemble.state(trajectory));
      }
    }
  }

  private void add(Run other) {
    other.growths.forEach(
        (steps, growth) -> Objects.requireNonNull(growths.get(steps)).add(growth));
    captures.add(other.captures);
    basins.add(other.basins);
    if (visits != null && other.visits != null) {
      visits.add(other.visits);
    }
    if (windows != null && other.windows != null) {
      windows.add(other.windows);
    }
  }

  /** Whether the trajectories lie on more than one attractor. */
  boolean isSplit() {
    return attractors().size() > 1;
  }

  private List<Basins> attractors() {
    if (attractors == null) {
      attractors = basins.split();
    }
    return attractors;
  }

  /** The one attractor of several that is chaotic, if there is just one. */
  private Optional<Basins> chaotic() {
    List<Basins> chaotic =
        attractors().stream()
            .filter(
                each ->
                    each.rate(Sums.FIRST_STRETCH).value() * (double) (last().end - last().start())
                        > 2 * Captures.BOUNDED)
            .toList();
    return chaotic.size() == 1 ? Optional.of(chaotic.get(0)) : Optional.empty();
  }

  /** What to say if it is split. */
  String describeAttractors() {
    return String.format(
        "the trajectories end on %s separate attractors: %s. No average is taken across them%s.",
        attractors().size() == 2 ? "two" : attractors().size(),
        attractors().stream()
            .limit(MOST_NAMED)
            .map(this::describe)
            .collect(Collectors.joining("; ")),
        chaotic().isPresent()
            ? ", and those given are of the chaotic one"
            : ", so none is given. Narrow the domain, or move the start, to one of them");
  }

  private String describe(Basins attractor) {
    IntFunction<String> rate =
        sum -> Numbers.rounded(attractor.rate(sum).value() / setup.stepTime(), 4);
    return Math.round(100.0 * attractor.size() / basins.size())
        + "% with the exponent "
        + rate.apply(Sums.FIRST_STRETCH)
        + IntStream.range(0, sums.averages.size())
            .mapToObj(i -> ", mean_" + sums.averages.get(i) + " " + rate.apply(sums.average(i)))
            .collect(Collectors.joining());
  }

  /** The long-time rates, as the trajectories show them at the end of a growth. */
  Map<Quantity, Uncertain> values(Growth growth) {
    boolean isLast = growth.end == last().end;
    IntFunction<Uncertain> perStep =
        !isSplit()
            ? growth::rate
            : sum ->
                chaotic()
                    .filter(unused -> isLast)
                    .map(each -> each.rate(sum))
                    .orElse(Uncertain.NONE);
    Map<Quantity, Uncertain> values =
        sums.quantities(
            sum -> setup.integrated(Bars.over(perStep.apply(sum), setup.stepTime())),
            perStep.apply(Sums.TIME));
    for (int i = 0; i < sums.components && !sums.lattice; i++) {
      Uncertain diffusion = Bars.over(growth.diffusion(i), setup.stepTime());
      values.put(
          Quantity.diffusion(i, i),
          isSplit() && diffusion.value() > 0 ? Uncertain.NONE : diffusion);
    }
    if (windows != null && isLast && !isSplit() && growth.isChaotic()) {
      values.putAll(windows.diffusions());
    }
    return values;
  }
}
