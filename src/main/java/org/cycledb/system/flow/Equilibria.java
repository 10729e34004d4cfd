package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.hipparchus.util.MathArrays;

/** The equilibria that a flow's motion comes near, by Newton's method from its slowest points. */
final class Equilibria {
  /** As a share of each range. In the Lorenz flow a few hundred turns come this near the origin. */
  private static final double NEAR = 0.12;

  private static final int STARTS = 20;
  private static final int MOST_STEPS = 30;

  private Equilibria() {}

  /** The greatest sum of the positive rates at any of them; 0 if there is none. */
  static double greatestStretch(Flow flow) {
    Set<double[]> slowest =
        new TreeSet<>(Comparator.comparingDouble(state -> flow.norm(flow.field.velocity(state))));
    flow.survey().paths.forEach(slowest::addAll);
    return slowest.stream()
        .limit(STARTS)
        .flatMap(state -> near(flow, state).stream())
        .mapToDouble(point -> stretch(jacobian(flow, point)))
        .max()
        .orElse(0);
  }

  private static Optional<double[]> near(Flow flow, double[] state) {
    double[] point = Arrays.copyOf(state, flow.size);
    for (int step = 0; step < MOST_STEPS && flow.distance(point, state) < 1; step++) {
      double[] velocity = flow.field.velocity(point);
      if (flow.norm(velocity) <= 1e-10 * flow.survey().speed) {
        return Optional.of(point).filter(found -> flow.distance(found, state) < NEAR);
      }
      DMatrixRMaj inverse = new DMatrixRMaj(flow.size, flow.size);
      CommonOps_DDRM.pinv(jacobian(flow, point), inverse);
      point =
          MathArrays.ebeSubtract(
              point, CommonOps_DDRM.mult(inverse, new DMatrixRMaj(velocity), null).data);
    }
    return Optional.empty();
  }

  private static DMatrixRMaj jacobian(Flow flow, double[] point) {
    return DMatrixRMaj.wrap(flow.size, flow.size, flow.field.jacobian(point));
  }

  private static double stretch(DMatrixRMaj jacobian) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(jacobian.numRows, false);
    return !eigen.decompose(jacobian)
        ? Double.POSITIVE_INFINITY
        : IntStream.range(0, jacobian.numRows)
            .mapToDouble(i -> Math.max(0, eigen.getEigenvalue(i).real))
            .sum();
  }
}
