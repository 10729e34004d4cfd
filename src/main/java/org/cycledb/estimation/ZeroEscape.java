package org.cycledb.estimation;

import java.util.Map;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/** For a closed system, follows the determinant's last two lengths to where nothing escapes. */
final class ZeroEscape {
  /**
   * Where only the counts show the grammar, the missing weight may be pruned by surprise, so this
   * share of the extrapolation stays in doubt however fast the steps fall.
   */
  private static final double UNSEEN = 0.4;

  private ZeroEscape() {}

  static Candidate extrapolate(TruncationSequence sums, CycleStatistics statistics) {
    Candidate candidate = sums.limits(Method.ZERO_ESCAPE, statistics.stableDimension());
    for (Map.Entry<Quantity, double[]> each : sums.values().entrySet()) {
      if (!each.getKey().equals(Quantity.DIMENSION_STABLE)) {
        double[] values = each.getValue();
        Uncertain limit = sums.bar().of(atZeroEscape(values, sums.escapeRates()));
        double unseen =
            sums.bar().finiteGrammar() && sums.input().map() == null
                ? UNSEEN * Math.abs(limit.value() - values[values.length - 1])
                : 0;
        candidate
            .values()
            .replace(each.getKey(), Uncertain.of(limit.value(), Math.max(limit.error(), unseen)));
      }
    }
    return candidate;
  }

  /** From each two successive values, where the line through them reaches an escape rate of 0. */
  private static double[] atZeroEscape(double[] values, double[] escapes) {
    double[] limits = new double[values.length];
    limits[0] = Double.NaN;
    for (int i = 1; i < limits.length; i++) {
      limits[i] =
          values[i] - escapes[i] * (values[i] - values[i - 1]) / (escapes[i] - escapes[i - 1]);
    }
    return limits;
  }
}
