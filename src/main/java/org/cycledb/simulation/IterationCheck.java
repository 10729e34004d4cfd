package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Column;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Internal;
import org.cycledb.system.Billiard;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/**
 * A short, seeded simulation that gives each quantity of an estimate, with a half-width that nearly
 * always holds the truth.
 */
@Internal
public final class IterationCheck {
  /** The work to spend, in the nanoseconds of {@link Iterated.Paced}. */
  private static final double BUDGET = 4e8;

  /** Even the least run is not made if it would cost more than this. */
  private static final double MOST_WORK = 25 * BUDGET;

  /**
   * A run is a multiple of this many steps, so that its halves hold whole blocks of {@link
   * BlockVariance}.
   */
  private static final long BLOCKS = 96;

  private static final long LONGEST = 128 * BLOCKS;
  private static final long TRAJECTORIES = 64;
  private static final long FEWEST = 16;

  /**
   * With fewer, too few stay long enough to forget their start, and only their escape is measured.
   */
  private static final long FEWEST_LEAKING = 1000;

  /** A half-width is this many standard errors. */
  private static final double DEVIATIONS = 4;

  /**
   * The rates of a repeller are read after a few steps, which leaves a relative bias of up to this.
   */
  private static final double OPEN_BIAS = 0.01;

  /** Where orbits linger, a run is compared with one that is this many times shorter. */
  private static final long EARLIER = 16;

  private final Iterated system;
  private final Simulator simulator;
  private final List<String> averages;
  private final Iterated.Paced paced;

  /** For these averages, each NAME=FORMULA. */
  public IterationCheck(Iterated system, List<String> averages, int threads) {
    this.system = system;
    Observables observables = Simulator.observables(system, averages);
    this.averages = observables.names();
    simulator = new Simulator(threads, Reporter.SILENT);
    paced = system.paced(observables);
  }

  /**
   * The quantities by their columns; none if it would take too long.
   *
   * @param decay the power of time with which a bias falls; 1 unless orbits linger on a marginal
   *     cycle
   */
  public Map<String, Uncertain> measure(double decay) {
    double steps = BUDGET / paced.nanoseconds();
    if (paced.nanoseconds() * FEWEST * BLOCKS > MOST_WORK) {
      return Map.of();
    }
    if (!system.closed()) {
      return open(steps);
    }
    if (system.as(Billiard.class).isPresent()) {
      return columns(
          run(paced.launcher(), averages, (long) (steps / 5 / LONGEST), List.of(LONGEST)).get(0),
          0);
    }
    long length =
        BLOCKS * (long) Math.max(1, Math.min((double) LONGEST, steps / TRAJECTORIES) / BLOCKS);
    return closed(Math.max(FEWEST, (long) (steps / (double) length)), length, decay);
  }

  private List<Measurement> run(
      Iterated.Launcher launcher, List<String> sums, long trajectories, List<Long> steps) {
    return simulator.measure(
        system,
        launcher,
        sums,
        SimulateOptions.defaults().trajectories(trajectories).steps(steps).unit(paced.unit()),
        1);
  }

  /** A first run shows how long the trajectories stay, and so how many can be followed. */
  private Map<String, Uncertain> open(double steps) {
    long length = (long) Math.min((double) LONGEST, steps / FEWEST);
    Simulation first =
        run(paced.launcher(), averages, TRAJECTORIES, List.of(length)).get(0).simulation();
    double life =
        2 * first.survivors() > TRAJECTORIES
            ? (double) length
            : first.escapeRate() > 0 ? 1 / first.escapeRate() / paced.unit() : 0;
    // An ensemble goes on until its last trajectory has left, and is read at many times.
    long count =
        Math.max(4 * TRAJECTORIES, (long) (steps / Math.min((double) length, 100 + 4 * life)));
    Map<String, Uncertain> values =
        columns(run(paced.launcher(), averages, count, List.of(length)).get(0), OPEN_BIAS);
    if (count < FEWEST_LEAKING && 2 * first.survivors() <= TRAJECTORIES) {
      values.keySet().retainAll(Set.of("escape_rate"));
    }
    return values;
  }

