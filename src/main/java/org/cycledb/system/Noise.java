package org.cycledb.system;

import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/**
 * The noise that keeps an orbit of doubles typical. Without it a slope of 2 shifts every digit out
 * within 53 steps, and with too little the formula's own rounding chooses the new ones.
 */
public final class Noise {
  /** Far enough above the rounding that no trace of its grid is left. */
  private static final double MARGIN = 128;

  private static final double MOST = 1e-5;

  private Noise() {}

  /**
   * The width of uniform noise, for values of about this size from a formula with this rounding.
   */
  public static double width(double rounding, double size) {
    double width = MARGIN * Math.max(rounding, Math.ulp(size));
    if (!(width <= MOST * size)) {
      throw new InputException(
          "a formula of the map loses too many digits to be iterated: rounding moves its value by "
              + Numbers.rounded(rounding, 2)
              + ". Write it without the large terms that cancel.");
    }
    // A power of 2 is a whole number of steps of any grid that rounding makes.
    return Math.scalb(1.0, Math.getExponent(width));
  }
}
