package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.numerics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A trajectory with its tangent vectors, and with the triangular matrices that straightening takes
 * out of them. If they are fewer than the variables they are kept across the flow, which projects
 * its marginal direction out. All matrices here are in units of each variable's range.
 */
final class SlopedRun extends Run {
  /**
   * Steps are multiplied together until some direction has grown or shrunk by this, so none is lost
   * in rounding.
   */
  private static final double SPREAD = 200;

  private final Flow flow;
  private final TangentFrames frames;
  private final int size;
  private final double spread;

  /** The vectors at the start, as rows, and then the triangles that are complete. */
  private final List<DMatrixRMaj> factors = new ArrayList<>();

  /** With whether its contracting directions are to keep their digits. */
  SlopedRun(Equations equations, double[] point, boolean contracting) {
    super(equations, point);
    spread = contracting ? SPREAD : 1e100;

    flow = equations.flow;
    frames = Objects.requireNonNull(equations.frames);
    size = flow.size;
    DMatrixRMaj rows = CommonOps_DDRM.identity(size);
    for (double[] direction : flow.survey().offLevel) {
      rows = across(rows, direction);
    }
    rows = flow.autonomous() ? across(rows, flow.field.velocity(state)) : rows;
    for (int i = 0; i < rows.data.length; i++) {
      state[frames.first + i] = rows.data[i] / flow.weights[i % size];
    }
    frames.restart(state);
    factors.add(rows);
  }

  /**
   * One row fewer, all at right angles to a direction, by Householder's reflection of that on to
   * the first.
   */
  private DMatrixRMaj across(DMatrixRMaj rows, double[] direction) {
    double[] along = new double[rows.numRows];
    for (int row = 0; row < along.length; row++) {
      for (int j = 0; j < size; j++) {
        along[row] += rows.data[row * size + j] * direction[j] * flow.weights[j];
      }
    }
    double length = Math.copySign(Vectors.length(along), along[0]);
    DMatrixRMaj fewer = new DMatrixRMaj(along.length - 1, size);
    for (int j = 0; j < size; j++) {
      double mirror = length * rows.data[j];
      for (int row = 0; row < along.length; row++) {
        mirror += along[row] * rows.data[row * size + j];
      }
      for (int row = 1; row < along.length; row++) {
        fewer.data[(row - 1) * size + j] =
            rows.data[row * size + j] - along[row] / length * mirror / (along[0] + length);
      }
    }
    return fewer;
  }

  @Override
  public boolean goesOn(Block states, int lane) {
    double[] triangle = frames.takeTriangle(states, lane, spread);
    if (triangle != null) {
      factors.add(DMatrixRMaj.wrap(frames.vectors, frames.vectors, triangle));
    }
    return super.goesOn(states, lane);
  }

  /**
   * The factors of the Jacobian, in order of time. The first leads into the frame, and the last out
   * of it.
   */
  List<DMatrixRMaj> factors() {
    List<DMatrixRMaj> all = new ArrayList<>(factors);
    all.add(
        DMatrixRMaj.wrap(
            frames.vectors,
            frames.vectors,
            Arrays.copyOfRange(state, frames.growth, frames.length)));
    DMatrixRMaj columns = new DMatrixRMaj(size, frames.vectors);
    for (int vector = 0; vector < frames.vectors; vector++) {
      for (int i = 0; i < size; i++) {
        columns.data[i * frames.vectors + vector] =
            state[frames.first + vector * size + i] * flow.weights[i];
      }
    }
    all.add(columns);
    return all;
  }

  /** The product of those, row by row, in the variables' own units. */
  double[] slope(List<DMatrixRMaj> all) {
    DMatrixRMaj product = all.get(0);
    for (DMatrixRMaj then : all.subList(1, all.size())) {
      product = CommonOps_DDRM.mult(then, product, null);
    }
    double[] slope = product.data;
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        slope[row * size + column] *= flow.weights[column] / flow.weights[row];
      }
    }
    return slope;
  }
}