  private Map<String, Uncertain> closed(long trajectories, long length, double decay) {
    boolean still = system.zeros().contains("diffusion") || system.layout().translations() == 0;
    List<Uncertain> rough =
        still
            ? List.of()
            : run(paced.launcher(), averages, FEWEST, List.of(length)).get(0).drifts();
    double[] drifts =
        rough.stream()
            .mapToDouble(
                drift -> Settling.significant(drift, 0) > 0 ? drift.value() * paced.unit() : 0)
            .toArray();
    List<String> sums = new ArrayList<>(averages);
    IntStream.range(0, BlockVariance.LENGTHS.size() * BlockVariance.entries(drifts.length))
        .forEach(i -> sums.add(" " + i));
    long shortest = length / BLOCKS;
    Iterated.Launcher launcher =
        still
            ? paced.launcher()
            : (count, random) ->
                new BlockVariance(
                    paced.launcher().launch(count, random),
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
    Map<String, Uncertain> values = columns(runs.get(0), 0);
    if (decay < 1) {
      Map<String, Uncertain> early = columns(runs.get(1), 0);
      values.replaceAll((column, late) -> withTail(late, early.getOrDefault(column, late), decay));
    }
    for (int row = 0, entry = 0; row < drifts.length; row++) {
      for (int column = 0; column <= row; column++, entry++) {
        List<Uncertain> byLength = new ArrayList<>();
        for (int i = 0; i < BlockVariance.LENGTHS.size(); i++) {
          Uncertain raw =
              values.getOrDefault(
                  "mean_ " + (entry + i * BlockVariance.entries(drifts.length)), Uncertain.NONE);
          double left =
              (runs.get(0).drifts().get(row).value() * paced.unit() - drifts[row])
                  * (runs.get(0).drifts().get(column).value() * paced.unit() - drifts[column]);
          byLength.add(
              Uncertain.of(
                  raw.value()
                      - 1.5
                          * left
                          * (double) shortest
                          * BlockVariance.LENGTHS.get(i)
                          / paced.unit(),
                  raw.error()));
        }
        String name =
            row == 0
                ? "diffusion"
                : "diffusion_" + (column == row ? "" : column + 1 + "_") + (row + 1);
        values.put(
            name,
            decay < 1 ? withTail(byLength.get(2), byLength.get(0), decay) : levelled(byLength));
      }
    }
    // With few trajectories a standard error is itself uncertain.
    values.replaceAll(
        (column, value) ->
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
  private Map<String, Uncertain> columns(Measurement measured, double bias) {
    Map<String, Uncertain> values = new LinkedHashMap<>();
    Row row = measured.row();
    for (Column column : row.columns()) {
      if (row.get(column.name()) instanceof Double value
          && row.get(column.name() + "_error") instanceof Double error) {
        values.put(column.name(), Uncertain.of(value, DEVIATIONS * error + bias * Math.abs(value)));
      }
    }
    // An exponent that is too small to tell from 0 may still belong in the sum of the positive
    // ones.
    double doubtful =
        IntStream.rangeClosed(1, measured.spectrum().size())
            .mapToObj(i -> values.getOrDefault("lyapunov_" + i, Uncertain.NONE))
            .filter(each -> Math.abs(each.value()) < each.error())
            .mapToDouble(each -> Math.abs(each.value()))
            .sum();
    values.computeIfPresent(
        "lyapunov", (column, sum) -> Uncertain.of(sum.value(), sum.error() + doubtful));
    if (!system.closed() && system.as(Billiard.class).isEmpty()) {
      // Few trajectories are left by the end, and they have moved for different times.
      values.keySet().removeIf(column -> column.matches("(drift|diffusion).*"));
    }
    return values;
  }
}
