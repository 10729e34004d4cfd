package org.cycledb.simulation;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;

/**
 * How the sums have grown along the trajectories that lasted for some number of steps. A rate is
 * read over the last two thirds, since the start adds only a constant to a sum.
 *
 * <p>The trajectories share the bias of a finite time, so their scatter does not show it. It shows
 * as a trend from an earlier stretch, as a likeness between each one's own halves, or as a wobble
 * from step to step, as when most go round the bands of an attractor in phase.
 */
final class Growth {
  /** A run of fewer steps has no stretches to compare. */
  private static final int SHORTEST = 27;

  /** One of so many steps or turns has stretches that most systems forget. */
  static final int ENOUGH = 256;

  /** A bias that falls as 1/ln t looks like this power over the times that can be run. */
  private static final double SLOWEST = 0.1;

  private static final int LAGS = 3;

  /** Halves that are more alike than this, by their correlation, have not forgotten each other. */
  private static final double MEMORY = 0.15;

  /** A change below this share of a rate may be rounding, or the jitter of a conserved quantity. */
  private static final double SLIGHT = 1e-5;

  final long end;
  private final Setup setup;
  private final Sums sums;

  /**
   * By sum: its rate, that less the rate before, the second half's less the first's, and its last
   * steps.
   */
  private final Scatter[][] scatters;

  /** By component: at the end, and at the start of the last two thirds. */
  private final Displacements[][] displacements;

  /** How many trajectories were there at that start, and at the end. */
  long settled;

  long survivors;

  Growth(Setup setup, long end) {
    this.setup = setup;
    this.end = end;
    sums = setup.sums();
    scatters = new Scatter[sums.size][3 + LAGS];
    displacements = new Displacements[sums.components][2];
    Stream.of(scatters).forEach(row -> Arrays.setAll(row, unused -> new Scatter()));
    Stream.of(displacements).forEach(row -> Arrays.setAll(row, unused -> new Displacements()));
  }

  long start() {
    return end / 3;
  }

  long middle() {
    return (start() + end) / 2;
  }

  boolean isShort() {
    return end < SHORTEST;
  }

  /** The steps at which it reads the sums. */
  LongStream times() {
    return LongStream.concat(
        LongStream.of(0, start(), end),
        isShort()
            ? LongStream.empty()
            : LongStream.concat(
                LongStream.of(start() / 3, middle()), LongStream.range(end - LAGS, end)));
  }

  /** Takes a survivor's sums, by step. */
  void add(LongFunction<double[]> history) {
    survivors++;
    double[] first = history.apply(0);
    double[] settling = history.apply(start());
    double[] last = history.apply(end);
    double[] rates = rates(history, start(), end);
    for (int sum = 0; sum < sums.size; sum++) {
      scatters[sum][0].add(rates[sum]);
    }
    for (int i = 0; i < sums.components; i++) {
      int place = sums.component(i);
      displacements[i][0].add(last[place] - first[place]);
      displacements[i][1].add(settling[place] - first[place]);
    }
    if (!isShort()) {
      double[] before = rates(history, start() / 3, start());
      double[] firstHalf = rates(history, start(), middle());
      double[] secondHalf = rates(history, middle(), end);
      for (int sum = 0; sum < sums.size; sum++) {
        scatters[sum][1].add(rates[sum] - before[sum]);
        scatters[sum][2].add(secondHalf[sum] - firstHalf[sum]);
      }
      for (int lag = 1; lag <= LAGS; lag++) {
        double[] lately = rates(history, end - lag, end);
        for (int sum = 0; sum < sums.size; sum++) {
          scatters[sum][2 + lag].add(lately[sum] - rates[sum]);
        }
      }
    }
  }

  /** The growth of each sum in a step, between two. */
  static double[] rates(LongFunction<double[]> history, long from, long to) {
    double[] early = history.apply(from);
    double[] rates = history.apply(to).clone();
    for (int i = 0; i < rates.length; i++) {
      rates[i] = Sums.gain(rates[i], early[i]) / (double) (to - from);
    }
    return rates;
  }

  void add(Growth other) {
    settled += other.settled;
    survivors += other.survivors;
    merge(scatters, other.scatters, Scatter::add);
    merge(displacements, other.displacements, Displacements::add);
  }

