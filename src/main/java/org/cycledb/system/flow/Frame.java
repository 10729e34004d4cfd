package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A trajectory's tangent vectors, made orthonormal after each step, with the triangular matrices
 * that this takes out of them. If they are one fewer than the variables they are kept across the
 * flow, which projects its marginal direction out.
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

  private final Field field;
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
    field = equations.flow.field;
    first = equations.firstTangent;
    size = equations.flow.size;
    vectors = equations.vectors;
    triangle = new double[vectors * vectors];
    forgotten = new double[vectors];
    open = CommonOps_DDRM.identity(vectors);
    if (vectors == size - 1) {
      across(field.velocity(state));
    } else {
      set(CommonOps_DDRM.identity(vectors));
    }
  }

  /** From Householder's reflection of a vector on to the first axis. */
  private void across(double[] vector) {
    double square = dot(vector, 0, vector, 0);
    double length = Math.copySign(Math.sqrt(square), vector[0]);
    for (int column = 1; column < size; column++) {
      for (int row = 0; row < size; row++) {
        state[first + (column - 1) * size + row] =
            (row == column ? 1 : 0)
                - (vector[row] + (row == 0 ? length : 0))
                    * vector[column]
                    / (square + length * vector[0]);
      }
    }
  }

  /** Takes the rows of an orthogonal matrix as the vectors. */
  void set(DMatrixRMaj rows) {
    System.arraycopy(rows.data, 0, state, first, vectors * size);
  }

  /** The vectors, as rows. */
  DMatrixRMaj rows() {
    return DMatrixRMaj.wrap(vectors, size, Arrays.copyOfRange(state, first, state.length));
  }

  /** By the modified method of Gram and Schmidt. */
  void straighten() {
    double[] velocity = vectors == size - 1 ? field.velocity(state) : null;
    for (int i = 0; i < vectors; i++) {
      int at = first + i * size;
      if (velocity != null) {
        subtract(at, dot(velocity, 0, state, at) / dot(velocity, 0, velocity, 0), velocity, 0);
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
      sum += one[oneAt + k] * other[otherAt + k];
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
