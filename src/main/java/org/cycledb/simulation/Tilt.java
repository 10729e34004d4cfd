package org.cycledb.simulation;

import java.util.function.IntToDoubleFunction;
import org.cycledb.output.Quantity;

/**
 * A weight exp(base + x·factor·slope) for each trajectory, where the base and the slope are two of
 * its sums. The weights of the survivors add up to the same at all times for one x: the escape rate
 * if the slope is the time, or a dimension if it is a stretch.
 *
 * @param base its place among the sums; −1 for none
 * @param guess the x with which the weights are taken. The result is moved from there to the root.
 */
record Tilt(Quantity root, int base, int slope, double factor, double guess) {
  static Tilt survival(double guess) {
    return new Tilt(Quantity.ESCAPE_RATE, -1, Sums.TIME, 1, guess);
  }

  /** With the x at which the mean of the weight's logarithm grows at the escape rate. */
  Tilt guessed(double escape, IntToDoubleFunction rates) {
    double x =
        (escape - (base < 0 ? 0 : rates.applyAsDouble(base)))
            / (factor * rates.applyAsDouble(slope));
    return new Tilt(root, base, slope, factor, Double.isFinite(x) ? x : 0);
  }
}
