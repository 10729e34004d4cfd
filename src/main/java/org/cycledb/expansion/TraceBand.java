package org.cycledb.expansion;

import java.util.List;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;

/**
 * The means that the trace formula gives from the orbits just below a stability bound, where
 * nothing escapes.
 *
 * <p>Over all cycles and their repeats, Σ A/|Λ|^z has a simple pole at z = 1, whose residue is the
 * mean of A over that of ln|Λ|. A band of stabilities picks the residue out. It forms no products,
 * so a weakly unstable cycle, which upsets the zeta function at every cutoff, hardly counts. The
 * second moments have a double pole, so they give no diffusion.
 */
public final class TraceBand {
  /** ∫(1 − x⁴)dx, from 0 to 1. */
  private static final double AREA = 0.8;

  private TraceBand() {}

  /**
   * An orbit whose |Λ| is x times the bound weighs 1 − x⁴. The result's zeta is how far the sum of
   * ln|Λ| misses its residue of 1. The cycles must be sorted.
   */
  public static List<Expansion> means(CycleColumns cycles, List<Bounds> cutoffs, Outputs outputs) {
    Quantities quantities = new Quantities(cycles, outputs);
    return cutoffs.stream().map(cutoff -> means(cycles, cutoff, quantities)).toList();
  }

  private static Expansion means(CycleColumns cycles, Bounds cutoff, Quantities quantities) {
    double limit = cutoff.logLimit();
    double[] jet = new double[Jet.width(quantities.columns.length)];
    for (int i = 0, count = cycles.countUpTo(limit); i < count; i++) {
      double log = cycles.logStability(i);
      double repeats = Math.floor(limit / log);
      double weight =
          repeats
              - Math.exp(4 * (repeats * log - limit))
                  * (repeats > 1 ? Math.expm1(-4 * repeats * log) / Math.expm1(-4 * log) : 1);
      jet[Jet.TIME] += weight * cycles.durations().get(i);
      for (int which = 0; which < quantities.columns.length; which++) {
        double amount = quantities.columns[which].get(i);
        jet[Jet.offset(which)] += weight * amount;
        jet[Jet.offset(which) + 1] += weight * amount * amount;
      }
    }
    Expansion result =
        new Expansion(cutoff, true, 0, jet[Jet.offset(0)] / cutoff.maxStability() / AREA - 1);
    quantities.read(jet, result);
    return result;
  }
}