  private static <T> void merge(T[][] own, T[][] others, BiConsumer<T, T> add) {
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own[i].length; j++) {
        add.accept(own[i][j], others[i][j]);
      }
    }
  }

  /** The growth of a sum in a step, with a bar for its scatter and for the ends of the run. */
  Uncertain scatter(int sum) {
    Uncertain rate = scatters[sum][0].mean();
    return Bars.wider(rate, wobble(sum) + SLIGHT * Math.abs(rate.value()));
  }

  /** The same with a bar that covers all the bias that shows. */
  Uncertain rate(int sum) {
    Uncertain rate = scatters[sum][0].mean();
    return isShort()
        ? rate
        : Bars.wider(rate, Math.max(bias(scatters[sum][1].mean()), wobble(sum)));
  }

  /**
   * The bias of a value that has changed by so much as the time grew threefold, if it falls as a
   * power of time. Where the power is not known to be slow, only a significant change counts, and
   * it is taken as a root.
   */
  private double bias(Uncertain change) {
    return setup.decay() >= 1
        ? Bars.significant(change, 0) / (Math.sqrt(3) - 1)
        : (Math.abs(change.value()) + change.error() / 2)
            / (Math.pow(3, Math.max(SLOWEST, setup.decay())) - 1);
  }

  /**
   * What the ends of a run can add to a rate. The spread of a lattice grows in fits, and has none.
   */
  private double wobble(int sum) {
    double most = 0;
    for (int lag = 1; lag <= LAGS && sum < sums.component(sums.components); lag++) {
      most = Math.max(most, 2 * lag * Bars.significant(scatters[sum][2 + lag].mean(), 0));
    }
    return most / (double) (end - start());
  }

  /** Whether the trajectories are stretched at an exponential rate. */
  boolean isChaotic() {
    return scatters[Sums.FIRST_STRETCH][0].mean().value() * (double) (end - start())
        > Captures.BOUNDED;
  }

  /** Whether some rate has changed since the earlier stretch. */
  boolean drifts() {
    return IntStream.of(sums.telling())
        .anyMatch(
            sum ->
                Bars.significant(scatters[sum][1].mean(), 0)
                    > 3 * wobble(sum) + SLIGHT * Math.abs(scatters[sum][0].mean().value()));
  }

  /** The greatest correlation of a rate between the two halves of a run; 0 if it may be chance. */
  double memory() {
    double most = sticks() ? MEMORY : 0;
    for (int sum : sums.telling()) {
      double whole = scatters[sum][0].variance();
      double apart = scatters[sum][2].variance() / 4;
      double correlation = (whole - apart) / (whole + apart);
      if (correlation > Math.max(MEMORY, 3 / Math.sqrt((double) survivors))
          && Math.sqrt(whole) > SLIGHT * Math.abs(scatters[sum][0].mean().value()) + 1e-12) {
        most = Math.max(most, correlation);
      }
    }
    return most;
  }

  /**
   * Whether volumes are kept, and a trajectory has been stretched far less than chance allows. It
   * has then stuck to an island for much of the run, and longer runs will meet longer stays.
   */
  private boolean sticks() {
    Scatter first = scatters[Sums.FIRST_STRETCH][0];
    return sums.exponents > 1
        && Math.abs(scatters[sums.volume(sums.exponents)][0].mean().value())
            < SLIGHT * first.mean().value()
        && first.lowest() > 1 + Math.sqrt(2 * Math.log((double) survivors));
  }

  Uncertain meanSquare() {
    return sums.components == 0 ? Uncertain.NONE : displacements[0][0].meanSquare();
  }

  /** The variance of a component over twice the steps. */
  Uncertain diffusion(int component) {
    boolean driftless = setup.system().driftless();
    return covering(
        displacements[component][0].diffusion((double) end, driftless),
        displacements[component][1].diffusion((double) start(), driftless));
  }

  /** The mean square displacement over some law of the steps. */
  Uncertain amplitude(DoubleUnaryOperator law) {
    return sums.components == 0
        ? Uncertain.NONE
        : covering(
            Bars.over(meanSquare(), law.applyAsDouble((double) end)),
            Bars.over(displacements[0][1].meanSquare(), law.applyAsDouble((double) start())));
  }

  /** A value at the end, with a bar that covers how far it has moved since the first third. */
  private Uncertain covering(Uncertain late, Uncertain early) {
    return isShort()
        ? late
        : Bars.wider(
            late,
            bias(
                Uncertain.of(
                    late.value() - early.value(), Math.hypot(early.error(), late.error()))));
  }
}
