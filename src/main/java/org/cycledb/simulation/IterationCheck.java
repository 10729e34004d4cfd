package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Billiard;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/**
 * A short, seeded simulation that gives each quantity of an estimate, with a half-width that nearly
 * always holds the truth.
 */
public final class IterationCheck {
  /** The work to spend, in the nanoseconds of {@link Iterated.TimedLauncher}. */
  private static final double BUDGET = 2.5e8;

  /** Even the least run is not made if it would cost more than this. */
  private static final double MOST_WORK = 1e10;

  /**
   * A run is a multiple of this many steps, so that its halves hold whole blocks of {@link
   * BlockVariance}.
   */
  private static final long BLOCKS = 96;

  private static final long LONGEST = 128 * BLOCKS;
  private static final long TRAJECTORIES = 64;
  private static final long FEWEST = 16;

  /** A run with no displacement needs no blocks, and may be as short as this. */
  private static final long SHORTEST = 32;

  /** A half-width is this many standard errors. */
  static final double DEVIATIONS = 4;

  /** Trajectories that may escape are cut into at least about this many windows. */
  private static final double WINDOWS = 1000;

  private static final long SHORTEST_WINDOW = 16;
  private static final long LONGEST_WINDOW = 4096;

  /** In a longer window a few trajectories would have all the weight of the stable dimension. */
  private static final long WEIGHTED_WINDOW = 64;

  /** Where orbits linger, a run is compared with one that is this many times shorter. */
  private static final long EARLIER = 16;

  private final Iterated system;
  private final Simulator simulator;
  private final List<String> averages;
  private final Iterated.TimedLauncher timedLauncher;
  private final int threads;
  private final Map<Long, SurvivorRates> byLength = new HashMap<>();

  /** For these averages, each NAME=FORMULA. */
  public IterationCheck(Iterated system, List<String> averages, int threads) {
    this.system = system;
    this.threads = threads;
    Observables observables = Simulator.observables(system, averages);
    this.averages = observables.names();
    simulator = new Simulator(threads, Reporter.SILENT);
    timedLauncher = system.timedLauncher(observables);
  }

  private boolean still() {
    return system.zeros().contains(Quantity.DIFFUSION) || system.layout().translations() == 0;
  }

  /** Whether even the least run would take too long. */
  public boolean tooSlow() {
    return timedLauncher.nanoseconds() * FEWEST * (SHORTEST + system.startCost()) > MOST_WORK;
  }

  /**
   * The quantities of a repeller , but for the stable dimension.
   *
   * @param sinks whether to count it as an escape when a trajectory ends on a stable cycle
   */
  public Map<Quantity, Uncertain> ofRepeller(boolean sinks, boolean dimension) {
    return survivors(sinks, system.continuous() ? 1.5 * BUDGET : BUDGET / 1.5, LONGEST_WINDOW)
        .ofRepeller(dimension);
  }

  /** The stable dimension of a repeller or an attractor. */
  public Map<Quantity, Uncertain> stableDimension(boolean sinks) {
    return survivors(sinks, BUDGET / 3, WEIGHTED_WINDOW).stableDimension();
  }

  /** Windows of one length are followed once, as for a flow, whose windows are all short. */
  private SurvivorRates survivors(boolean sinks, double budget, long longest) {
    double steps = budget / timedLauncher.nanoseconds();
    return byLength.computeIfAbsent(
        Math.max(SHORTEST_WINDOW, Math.min(longest, (long) (steps / WINDOWS))),
        length ->
            new SurvivorRates(
                system,
                new Windows(system, timedLauncher, averages.size(), sinks, length)
                    .fill(steps, threads),
                averages));
  }

  /**
   * The quantities of a system from which nothing escapes, but for the stable dimension.
   *
   * @param decay the power of time with which a bias falls; 1 unless orbits linger on a marginal
   *     cycle
   * @param growth the law of the mean square displacement, by which its amplitude is measured
   */
  public Map<Quantity, Uncertain> ofAttractor(double decay, DoubleUnaryOperator growth) {
    double steps = BUDGET / timedLauncher.nanoseconds();
    if (system.as(Billiard.class).isPresent()) {
      long count = Math.max(TRAJECTORIES, (long) (steps / LONGEST));
      Map<Quantity, Uncertain> values =
          rates(
              run(
                      timedLauncher.launcher(),
                      averages,
                      count,
                      List.of((long) (steps / (double) count)))
                  .get(0),
              growth);
      // The lattice's symmetry makes the diffusion the same in every direction.
      values.put(Quantity.diffusion(1, 0), Uncertain.of(0, 0));
      return values;
    }
    double wanted = system.continuous() ? 2 * FEWEST : TRAJECTORIES;
    long least = still() ? SHORTEST : BLOCKS;
    long length =
        least
            * (long)
                Math.max(
                    1,
                    Math.min((double) LONGEST, steps / wanted - system.startCost())
                        / (double) least);
    return closed(
        Math.max(FEWEST, (long) (steps / ((double) length + system.startCost()))),
        length,
        decay,
        growth);
  }

  private List<Measurement> run(
      Iterated.Launcher launcher, List<String> sums, long trajectories, List<Long> steps) {
    return simulator.measure(
        system,
        launcher,
        sums,
        SimulateOptions.defaults()
            .trajectories(trajectories)
            .steps(steps)
            .unit(timedLauncher.unit()),
        1);
  }

