package org.cycledb.formula;

import org.cycledb.lanes.Kernel;
import org.cycledb.lanes.LaneCode;
import org.cycledb.lanes.LaneCode.Value;
import org.cycledb.lanes.Lanes;

/**
 * The functions that generated code calls for a row of lanes. The vector module's own give other
 * bits once Java has compiled their caller, so a seed would not repeat its results.
 */
public final class LaneFunctions {
  private static final Operator[] OPERATORS = Operator.values();

  /** Adding this and taking it away again rounds to a whole number. */
  static final double ROUNDER = 0x1.8p52;

  /** π in parts, of which the first two have so few bits that a million times each is exact. */
  private static final double[] PI = {0x1.921fb544p1, 0x1.0b4611a6p-33, 0x1.3198a2e037073p-68};

  /** To this degree the series are exact to rounding within ±π/2. */
  private static final int DEGREE = 21;

  private LaneFunctions() {}

  /** Sets a row to an operation, given by its ordinal, on two others. */
  public static void apply(double[] work, int lanes, int operator, int a, int b, int result) {
    for (int lane = 0; lane < lanes; lane++) {
      work[result * lanes + lane] =
          OPERATORS[operator].apply(work[a * lanes + lane], work[b * lanes + lane]);
    }
  }

  public static void sine(double[] work, int lanes, int angle, int result) {
    (lanes == 1 ? Narrow.SINE : Wide.SINE).run(work, work, angle, result, 0);
  }

  public static void cosine(double[] work, int lanes, int angle, int result) {
    (lanes == 1 ? Narrow.COSINE : Wide.COSINE).run(work, work, angle, result, 0);
  }

  private static final class Narrow {
    static final Kernel SINE = wave(1, DEGREE);
    static final Kernel COSINE = wave(1, DEGREE - 1);
  }

  private static final class Wide {
    static final Kernel SINE = wave(Lanes.widest(), DEGREE);
    static final Kernel COSINE = wave(Lanes.widest(), DEGREE - 1);
  }

  /** With x = kπ + r, (−1)ᵏ times the series in r whose last term has this degree. */
  private static Kernel wave(int lanes, int degree) {
    LaneCode code = new LaneCode(lanes);
    Value rounder = code.constant(ROUNDER).keep();
    Value rest = code.work.get(LaneCode.SHIFT).keep();
    Value turns = rest.times(code.constant(1 / Math.PI)).plus(rounder).minus(rounder).keep();
    for (double part : PI) {
      rest = rest.minus(turns.times(code.constant(part))).keep();
    }
    Value half = turns.times(code.constant(0.5)).keep();
    Value odd = half.plus(rounder).minus(rounder).minus(half).abs();
    Value square = rest.times(rest).keep();
    Value sum = code.constant(coefficient(degree));
    for (int k = degree - 2; k >= 0; k -= 2) {
      sum = sum.times(square).plus(code.constant(coefficient(k)));
    }
    Value sign = code.constant(1).minus(odd.times(code.constant(4)));
    code.work.set(LaneCode.OFFSET, sum.times(degree % 2 == 1 ? sign.times(rest) : sign));
    return code.finish();
  }

  private static double coefficient(int degree) {
    return degree < 2 ? 1 : -coefficient(degree - 2) / (degree * (degree - 1));
  }
}
