package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Symbols;
import org.cycledb.system.Disks;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Legs that close, with what was measured along them.
 *
 * @param trace Λ + 1/Λ
 * @param sums the duration, and then the observables of the flow's layout
 */
record ClosedOrbit(List<Leg> legs, double trace, double[] sums) {
  /** A trace within this of ±2 is that of a marginal cycle. */
  private static final double MARGINAL = 1e-8;

  /**
   * Follows a cycle once round; null if a leg does not return.
   *
   * @param near legs from points close to these, which show the unstable direction
   */
  static @Nullable ClosedOrbit measure(
      HamiltonianFlow flow, List<double[]> points, List<Leg> near, boolean bySeries) {
    EnergyShell shell = flow.shell;
    ReturnMap map = flow.returns.measuring(bySeries);
    boolean transverse = !flow.transverse.isEmpty();
    Windings windings = new Windings(shell, map.integrator, transverse);
    double[] solutions = transverse ? new double[] {1, 0, 0, 1} : new double[0];
    double[] direction = along(unstable(product(shell, near)), near.get(0).tangents());
    double[] sums = new double[1 + flow.layout().observables().size()];
    int action = 1 + flow.storedObservables().size();
    List<Leg> legs = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      double[][] tangents = flow.section.tangents(points.get(i));
      double[] parts = {shell.dot(direction, tangents[0]), shell.dot(direction, tangents[1])};
      windings.unstable = MathArrays.scale(1 / Vectors.greatest(parts), parts);
      double[] next = points.get((i + 1) % points.size());
      Leg leg = map.from(points.get(i), solutions, end -> shell.distance(end, next), windings);
      if (leg == null) {
        return null;
      }
      legs.add(leg);
      direction = along(windings.unstable, leg.images());
      solutions = Arrays.copyOfRange(leg.sums(), action + 1, leg.sums().length);
      for (int sum = 0; sum <= action; sum++) {
        sums[sum] += leg.sums()[sum];
      }
    }
    sums[action + 1] =
        Math.rint(windings.planeTurn / Math.PI) + flow.maslovPerCrossing * points.size();
    if (transverse) {
      sums[action + 2] = windings.windingNumber(solutions[0] + solutions[3]);
    }
    return new ClosedOrbit(legs, CommonOps_DDRM.trace(product(shell, legs)), sums);
  }

  private static double[] along(double[] parts, double[][] vectors) {
    return Vectors.sum(MathArrays.scale(parts[0], vectors[0]), parts[1], vectors[1]);
  }

  static DMatrixRMaj product(EnergyShell shell, List<Leg> legs) {
    DMatrixRMaj product = CommonOps_DDRM.identity(2);
    for (DMatrixRMaj jacobian : Shooting.jacobians(shell, legs)) {
      product = CommonOps_DDRM.mult(jacobian, product, null);
    }
    return product;
  }

  /** The greater multiplier that a trace gives; ±1 if there is no real one. */
  static double stability(double trace) {
    double half = Math.max(1, Math.abs(trace) / 2);
    return Math.copySign(half + Math.sqrt(half - 1) * Math.sqrt(half + 1), trace);
  }

  private static double[] unstable(DMatrixRMaj matrix) {
    double multiplier = stability(CommonOps_DDRM.trace(matrix));
    double[] first = {matrix.get(1), multiplier - matrix.get(0)};
    double[] second = {multiplier - matrix.get(3), matrix.get(2)};
    double[] better = Vectors.greatest(first) > Vectors.greatest(second) ? first : second;
    return Vectors.greatest(better) > 0 ? better : new double[] {1, 0};
  }

  boolean isUnstable() {
    return Math.abs(trace) > 2 + MARGINAL;
  }

  List<double[]> points() {
    return legs.stream().map(Leg::start).toList();
  }

  /** As it is stored, if it is unstable. */
  Cycle cycle(@Nullable Symbols symbols) {
    double residual = 0;
    for (int i = 0; i < legs.size(); i++) {
      double[] miss =
          MathArrays.ebeSubtract(legs.get(i).end(), legs.get((i + 1) % legs.size()).start());
      residual = Math.max(residual, Vectors.greatest(miss));
    }
    return Cycle.builder()
        .symbols(symbols)
        .period(legs.size())
        .duration(sums[0])
        .multipliers(Disks.reciprocal(Math.log(Math.abs(stability(trace))), trace < 0))
        .observables(Arrays.copyOfRange(sums, 1, sums.length))
        .point(legs.get(0).start())
        .residual(residual)
        .build();
  }

  /** As it is remembered, if it is not. It is the centre of an island, and attracts nothing. */
  Excluded excluded(String word) {
    return Excluded.of(false, word, legs.size(), new double[0], legs.get(0).start());
  }
}
