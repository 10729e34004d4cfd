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
    double[] escapes = sums.escapeRates();
    double escape = escapes[escapes.length - 1];
    boolean shared = Math.abs(escapes[escapes.length - 2]) < Math.abs(escape);
    for (Map.Entry<Quantity, double[]> each : sums.values().entrySet()) {
      if (!each.getKey().equals(Quantity.DIMENSION_STABLE)) {
        double[] values = each.getValue();
        double[] limits = atZeroEscape(values, escapes);
        Uncertain limit = sums.bar().of(limits, sums.input().rough().contains(each.getKey()));
        // The line leaves out terms in the square of the escape rate.
        double bend =
            sums.bar().margin()
                * Math.abs(
                    (limit.value() - values[values.length - 1]) * escape / sums.last().lyapunov());
        double unseen =
            sums.bar().finiteGrammar() && sums.input().map() == null
                ? UNSEEN * Math.abs(limit.value() - values[values.length - 1])
                : 0;
        candidate
            .values()
            .replace(
                each.getKey(),
                Uncertain.of(
                    limit.value(),
                    Math.max(
                        limit.error(),
                        Math.max(unseen, bend + (shared ? acrossTwo(limits, sums.bar()) : 0)))));
      }
    }
    return candidate;
  }

  /**
   * Two successive limits share a truncation, and agree whenever its escape rate happens to be near
   * 0. Every other one has none in common, so those must show as small an error.
   */
  private static double acrossTwo(double[] limits, ErrorBar bar) {
    int last = limits.length - 1;
    if (last < 5) {
      return 0;
    }
    double late = Math.abs(limits[last] - limits[last - 2]);
    double early = Math.abs(limits[last - 2] - limits[last - 4]);
    return late == 0 ? 0 : bar.margin() * late * Math.min(1, late / early);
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
