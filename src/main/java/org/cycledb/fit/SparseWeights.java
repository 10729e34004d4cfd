package org.cycledb.fit;

import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;

/**
 * The weights that make wᵀMw least, add up to 1 and are not negative. They are in proportion to the
 * x that makes xᵀMx/2 − Σx least, which Lawson and Hanson's active set finds.
 */
final class SparseWeights {
  private final DMatrixRMaj cost;
  private final double[] shares;
  private final BitSet allowed = new BitSet();

  private SparseWeights(DMatrixRMaj cost) {
    this.cost = cost;
    shares = new double[cost.numRows];
    allowed.set(0, shares.length);
  }

  /** While more than so many are left, the one that is least missed is dropped. */
  static double[] of(DMatrixRMaj cost, int most) {
    SparseWeights solver = new SparseWeights(cost);
    solver.solve();
    for (int[] used = solver.used(); used.length > most; used = solver.used()) {
      DMatrixRMaj inverse = solver.inverse(used);
      int[] kept = used;
      int least =
          IntStream.range(0, kept.length)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      i -> solver.shares[kept[i]] * solver.shares[kept[i]] / inverse.get(i, i)))
              .orElseThrow();
      solver.allowed.clear();
      IntStream.of(kept).filter(p -> p != kept[least]).forEach(solver.allowed::set);
      solver.shares[kept[least]] = 0;
      solver.settle();
      solver.solve();
    }
    return MathArrays.normalizeArray(solver.shares, 1);
  }

  private int[] used() {
    return IntStream.range(0, shares.length).filter(p -> shares[p] > 0).toArray();
  }

  private DMatrixRMaj inverse(int[] used) {
    return Fit.inverse(CommonOps_DDRM.extract(cost, used, used.length, used, used.length, null));
  }

  private void solve() {
    for (int round = 0; round < 3 * shares.length; round++) {
      double[] pulls = Vectors.times(cost.data, shares);
      Integer best =
          allowed.stream()
              .filter(p -> shares[p] == 0)
              .boxed()
              .min(Comparator.comparingDouble(p -> pulls[p]))
              .orElse(null);
      if (best == null || pulls[best] > 1 - 1e-6) {
        return;
      }
      shares[best] = Double.MIN_NORMAL;
      settle();
    }
  }

  /**
   * Moves towards the best shares of those in use, and leaves out each that reaches 0 on the way.
   */
  private void settle() {
    for (double way = 0; way < 1; ) {
      int[] used = used();
      double[] best = CommonOps_DDRM.sumRows(inverse(used), null).data;
      int first = -1;
      way = 1;
      for (int i = 0; i < used.length; i++) {
        double reach = best[i] < 0 ? shares[used[i]] / (shares[used[i]] - best[i]) : 1;
        first = reach < way ? i : first;
        way = Math.min(way, reach);
      }
      for (int i = 0; i < used.length; i++) {
        shares[used[i]] =
            i == first ? 0 : Math.max(0, shares[used[i]] + way * (best[i] - shares[used[i]]));
      }
    }
  }
}
