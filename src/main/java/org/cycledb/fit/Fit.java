package org.cycledb.fit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.numerics.Vectors;
import org.cycledb.simulation.Bars;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;

/**
 * Weights that add up to 1, and under which the cycles' means of some features are a trajectory's,
 * by least squares: Pughe-Sanford and others, arXiv:2307.09626. The prior makes it a case of
 * kriging, which also says how far to trust it.
 */
public final class Fit {
  /**
   * Weights of the prior, as shares of the usual squared miss of one cycle: for most quantities,
   * and for one with jumps.
   */
  static final double SMOOTH = 1e-6;

  static final double ROUGH = 0.1;

  /** By cycle, its features less the trajectory's. */
  private final DMatrixRMaj misses;

  private final double[] target;
  private final double[][] stretches;
  private final double usual;
  private final DMatrixRMaj cost;
  private final double[] weights;
  private final double total;

  /** What takes the cycles' values of a quantity to their shares in its fit. */
  private final DMatrixRMaj shares;

  /**
   * @param features the means over each cycle
   * @param stretches the same over independent stretches of the trajectory
   */
  Fit(List<Cycle> cycles, double[][] features, double[][] stretches, double ridge) {
    this.stretches = stretches;
    int count = cycles.size();
    target =
        MathArrays.scale(
            1.0 / stretches.length, Stream.of(stretches).reduce(MathArrays::ebeAdd).orElseThrow());
    misses =
        new DMatrixRMaj(
            Stream.of(features)
                .map(row -> MathArrays.ebeSubtract(row, target))
                .toArray(double[][]::new));
    cost = CommonOps_DDRM.multTransB(misses, misses, null);
    double[] prior = prior(cycles);
    usual =
        IntStream.range(0, count).mapToDouble(p -> prior[p] * cost.get(p, p)).sum()
            + Double.MIN_NORMAL;
    IntStream.range(0, count).forEach(p -> cost.add(p, p, ridge * usual / count / prior[p]));
    shares = inverse(cost);
    DMatrixRMaj sums = CommonOps_DDRM.sumRows(shares, null);
    total = CommonOps_DDRM.elementSum(sums);
    weights = MathArrays.scale(1 / total, sums.data);
    CommonOps_DDRM.multAddTransB(-1 / total, sums, sums, shares);
  }

  /** In proportion to √(T/|Λ|), but never so small that a cycle is lost in rounding. */
  static double[] prior(List<Cycle> cycles) {
    double least = cycles.stream().mapToDouble(Cycle::logStability).min().orElseThrow();
    return MathArrays.normalizeArray(
        cycles.stream()
            .mapToDouble(
                cycle ->
                    Math.sqrt(time(cycle))
                        * Math.exp(Math.max(-20, (least - cycle.logStability()) / 2)))
            .toArray(),
        1);
  }

  /** A cycle's duration or, if a table gives none, its period. */
  public static double time(Cycle cycle) {
    return Double.isNaN(cycle.duration()) ? cycle.period() : cycle.duration();
  }

  static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse = matrix.createLike();
    if (!CommonOps_DDRM.invertSPD(matrix.copy(), inverse)) {
      throw new InputException(
          "its cycles' means are not all finite, so no weights can be fitted.");
    }
    return inverse;
  }

  public double[] weights() {
    return weights.clone();
  }

  /** The best weights of which none is negative, and at most so many are not 0. */
  public double[] sparse(int most) {
    return SparseWeights.of(cost, most);
  }

  /** How far some weights miss the features, as a share of how far one cycle usually does. */
  public double misfit(double[] chosen) {
    return Vectors.length(CommonOps_DDRM.multTransA(misses, column(chosen), null).data)
        / Math.sqrt(usual);
  }

  private static DMatrixRMaj column(double[] values) {
    return DMatrixRMaj.wrap(values.length, 1, values);
  }

  /** The fit of a quantity that has these means on the cycles. */
  Fitted of(double[] means) {
    return new Fitted(means);
  }

  /** A quantity as a constant plus multiples of the features. */
  final class Fitted {
    final double value;

    /** The standard error of the fit itself, from how well each cycle is foretold by the others. */
    final double scatter;

    private final double[] slopes;

    private Fitted(double[] means) {
      value = Vectors.dot(weights, means);
      DMatrixRMaj own = CommonOps_DDRM.mult(shares, column(means), null);
      slopes = CommonOps_DDRM.multTransA(misses, own, null).data;
      scatter =
          Math.sqrt(
              IntStream.range(0, means.length)
                      .mapToDouble(p -> own.data[p] * own.data[p] / shares.get(p, p))
                      .average()
                      .orElseThrow()
                  / total);
    }

    /** Its mean on a trajectory whose features have these means. */
    double on(double[] features) {
      return value + Vectors.dot(slopes, MathArrays.ebeSubtract(features, target));
    }

    /** The bar that the trajectory's own noise gives it. */
    double noise() {
      return Bars.mean(Stream.of(stretches).mapToDouble(this::on)).error();
    }
  }
}
