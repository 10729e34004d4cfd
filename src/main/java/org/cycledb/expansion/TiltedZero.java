package org.cycledb.expansion;

import java.util.List;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Bounds;
import org.jspecify.annotations.Nullable;

/**
 * The leading zero s(t) of an expansion whose weights have a further factor exp(t·A − s·T), at each
 * of some rising cutoffs. The pressure, the dimensions and the generating functions are all of this
 * form, with other A and T.
 */
public final class TiltedZero {
  private static final int MOST_STEPS = 6;

  /** A guess that changes the weights by more than this share may be nearer to another zero. */
  private static final double FAR = 0.3;

  private final Terms terms;
  private final Kernel kernel;
  private final List<Bounds> cutoffs;

  /**
   * Each array has an entry for each cutoff, and they are NaN where there is no zero.
   *
   * @param slopes s′(t)
   * @param bends s″(t)
   * @param gaps about the distance to the next zero
   */
  public record Point(double t, double[] zeros, double[] slopes, double[] bends, double[] gaps) {}

  /** For cycles in order of stability, with the T and the A of each. */
  public TiltedZero(
      CycleColumns cycles,
      Weight weight,
      Kernel kernel,
      List<Bounds> cutoffs,
      NumberColumn clock,
      NumberColumn amount) {
    terms = new Terms(cycles, weight, clock, new NumberColumn[] {amount}, 0);
    this.kernel = kernel;
    this.cutoffs = cutoffs;
  }

  private Terms at(double t, double s) {
    return new Terms(terms.cycles(), terms.weight(), terms.clock(), terms.quantities(), s, t);
  }

  /** The logarithm of how much less a cycle weighs at a point's zero than 1/|Λ|. */
  public double damping(Point point, int cycle) {
    return point.zeros[cutoffs.size() - 1] * terms.clock().get(cycle)
        - point.t * terms.quantities()[0].get(cycle)
        + (terms.weight().exponent() - 1) * terms.cycles().logStability(cycle);
  }

  /** The function itself, at each cutoff. It is positive to the right of its leading zero. */
  public double[] values(double t, double s) {
    return Stream.of(Truncation.sums(at(t, s), cutoffs, kernel))
        .mapToDouble(jet -> jet[Jet.VALUE])
        .toArray();
  }

  /**
   * Solves at the last cutoff, and moves from there to each other's zero by a Taylor series.
   *
   * @param guess NaN if there is none
   * @param tolerance the share by which the last step may still change the weights
   */
  public Point solve(double t, double guess, double tolerance) {
    Point near = Double.isNaN(guess) ? null : refine(t, guess, tolerance);
    // A far lower stability costs little, and mostly gives a guess that serves.
    for (int rung = kernel == Kernel.SHARP ? 2 : 1; near == null && rung <= 2; rung++) {
      Bounds cutoff = cutoffs.get(rung * (cutoffs.size() - 1) / 2);
      LeadingZero.End end =
          terms.cycles().count(cutoff) == 0 ? null : LeadingZero.find(at(t, 0), cutoff, kernel);
      near = end != null && end.found() ? refine(t, end.s(), tolerance) : null;
    }
    return near != null ? near : read(t, Double.NaN, new double[cutoffs.size()][terms.width()]);
  }

  private @Nullable Point refine(double t, double guess, double tolerance) {
    double s = guess;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[][] jets = Truncation.sums(at(t, s), cutoffs, kernel);
      double[] last = jets[jets.length - 1];
      double shift = Expander.shift(last);
      double change =
          Math.abs(shift)
              * Math.max(terms.clock().get(0), Math.abs(last[Jet.TIME_SQUARED] / last[Jet.TIME]));
      // The function rises through its leading zero, and falls through the next.
      if (!(change < FAR && last[Jet.TIME] < 0)) {
        return null;
      }
      if (change < tolerance || (step == MOST_STEPS - 1 && change < Math.sqrt(tolerance))) {
        return read(t, s, jets);
      }
      s += shift;
    }
    return null;
  }

  private static Point read(double t, double s, double[][] jets) {
    int count = jets.length;
    Point point =
        new Point(t, new double[count], new double[count], new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      double shift = Expander.shift(jets[i]);
      Moments sums = Moments.of(jets[i], 0);
      point.zeros[i] = s + shift;
      point.slopes[i] =
          (sums.amount() - shift * sums.cross()) / (sums.time() - shift * sums.timeSquared());
      point.bends[i] = 2 * sums.average().diffusion();
      double discriminant = sums.time() * sums.time() - 2 * jets[i][Jet.VALUE] * sums.timeSquared();
      point.gaps[i] = 2 * Math.sqrt(Math.abs(discriminant)) / Math.abs(sums.timeSquared());
    }
    return point;
  }
}
