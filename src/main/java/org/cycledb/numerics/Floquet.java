package org.cycledb.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.cycledb.cycle.Multiplier;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * The eigenvalues of a product of Jacobians, by orthogonal iteration round the cycle.
 *
 * <p>Multiplying the matrices out would lose the small eigenvalues in the rounding of the large.
 * Here only directions of like modulus, such as a complex pair, are ever multiplied together. The
 * method is that of Ding and Cvitanović, "Periodic eigendecomposition and its application to
 * Kuramoto-Sivashinsky system", arXiv:1406.4885.
 */
public final class Floquet {
  private static final int ROUNDS = 24;

  /** A multiplier whose logarithm is below this in size is marginal. */
  private static final double MARGINAL = 1e-8;

  private Floquet() {}

  /**
   * The non-marginal multipliers, largest first.
   *
   * @param reciprocal whether they are known to be Λ and 1/Λ
   */
  public static List<Multiplier> multipliers(List<DMatrixRMaj> jacobians, boolean reciprocal) {
    List<Multiplier> multipliers =
        jacobians.get(0).numRows == 2 ? ofPlane(jacobians, reciprocal) : null;
    multipliers = new ArrayList<>(multipliers == null ? byIteration(jacobians) : multipliers);
    multipliers.removeIf(multiplier -> Math.abs(multiplier.logModulus()) < MARGINAL);
    multipliers.sort(Comparator.comparingDouble(multiplier -> -multiplier.logModulus()));
    return multipliers;
  }

  /**
   * The product's trace gives the larger, and the steps' determinants give the smaller, which the
   * product would lose. Null unless the two are real and far enough apart for that.
   */
  private static @Nullable List<Multiplier> ofPlane(List<DMatrixRMaj> steps, boolean reciprocal) {
    double[] product = {1, 0, 0, 1};
    double logArea = 0;
    double logScale = 0;
    boolean negative = false;
    for (DMatrixRMaj step : steps) {
      double[] m = step.data;
      for (int column = 0; column < 2; column++) {
        double top = product[column];
        product[column] = m[0] * top + m[1] * product[column + 2];
        product[column + 2] = m[2] * top + m[3] * product[column + 2];
      }
      logArea += reciprocal ? 0 : Math.log(Math.abs(m[0] * m[3] - m[1] * m[2]));
      negative ^= m[0] * m[3] < m[1] * m[2];
      double size =
          Math.abs(product[0]) + Math.abs(product[1]) + Math.abs(product[2]) + Math.abs(product[3]);
      if (size > 1e100) {
        Arrays.setAll(product, i -> product[i] / size);
        logScale += Math.log(size);
      }
    }
    double half = (product[0] + product[3]) / 2;
    double discriminant =
        half * half - (negative && !reciprocal ? -1 : 1) * Math.exp(logArea - 2 * logScale);
    if (!(discriminant > (reciprocal ? 0 : 1e-6 * half * half) && Double.isFinite(logArea))) {
      return reciprocal ? List.of() : null;
    }
    double log = Math.log(Math.abs(half) + Math.sqrt(discriminant)) + logScale;
    return List.of(
        new Multiplier(log, half < 0 ? Math.PI : 0),
        new Multiplier(logArea - log, (half < 0) != (negative && !reciprocal) ? Math.PI : 0));
  }

  private static List<Multiplier> byIteration(List<DMatrixRMaj> jacobians) {
    int size = jacobians.get(0).numRows;
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(size, size);
    DMatrixRMaj frame = RandomMatrices_DDRM.orthogonal(size, size, new Random(1));
    DMatrixRMaj first = frame;
    List<DMatrixRMaj> triangles = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      first = frame;
      triangles.clear();
      for (DMatrixRMaj jacobian : jacobians) {
        // It reports a singular matrix as a failure, but decomposes it all the same.
        qr.decompose(CommonOps_DDRM.mult(jacobian, frame, null));
        frame = qr.getQ(null, false);
        triangles.add(qr.getR(null, false));
      }
    }
    // In the first frame the product is turn·Rₚ…R₁, and turn is block diagonal.
    DMatrixRMaj turn = CommonOps_DDRM.multTransA(first, frame, null);
    IntToDoubleFunction growth =
        i ->
            triangles.stream()
                .mapToDouble(triangle -> Math.log(Math.abs(triangle.get(i, i))))
                .sum();
    List<Multiplier> multipliers = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= size; to++) {
      if (to == size
          || CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.extract(turn, to, size, 0, to))
              < (growth.applyAsDouble(to - 1) - growth.applyAsDouble(to) > 5 ? 1e-7 : 1e-13)) {
        addBlock(turn, triangles, from, to, multipliers);
        from = to;
      }
    }
    return multipliers;
  }

  private static void addBlock(
      DMatrixRMaj turn,
      List<DMatrixRMaj> triangles,
      int from,
      int to,
      List<Multiplier> multipliers) {
    DMatrixRMaj product = CommonOps_DDRM.identity(to - from);
    double logScale = 0;
    for (DMatrixRMaj triangle : triangles) {
      product =
          CommonOps_DDRM.mult(CommonOps_DDRM.extract(triangle, from, to, from, to), product, null);
      double scale = Math.max(Double.MIN_NORMAL, CommonOps_DDRM.elementMaxAbs(product));
      CommonOps_DDRM.divide(product, scale);
      logScale += Math.log(scale);
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(to - from, false);
    if (!eigen.decompose(
        CommonOps_DDRM.mult(CommonOps_DDRM.extract(turn, from, to, from, to), product, null))) {
      throw new IllegalStateException(
          "the eigenvalues of a cycle's Jacobian did not converge: " + product);
    }
    for (int i = 0; i < eigen.getNumberOfEigenvalues(); i++) {
      Complex_F64 value = eigen.getEigenvalue(i);
      Multiplier scaled = Multiplier.of(value.real, value.imaginary);
      multipliers.add(new Multiplier(scaled.logModulus() + logScale, scaled.phase()));
    }
  }
}
