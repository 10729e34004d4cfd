package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;

/**
 * A trajectory's tangent vectors, made orthonormal after each step, with the triangular matrices
 * that this takes out of them. If they are fewer than the variables they are kept across the flow,
 * which projects its marginal direction out.
 */
final class Frame {
  /**
   * Steps are multiplied together until some direction has grown or shrunk by this, so none is lost
   * in rounding.
   */
  private static final double SPREAD = 50;

  /**
   * The Jacobian from the first frame to the present one is the product of these and the open
   * factor.
   */
  private final List<DMatrixRMaj> factors = new ArrayList<>();

  private final Flow flow;
  private final double[] weights;
  private final double[] state;
  private final int first;
  private final int size;
  private final int vectors;
  private final double[] triangle;
  private final double[] forgotten;
  private DMatrixRMaj open;

  /** Puts the first vectors into a state. */
  Frame(Equations equations, double[] state) {
    this.state = state;
    flow = equations.flow;
    weights = flow.weights;
    first = equations.firstTangent;
    size = equations.flow.size;
    vectors = equations.vectors;
    triangle = new double[vectors * vectors];
    forgotten = new double[vectors];
    open = CommonOps_DDRM.identity(vectors);
    DMatrixRMaj rows = CommonOps_DDRM.identity(vectors == 0 ? 0 : size);
    for (double[] direction : excluded()) {
      rows = across(rows, MathArrays.ebeMultiply(direction, weights));
    }
    set(rows);
  }

  /**
   * The directions that the vectors are kept clear of, at right angles to each other: that of the
   * flow, and those off the level of each conserved quantity.
   */
  private List<double[]> excluded() {
    if (vectors == 0 || vectors == size) {
      return List.of();
    }
    List<double[]> offLevel = flow.survey().offLevel;
    if (!flow.autonomous() || offLevel.isEmpty()) {
      return flow.autonomous() ? List.of(flow.field.velocity(state)) : offLevel;
    }
    return Stream.concat(offLevel.stream(), Stream.of(flow.field.velocity(state))).toList();
  }

  /**
   * One row fewer, all at right angles to a direction, by Householder's reflection of that on to
   * the first.
   */
  private static DMatrixRMaj across(DMatrixRMaj rows, double[] direction) {
    double[] along =
        CommonOps_DDRM.mult(rows, DMatrixRMaj.wrap(direction.length, 1, direction), null).data;
    double length = Math.copySign(MathArrays.safeNorm(along), along[0]);
    Arrays.setAll(along, i -> along[i] / length + (i == 0 ? 1 : 0));
    DMatrixRMaj reflection = new DMatrixRMaj(along.length - 1, along.length);
    for (int i = 0; i < reflection.data.length; i++) {
      int row = 1 + i / along.length;
      int column = i % along.length;
      reflection.data[i] = (row == column ? 1 : 0) - along[row] * along[column] / along[0];
    }
    return CommonOps_DDRM.mult(reflection, rows, null);
  }

  /**
   * Takes orthonormal rows as the vectors. Like all matrices here, they are in units of each
   * variable's range.
   */
  void set(DMatrixRMaj rows) {
    for (int i = 0; i < vectors * size; i++) {
      state[first + i] = rows.data[i] / weights[i % size];
    }
  }

  /** The vectors, as rows. */
  DMatrixRMaj rows() {
    DMatrixRMaj rows = new DMatrixRMaj(vectors, size);
    Arrays.setAll(rows.data, i -> state[first + i] * weights[i % size]);
    return rows;
  }

  /** By the modified method of Gram and Schmidt. */
  void straighten() {
    if (vectors == 0) {
      return;
    }
    List<double[]> excluded = excluded();
    for (int i = 0; i < vectors; i++) {
      int at = first + i * size;
      for (double[] direction : excluded) {
        subtract(at, dot(direction, 0, state, at) / dot(direction, 0, direction, 0), direction, 0);
      }
      for (int j = 0; j < i; j++) {
        triangle[j * vectors + i] = dot(state, first + j * size, state, at);
        subtract(at, triangle[j * vectors + i], state, first + j * size);
      }
      double length = Math.sqrt(dot(state, at, state, at));
      triangle[i * vectors + i] = length;
      for (int k = 0; k < size; k++) {
        state[at + k] *= 1 / length;
      }
    }
    double[] product = open.data;
    boolean wide = false;
    for (int row = 0; row < vectors; row++) {
      for (int column = row; column < vectors; column++) {
        double sum = 0;
        for (int k = row; k <= column; k++) {
          sum += triangle[row * vectors + k] * product[k * vectors + column];
        }
        product[row * vectors + column] = sum;
        wide |= Math.abs(sum) > SPREAD || (row == column && sum < 1 / SPREAD);
      }
    }
    if (wide) {
      factors.add(open);
      open = CommonOps_DDRM.identity(vectors);
    }
  }

  private double dot(double[] one, int oneAt, double[] other, int otherAt) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += one[oneAt + k] * weights[k] * (other[otherAt + k] * weights[k]);
    }
    return sum;
  }

  private void subtract(int at, double share, double[] other, int otherAt) {
    for (int k = 0; k < size; k++) {
      state[at + k] -= share * other[otherAt + k];
    }
  }

  /** The factors of the Jacobian, in order of time. */
  List<DMatrixRMaj> factors() {
    List<DMatrixRMaj> all = new ArrayList<>(factors);
    all.add(open);
    return all;
  }

  /** Keeps only what {@link #stretch} needs of the factors so far. */
  void forget() {
    for (DMatrixRMaj factor : factors) {
      Arrays.setAll(forgotten, i -> forgotten[i] + Math.log(factor.get(i, i)));
    }
    factors.clear();
  }

  /** Forgets all growth so far. */
  void restart() {
    factors.clear();
    Arrays.fill(forgotten, 0);
    open = CommonOps_DDRM.identity(vectors);
  }

  /** The logarithm of how much a direction has grown. */
  double stretch(int direction) {
    forget();
    return forgotten[direction] + Math.log(open.get(direction, direction));
  }
}
