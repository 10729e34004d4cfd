package org.cycledb.system.flow;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * One return to the section, and how it changes with its start.
 *
 * @param slope the derivative of the return map, in units of each variable's range
 */
record Leg(double[] start, double[] end, DMatrixRMaj slope, double time) {
  /** A leg that was just integrated, with all that a cycle needs of it. */
  record Shot(Leg leg, Run run, DMatrixRMaj firstFrame) {}

  /** The return from a point; null if there is none. */
  static @Nullable Shot shoot(Equations equations, double[] start) {
    Flow flow = equations.flow;
    // Without the tangents, a leg that never returns is given up at less cost.
    if (flow.size > 3 && !flow.plain.from(start).toSection()) {
      return null;
    }
    Run run = equations.from(start);
    DMatrixRMaj firstFrame = run.frame.rows();
    if (!run.toSection()) {
      return null;
    }
    DMatrixRMaj carried = firstFrame;
    for (DMatrixRMaj factor : run.frame.factors()) {
      carried = CommonOps_DDRM.mult(factor, carried, null);
    }
    DMatrixRMaj slope = CommonOps_DDRM.multTransA(run.frame.rows(), carried, null);
    double[] end = run.point();
    if (flow.forcing == 0) {
      DMatrixRMaj velocity =
          DMatrixRMaj.wrap(
              flow.size, 1, MathArrays.ebeMultiply(flow.field.velocity(end), flow.weights));
      DMatrixRMaj normal =
          DMatrixRMaj.wrap(
              flow.size, 1, MathArrays.ebeDivide(flow.field.normal(end), flow.weights));
      double crossing = CommonOps_DDRM.dot(normal, velocity);
      // So slow a crossing is an equilibrium or a tangency.
      if (!(crossing * run.time > 1e-6 * Trajectory.norm(normal.data))) {
        return null;
      }
      CommonOps_DDRM.multAdd(
          -1 / crossing, velocity, CommonOps_DDRM.multTransA(normal, slope, null), slope);
    }
    return new Shot(new Leg(start, end, slope, run.time), run, firstFrame);
  }
}
