package org.cycledb.simulation;

import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;

/**
 * The bias that a finite time leaves in the growth rate of a sum. The trajectories share it, so
 * their scatter does not show it. It shows as a trend between the halves of the window, or as a
 * wobble from step to step, as when most trajectories go round the bands of an attractor in phase.
 */
final class Settling {
  /** A shorter window has no halves to compare. */
  static final int SHORTEST = 16;

  /** A difference of fewer standard errors than this may be chance. */
  static final double SIGNIFICANT = 3.5;

  /** A bias that falls as 1/ln t looks like this power over the times that can be run. */
  private static final double SLOWEST = 0.1;

  private static final int LAGS = 3;

  private final GrowthRate trend = new GrowthRate();
  private final GrowthRate[] lastSteps =
      Stream.generate(GrowthRate::new).limit(LAGS).toArray(GrowthRate[]::new);

  static boolean applies(long end) {
    return end - Plan.windowStart(end) >= SHORTEST;
  }

  /** The times that it needs, besides the ends of the window. */
  static LongStream times(long end) {
    return applies(end)
        ? LongStream.concat(
            LongStream.of(Plan.windowMiddle(end)), LongStream.range(end - LAGS, end))
        : LongStream.empty();
  }

  /** The rates of a sum in the two halves of a window. */
  static double[] halves(LongToDoubleFunction sum, long end) {
    long start = Plan.windowStart(end);
    long middle = Plan.windowMiddle(end);
    return new double[] {
      (sum.applyAsDouble(middle) - sum.applyAsDouble(start)) / (double) (middle - start),
      (sum.applyAsDouble(end) - sum.applyAsDouble(middle)) / (double) (end - middle)
    };
  }

  /** Takes one trajectory's sum, by time. */
  void add(LongToDoubleFunction sum, long end) {
    double[] halves = halves(sum, end);
    trend.add(0, halves[1] - halves[0], true);
    for (int lag = 1; lag <= LAGS; lag++) {
      lastSteps[lag - 1].add(0, sum.applyAsDouble(end) - sum.applyAsDouble(end - lag), true);
    }
  }

  void add(Settling other) {
    trend.add(other.trend);
    IntStream.range(0, LAGS).forEach(i -> lastSteps[i].add(other.lastSteps[i]));
  }

  /**
   * A rate whose error covers the bias too.
   *
   * @param decay as in {@link Plan}
   */
  Uncertain cover(Uncertain rate, long end, boolean stepByStep, double decay) {
    // The halves' centres are in the ratio 5 to 3.
    double bias = bias(trend.rate(1), 5.0 / 3, decay, rate);
    for (int lag = 1; lag <= LAGS && stepByStep; lag++) {
      double wobble = lag * significant(lastSteps[lag - 1].rate(lag), rate.value());
      bias = Math.max(bias, wobble / (double) (end - Plan.windowStart(end)));
    }
    return Uncertain.of(rate.value(), Math.hypot(rate.error(), bias));
  }

  /**
   * The bias of a value that has changed by so much as the time grew by a factor, if it falls as a
   * power of time. Where the power is not known to be slow, only a significant change counts, and
   * it is taken as a root.
   */
  static double bias(Uncertain change, double factor, double decay, Uncertain value) {
    if (decay >= 1) {
      return significant(change, 0) / (Math.sqrt(factor) - 1);
    }
    double most = Math.max(Math.abs(value.value()), Math.abs(change.value()));
    return Math.min(
        most,
        Math.hypot(change.value(), change.error())
            / (Math.pow(factor, Math.max(SLOWEST, decay)) - 1));
  }

  /** How far a measurement is from a value; 0 if that may be chance. */
  static double significant(Uncertain measured, double value) {
    double apart = Math.abs(measured.value() - value);
    return apart > SIGNIFICANT * measured.error() ? apart : 0;
  }
}
