package org.cycledb.thermodynamics;

import java.util.Optional;
import org.cycledb.expansion.TiltedZero;

/**
 * A phase transition of the first order, where the two leading zeros cross. A truncation only
 * brings them near, so it shows as a least gap between them that keeps shrinking with the length.
 * In a smooth system that gap levels off.
 *
 * @param blur within this distance of its place, a truncation cannot tell the two phases apart
 */
record Crossing(double place, double blur) {
  private static final int SCAN = 24;
  private static final int REFINEMENTS = 16;

  /** At a crossing two more symbols halve the gap; a ratio above this is taken as levelling off. */
  private static final double SHRINKING = 0.8;

  /** Zeros that are further apart than this, for each step of a cycle, do not cross. */
  private static final double WIDE = 0.5;

  /**
   * The first on the way from the natural weights to some t.
   *
   * @param step the time of a short cycle's step
   */
  static Optional<Crossing> between(Curve curve, double origin, double end, double step) {
    double stride = Math.signum(end - origin) * Math.max(0.25, Math.abs(end - origin) / SCAN);
    for (double t = origin + stride; (end + stride - t) * stride > 0; t += stride) {
      double here = gap(curve, t);
      if (here * step < 2 * WIDE
          && here <= gap(curve, t - stride)
          && here <= gap(curve, t + stride)) {
        TiltedZero.Point least = curve.exactly(narrowest(curve, t - stride, t + stride));
        double[] gaps = least.gaps();
        int last = gaps.length - 1;
        if (last >= 4
            && gaps[last] * step < WIDE
            && gaps[last] < SHRINKING * gaps[last - 2]
            && gaps[last - 2] < SHRINKING * gaps[last - 4]) {
          // Where two straight lines avoid each other by g, the bend is their angle squared over
          // 2g.
          return Optional.of(
              new Crossing(least.t(), Math.sqrt(gaps[last] / 2 / Math.abs(least.bends()[last]))));
        }
      }
    }
    return Optional.empty();
  }

  private static double gap(Curve curve, double t) {
    double gap = Curve.last(curve.exactly(t).gaps());
    return Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap;
  }

  private static double narrowest(Curve curve, double one, double other) {
    double place = (one + other) / 2;
    double reach = Math.abs(other - one) / 2;
    for (int i = 0; i < REFINEMENTS / 2; i++) {
      reach /= 2;
      double centre = place;
      for (double trial : new double[] {centre - reach, centre + reach}) {
        place = gap(curve, trial) < gap(curve, place) ? trial : place;
      }
    }
    return place;
  }

  boolean isAt(double t) {
    return Math.abs(t - place) <= blur;
  }

  /** Whether t is at it, or on its far side from an origin. */
  boolean isPassed(double origin, double t) {
    return isAt(t) || (t - place) * (place - origin) > 0;
  }
}
