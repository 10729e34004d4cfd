package org.cycledb.system.flow;

import java.util.List;
import org.cycledb.formula.Formula;

/** An {@link Integrator} with the flow that it is for. */
final class Equations extends Integrator {
  final Flow flow;

  /** With no tangent vectors. */
  Equations(Flow flow, List<Formula> integrands) {
    this(flow, integrands, Tangents.free(0), true);
  }

  Equations(Flow flow, List<Formula> integrands, Tangents tangents, boolean bySeries) {
    super(flow.field, flow.weights, integrands, tangents, bySeries);
    this.flow = flow;
  }

  /** A trajectory from a point, at the time 0. */
  Run from(double[] point) {
    return new Run(this, point);
  }
}
