package org.cycledb.system.flow;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.formula.Program;
import org.cycledb.numerics.Roots;
import org.jspecify.annotations.Nullable;

/**
 * Follows a flow with kinks by the Taylor series of its smooth pieces. A step ends just past the
 * first kink that it meets.
 */
final class KinkStepper implements Stepper {
  private static final int PARTS = 4;

  /**
   * A step goes past a kink by this share of its length at first. The flow is continuous, so the
   * error is its square.
   */
  private static final double PAST = 1e-13;

  private final Integrator equations;
  private final int kinks;
  private final Program watched;
  private final Map<BitSet, Stepper> pieces = new HashMap<>();
  private final double[] trial;
  private @Nullable Stepper piece;

  /** With the program of {@link Kinks#watched}. */
  KinkStepper(Integrator equations, int kinks, Program watched) {
    this.equations = equations;
    this.kinks = kinks;
    this.watched = watched;
    trial = new double[equations.firstIntegral];
  }

  @Override
  public double begin(double[] state, double limit) {
    double[] before = new double[2 * kinks];
    watched.run(state, before);
    BitSet negative = new BitSet();
    for (int i = 0; i < kinks; i++) {
      negative.set(i, before[i] < 0);
    }
    piece =
        pieces.computeIfAbsent(
            negative, signs -> new TaylorStepper(equations, equations.taylor(signs)));
    double reach = piece.begin(state, limit);
    for (int part = 1; part <= PARTS && reach > 0; part++) {
      double[] after = watchedAt(reach * part / PARTS);
      double first = Double.POSITIVE_INFINITY;
      for (int i = 0; i < kinks; i++) {
        first =
            Math.min(
                first,
                crossing(i, reach * (part - 1) / PARTS, reach * part / PARTS, before, after));
      }
      if (first <= reach) {
        return first;
      }
      before = after;
    }
    return reach;
  }

  /**
   * A moment between two at which a kink has just been passed; infinite if it is not. It may be
   * passed and left again between them.
   */
  private double crossing(int kink, double from, double to, double[] before, double[] after) {
    double side = before[kink] < 0 ? -1 : 1;
    DoubleUnaryOperator height = moment -> side * watchedAt(moment)[kink];
    double end = to;
    if (side * after[kink] >= 0) {
      if (!(side * before[kinks + kink] < 0 && side * after[kinks + kink] > 0)) {
        return Double.POSITIVE_INFINITY;
      }
      end = Roots.smooth(moment -> watchedAt(moment)[kinks + kink], from, to);
      if (height.applyAsDouble(end) >= 0) {
        return Double.POSITIVE_INFINITY;
      }
    }
    double root = before[kink] == 0 ? from : Roots.smooth(height, from, end);
    double past = PAST * to;
    while (root + past < end && height.applyAsDouble(root + past) >= 0) {
      past *= 8;
    }
    return Math.min(end, root + past);
  }

  private double[] watchedAt(double moment) {
    double[] values = new double[2 * kinks];
    at(moment, trial);
    watched.run(trial, values);
    return values;
  }

  @Override
  public void at(double moment, double[] state) {
    Objects.requireNonNull(piece).at(moment, state);
  }

  @Override
  public double height(double moment) {
    return Objects.requireNonNull(piece).height(moment);
  }
}
