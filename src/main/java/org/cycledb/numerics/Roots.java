package org.cycledb.numerics;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BisectionSolver;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Zeros of functions of one variable, by Hipparchus's solvers. */
public final class Roots {
  private static final int MOST_EVALUATIONS = 5000;

  private Roots() {}

  /**
   * Where a rising function passes 0, by bisection, which takes steps and infinite values in its
   * stride. If it does not pass 0 in the interval, the nearer end.
   */
  public static double crossing(
      DoubleUnaryOperator rising, double low, double high, double tolerance) {
    if (!(high > low) || rising.applyAsDouble(low) >= 0) {
      return low;
    }
    // At the low end the function may have no value, as x/x has none at 0.
    UnivariateFunction side = x -> x == low || rising.applyAsDouble(x) < 0 ? -1 : 1;
    return side.value(high) < 0
        ? high
        : new BisectionSolver(tolerance).solve(MOST_EVALUATIONS, side, low, high);
  }

  /**
   * Where a smooth function, of opposite signs at the ends, passes 0: to rounding, by Brent's
   * method.
   */
  public static double smooth(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-16, Math.ulp(high - low), 0)
        .solve(MOST_EVALUATIONS, function::applyAsDouble, low, high);
  }
}
