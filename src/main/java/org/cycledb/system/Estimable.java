package org.cycledb.system;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.formula.Interval;
import org.cycledb.support.Internal;

/**
 * A map that knows the fixed points at which its orbits linger, so that their effect can be summed.
 */
@Internal
public interface Estimable extends Observed {
  /**
   * The fixed points with their laminar runs; empty if there are none, or their law is not known.
   */
  List<Laminar> laminarPoints();

  /**
   * The symbols from left to right, if every branch is onto and nothing escapes; otherwise empty.
   */
  String ontoBranches();

  /**
   * A fixed point near which an orbit repeats one symbol.
   *
   * @param jump the translation of each step
   */
  record Laminar(char symbol, double place, double jump, List<Side> sides) {
    /** The greater of its sides' orders. */
    public double order() {
      return sides.stream().mapToDouble(Side::order).max().orElseThrow();
    }
  }

  /**
   * One side of such a point. A step takes the distance u from it to u + excess(u), and the excess
   * tends to coefficient·u^(1 + order).
   *
   * @param direction −1 for the left, 1 for the right, and 0 for both of a symmetric map
   * @param exits the distances at which a run has ended
   */
  record Side(
      int direction,
      double order,
      double coefficient,
      Interval exits,
      DoubleUnaryOperator excess,
      DoubleUnaryOperator excessSlope) {}
}
