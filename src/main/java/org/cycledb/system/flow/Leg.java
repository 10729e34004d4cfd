package org.cycledb.system.flow;

import java.util.Arrays;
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
  /** Two legs show the bend for this many times the distance between them. */
  private static final double FURTHEST = 1000;

  private static final double VERY_NEAR = 1e-4;

  /** A leg that was just integrated, with all that a cycle needs of it. */
  record Shot(Leg leg, Run run, DMatrixRMaj firstFrame) {}

  /**
   * What the return from a point nearby should be, to second order. The slope of another leg nearby
   * shows how the return map bends in that leg's direction.
   */
  Leg shifted(Flow flow, double[] point, Leg other) {
    DMatrixRMaj shift = offset(flow, point);
    DMatrixRMaj apart = offset(flow, other.start);
    double share = CommonOps_DDRM.dot(shift, apart) / CommonOps_DDRM.dot(apart, apart);
    DMatrixRMaj bend = CommonOps_DDRM.subtract(other.slope, slope, null);
    CommonOps_DDRM.scale(share, bend);
    DMatrixRMaj bent = CommonOps_DDRM.add(slope, bend, null);
    DMatrixRMaj moved = CommonOps_DDRM.mult(bent, shift, null);
    CommonOps_DDRM.multAdd(-share / 2, bend, apart, moved);
    double[] reached = MathArrays.ebeAdd(end, MathArrays.ebeDivide(moved.data, flow.weights));
    return Math.abs(share) < FURTHEST ? new Leg(point, reached, bent, time) : this;
  }

  /** The true return from a point very near, with this leg's slope. */
  Leg from(Flow flow, double[] point) {
    if (!(flow.distance(point, start) < VERY_NEAR)) {
      return this;
    }
    Run run = flow.plain.from(point);
    return run.toSection() ? new Leg(point, run.point(), slope, run.time) : this;
  }

  private DMatrixRMaj offset(Flow flow, double[] point) {
    DMatrixRMaj offset = new DMatrixRMaj(flow.size, 1);
    Arrays.setAll(
        offset.data, i -> flow.circles.difference(i, point[i], start[i]) * flow.weights[i]);
    return offset;
  }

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
