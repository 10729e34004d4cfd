package org.cycledb.system.flow;

import org.cycledb.formula.Taylor;

/** How closely series follow a flow. The order that costs least is about −ln(tolerance)/2. */
public enum Precision {
  /** For the first steps of Newton's method, with the series of a cycle but steps twice as long. */
  ROUGH(Taylor.ORDER, 1e-8, 12),

  /** For cycles. */
  ROUNDING(Taylor.ORDER, 1e-15, 12),

  /** For the averages of chaotic trajectories, whose scatter is far greater. */
  STATISTICAL(12, 1e-9, 5);

  final int order;
  final double tolerance;

  /** With fewer trajectories, a batch costs more than following each alone, to rounding. */
  final int fewestLanes;

  Precision(int order, double tolerance, int fewestLanes) {
    this.fewestLanes = fewestLanes;
    this.order = order;
    this.tolerance = tolerance;
  }
}
