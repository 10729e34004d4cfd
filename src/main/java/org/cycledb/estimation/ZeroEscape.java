package org.cycledb.estimation;

import java.util.Map;
import java.util.Optional;
import org.cycledb.output.Uncertain;

/**
 * For a closed system, follows the determinant's last two lengths to where nothing escapes.
 *
 * @param determinant which has made its estimate already
 */
record ZeroEscape(TruncationByLength determinant, CycleStatistics statistics)
    implements EstimationMethod {
  /**
   * Where only the counts show the grammar, the missing weight may be pruned by surprise, so this
   * share of the extrapolation stays in doubt however fast the steps fall.
   */
  private static final double UNSEEN = 0.4;

  @Override
  public Optional<Candidate> estimate() {
    return determinant.sequence().filter(sums -> sums.evidence().closed()).map(this::extrapolate);
  }

  private Candidate extrapolate(TruncationSequence sums) {
    Candidate candidate = sums.limits(Method.ZERO_ESCAPE, statistics.stableDimension());
    for (Map.Entry<String, double[]> each : sums.values().entrySet()) {
      if (!each.getKey().equals("dimension_stable")) {
        double[] values = each.getValue();
        Uncertain limit = sums.bar().of(atZeroEscape(values, sums.escapeRates()));
        double unseen =
            sums.bar().finiteGrammar() && sums.evidence().map() == null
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