  private Map<Quantity, Uncertain> closed(
      long trajectories, long length, double decay, DoubleUnaryOperator growth) {
    boolean still = still();
    List<Uncertain> rough =
        still
            ? List.of()
            : run(timedLauncher.launcher(), averages, FEWEST, List.of(length)).get(0).drifts();
    double[] drifts =
        rough.stream()
            .mapToDouble(
                drift ->
                    Settling.significant(drift, 0) > 0 ? drift.value() * timedLauncher.unit() : 0)
            .toArray();
    List<String> sums = new ArrayList<>(averages);
    IntStream.range(0, BlockVariance.LENGTHS.size() * BlockVariance.entries(drifts.length))
        .forEach(i -> sums.add(" " + i));
    long shortest = length / BLOCKS;
    Iterated.Launcher launcher =
        still
            ? timedLauncher.launcher()
            : (count, random) ->
                new BlockVariance(
                    timedLauncher.launcher().launch(count, random),
                    count,
                    averages.size(),
                    shortest,
                    drifts);
    List<Measurement> runs =
        run(
            launcher,
            sums,
            trajectories,
            decay < 1 ? List.of(length, length / EARLIER) : List.of(length));
    Map<Quantity, Uncertain> values = rates(runs.get(0), growth);
    if (decay < 1) {
      Map<Quantity, Uncertain> early = rates(runs.get(1), growth);
      values.replaceAll(
          (quantity, late) -> withTail(late, early.getOrDefault(quantity, late), decay));
    }
    for (int row = 0, entry = 0; row < drifts.length; row++) {
      for (int column = 0; column <= row; column++, entry++) {
        List<Uncertain> byBlock = new ArrayList<>();
        for (int i = 0; i < BlockVariance.LENGTHS.size(); i++) {
          Uncertain raw =
              values.getOrDefault(
                  Quantity.mean(" " + (entry + i * BlockVariance.entries(drifts.length))),
                  Uncertain.NONE);
          double left =
              (runs.get(0).drifts().get(row).value() * timedLauncher.unit() - drifts[row])
                  * (runs.get(0).drifts().get(column).value() * timedLauncher.unit()
                      - drifts[column]);
          byBlock.add(
              Uncertain.of(
                  raw.value()
                      - 1.5
                          * left
                          * (double) shortest
                          * BlockVariance.LENGTHS.get(i)
                          / timedLauncher.unit(),
                  raw.error()));
        }
        values.put(
            Quantity.diffusion(row, column),
            decay < 1 ? withTail(byBlock.get(2), byBlock.get(0), decay) : levelled(byBlock));
      }
    }
    // With few trajectories a standard error is itself uncertain.
    values.replaceAll(
        (quantity, value) ->
            Uncertain.of(value.value(), value.error() * (1 + 6.0 / (double) trajectories)));
    return values;
  }

  /** Adds what is left of a power law, from a value that is {@link #EARLIER}. */
  private static Uncertain withTail(Uncertain late, Uncertain early, double decay) {
    double moved = Math.abs(late.value() - early.value()) + early.error() / 2;
    return Uncertain.of(late.value(), late.error() + 1.5 * moved / (Math.pow(EARLIER, decay) - 1));
  }

  /**
   * The first of some values that no later one contradicts. The last has no later one, so its step
   * from the one before may come again.
   */
  private static Uncertain levelled(List<Uncertain> values) {
    for (int i = 0; i + 1 < values.size(); i++) {
      Uncertain own = values.get(i);
      if (values.stream()
          .skip(i + 1)
          .allMatch(later -> Math.abs(later.value() - own.value()) < later.error() / 2)) {
        return Uncertain.of(
            own.value(), own.error() + Math.abs(values.get(i + 1).value() - own.value()));
      }
    }
    Uncertain last = values.get(values.size() - 1);
    return Uncertain.of(
        last.value(),
        last.error() + 2 * Math.abs(last.value() - values.get(values.size() - 2).value()));
  }

  /** The rates in a measurement, in the system's own time. */
  private Map<Quantity, Uncertain> rates(Measurement measured, DoubleUnaryOperator growth) {
    Map<Quantity, Uncertain> values = new LinkedHashMap<>();
    measured
        .values()
        .forEach(
            (quantity, value) ->
                values.put(quantity, Uncertain.of(value.value(), DEVIATIONS * value.error())));
    // An exponent that is too small to tell from 0 may still belong in the sum of the positive
    // ones.
    double doubtful =
        IntStream.rangeClosed(1, measured.spectrum().size())
            .mapToObj(i -> values.getOrDefault(Quantity.exponent(i - 1), Uncertain.NONE))
            .filter(each -> Math.abs(each.value()) < each.error())
            .mapToDouble(each -> Math.abs(each.value()))
            .sum();
    values.computeIfPresent(
        Quantity.LYAPUNOV, (quantity, sum) -> Uncertain.of(sum.value(), sum.error() + doubtful));
    Uncertain msd = values.getOrDefault(Quantity.MSD, Uncertain.NONE);
    double law = growth.applyAsDouble(measured.time());
    values.put(Quantity.MSD_AMPLITUDE, Uncertain.of(msd.value() / law, msd.error() / law));
    return values;
  }
}
