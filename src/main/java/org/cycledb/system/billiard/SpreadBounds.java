package org.cycledb.system.billiard;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Roots;

/**
 * For each run of seven symbols, a bound from beneath on how much any orbit spreads over the flight
 * after the middle one.
 *
 * <p>Each run starts with all angles allowed. A slice of angles is struck out when interval
 * arithmetic shows that no neighbours can satisfy the law of reflection there. The slices that
 * remain bound the flight, the incidence and so the curvature.
 */
final class SpreadBounds {
  static final int WINDOW = 7;
  static final int RUNS = 1 << WINDOW;

  private static final int SLICES = 40;
  private static final int ROUNDS = 30;
  private static final Interval WEDGE = Interval.of(ThreeDisk.WEDGE, ThreeDisk.WEDGE);

  private final double separation;
  private final Interval[] angles = new Interval[RUNS];
  private final Interval[] lengths = new Interval[RUNS];
  private final double[] leastIncidence = new double[RUNS];

  private SpreadBounds(double separation) {
    this.separation = separation;
    Arrays.fill(angles, new Interval(0, ThreeDisk.WEDGE));
  }

  /** The logarithms of the bounds, by run, with the latest symbol in the lowest bit. */
  static double[] logSpreads(double separation) {
    SpreadBounds bounds = new SpreadBounds(separation);
    double[] curvature = new double[RUNS];
    for (int round = 0; round < ROUNDS; round++) {
      IntStream.range(0, RUNS).forEach(bounds::narrow);
    }
    for (int round = 0; round < ROUNDS; round++) {
      for (int run = 0; run < RUNS; run++) {
        double carried =
            IntStream.of(earlier(run, 0), earlier(run, 1))
                .mapToDouble(
                    other ->
                        curvature[other] / (1 + bounds.lengths[other].high() * curvature[other]))
                .min()
                .orElseThrow();
        curvature[run] = 2 / Math.cos(bounds.leastIncidence[run]) + carried;
      }
    }
    return IntStream.range(0, RUNS)
        .mapToDouble(run -> Math.log1p(bounds.lengths[run].low() * curvature[run]) * (1 - 1e-9))
        .toArray();
  }

  /**
   * The δ for which about L^δ words have a bound below L. It exceeds the true dimension by as much
   * as the bounds are loose.
   */
  static double dimension(double[] logSpreads) {
    return Roots.crossing(dimension -> RUNS - weightOfLongWords(logSpreads, dimension), 0, 8, 1e-3);
  }

  private static double weightOfLongWords(double[] logSpreads, double dimension) {
    double[] weights = DoubleStream.generate(() -> 1).limit(RUNS).toArray();
    for (int length = 0; length < 40; length++) {
      double[] before = weights.clone();
      Arrays.setAll(
          weights,
          run ->
              Math.exp(-dimension * logSpreads[run])
                  * (before[earlier(run, 0)] + before[earlier(run, 1)]));
    }
    return Arrays.stream(weights).sum();
  }

  private static int earlier(int run, int symbol) {
    return run >> 1 | symbol << (WINDOW - 1);
  }

  private static boolean turns(int run) {
    return ((run >> (WINDOW / 2)) & 1) == 1;
  }

  private static Interval leaving(int run, Interval angle) {
    return turns(run) ? WEDGE.minus(angle) : angle;
  }

  private void narrow(int run) {
    Interval from =
        leaving(earlier(run, 0), angles[earlier(run, 0)])
            .hull(leaving(earlier(run, 1), angles[earlier(run, 1)]));
    Interval to = angles[2 * run % RUNS].hull(angles[2 * run % RUNS + 1]);
    Interval all = angles[run];
    Interval kept = new Interval(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    lengths[run] = kept;
    leastIncidence[run] = Math.PI / 2;
    for (int i = 0; i < SLICES; i++) {
      Interval slice =
          new Interval(
              all.low() + all.width() * i / SLICES, all.low() + all.width() * (i + 1) / SLICES);
      Interval out = leaving(run, slice);
      Interval incidence =
          incidence(slice, from)
              .widen(1e-12)
              .intersect(incidence(out, to).map(angle -> turns(run) ? angle : -angle));
      if (incidence.width() >= 0) {
        kept = kept.hull(slice);
        lengths[run] =
            lengths[run].hull(along(out, to).corners(across(out, to).abs(), Math::hypot));
        leastIncidence[run] = Math.min(leastIncidence[run], incidence.abs().low());
      }
    }
    angles[run] = kept;
  }

  private Interval incidence(Interval here, Interval there) {
    return across(here, there).corners(along(here, there), Math::atan2).minus(here);
  }

  private Interval along(Interval here, Interval there) {
    return here.corners(there, (first, second) -> separation - Math.cos(first) - Math.cos(second));
  }

  private static Interval across(Interval here, Interval there) {
    return there.map(Math::sin).minus(here.map(Math::sin));
  }
}
