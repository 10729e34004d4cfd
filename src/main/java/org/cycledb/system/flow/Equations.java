package org.cycledb.system.flow;

import java.util.List;
import org.cycledb.formula.Formula;

/** An {@link Integrator} with the flow that it is for. */
final class Equations extends Integrator {
  final Flow flow;

  Equations(Flow flow, List<Formula> integrands, int vectors, boolean bySeries) {
    super(flow.field, flow.weights, integrands, vectors, bySeries, Precision.ROUNDING);
    this.flow = flow;
  }

  /** A trajectory from a point, at the time 0. */
  Run from(double[] point) {
    return new Run(this, point);
  }
}
