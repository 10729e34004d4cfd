package org.cycledb.system.flow;

import org.cycledb.formula.Taylor;

/** How closely series follow a flow. The order that costs least is about −ln(tolerance)/2. */
public enum Precision {
  /**
   * For guesses, and the first steps of Newton's method. It needs tangent vectors, which keep the
   * steps short enough for a variable that has decayed below the tolerance.
   */
  ROUGH(12, 1e-6),
  /** For cycles. */
  ROUNDING(Taylor.ORDER, 1e-15),
  /** For the averages of chaotic trajectories, whose scatter is far greater. */
  STATISTICAL(12, 1e-9),
  /** Only to have Java compile the kernels. */
  REHEARSAL(6, 1);

  /** About the relative error of a rough return. */
  public static final double ROUGHNESS = 1e-6;

  final int order;
  final double tolerance;

  Precision(int order, double tolerance) {
    this.order = order;
    this.tolerance = tolerance;
  }
}
