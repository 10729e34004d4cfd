package org.cycledb.estimation;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.output.Uncertain;

/**
 * The error of the last of a sequence of truncations, from how the sequence has moved.
 *
 * <p>Missing shadowing terms add up like noise, which falls as the root of the cutoff. So each
 * earlier value's distance from the last is discounted by that, and the bar is a multiple of the
 * greatest. Two other laws take over where they show: a fast, steady fall, and a slow drift.
 *
 * @param step by how much ln(cutoff) rises from one value to the next
 * @param byStability whether the cutoffs are stabilities, and not lengths
 * @param finiteGrammar whether the counts show that no word is pruned by surprise
 * @param marginal whether a marginal cycle is known to leave a slow tail
 * @param margin the multiple
 */
record ErrorBar(
    double step, boolean byStability, boolean finiteGrammar, boolean marginal, double margin) {
  private static final int FEWEST_VALUES = 4;
  private static final double WINDOW = 3 * Math.log(10);

  /** The first values of a sequence say nothing of its end. */
  private static final double SHARE_OF_SEQUENCE = 0.6;

  private static final double ROUNDING = 1e-13;

  /** The last step counts for at least this share, as a missing cycle can make all of it false. */
  private static final double LAST_STEP = 0.4;

  private static final double FAST = 0.7;

  /**
   * Steps that fall by less than this ratio are those of an analytic map, whose ratios themselves
   * keep falling.
   */
  private static final double ANALYTIC = 0.15;

  private static final double ANALYTIC_MARGIN = 4;
  private static final double SLOWEST = 0.9;

  /** Where nothing escapes the escape rate checks the bars, so they can be a little narrower. */
  private static final double CLOSED_MARGIN = 3;

  private static final double OPEN_MARGIN = 4;
  private static final double COMPLETE_MARGIN = 1.5;

  static ErrorBar byLength(EstimateInput input, double step, boolean finiteGrammar) {
    return of(input, step, false, finiteGrammar);
  }

  static ErrorBar byStability(EstimateInput input) {
    ErrorBar bar = of(input, Math.log(10) / CompleteRange.RUNGS_PER_DECADE, true, false);
    // With no word pruned, every term that the cutoff parts from its shadow is a small one.
    boolean complete =
        !bar.marginal && input.map() != null && !input.map().ontoBranches().isEmpty();
    return complete ? new ErrorBar(bar.step, true, false, false, COMPLETE_MARGIN) : bar;
  }

  private static ErrorBar of(
      EstimateInput input, double step, boolean byStability, boolean finiteGrammar) {
    return new ErrorBar(
        step,
        byStability,
        finiteGrammar,
        !input.marginal().isEmpty(),
        input.closed() ? CLOSED_MARGIN : OPEN_MARGIN);
  }

  /** The same for a sequence that no escape rate checks. */
  ErrorBar unchecked() {
    return new ErrorBar(step, byStability, finiteGrammar, marginal, OPEN_MARGIN);
  }

  /** The same for other weights, which may bring a slow tail or suppress one. */
  ErrorBar tilted(boolean slowTail, boolean complete) {
    return new ErrorBar(
        step,
        byStability,
        finiteGrammar,
        slowTail,
        byStability && complete && !slowTail ? COMPLETE_MARGIN : OPEN_MARGIN);
  }

  /** The last value with its error, which is infinite if the sequence shows no limit. */
  Uncertain of(double[] values) {
    return of(values, false);
  }

  /**
   * The mean of a rough formula has steps that are small by chance, unless they fall to rounding.
   */
  Uncertain of(double[] values, boolean rough) {
    int last = values.length - 1;
    double value = values[last];
    double rounding = ROUNDING * (1 + Math.abs(value));
    double error = finiteGrammar ? fastFall(values, rounding) : Double.NaN;
    if (Double.isNaN(error) || (rough && error > 1e4 * rounding)) {
      error =
          values.length < FEWEST_VALUES
              ? Double.NaN
              : Math.max(scatter(values), drift(values, rounding));
    }
    return Uncertain.of(value, Double.isNaN(error) ? Double.POSITIVE_INFINITY : error + rounding);
  }

  private double scatter(double[] values) {
    int last = values.length - 1;
    double most = 0;
    for (int back = 1;
        back < FEWEST_VALUES
            || (back * step <= WINDOW && back <= SHARE_OF_SEQUENCE * values.length);
        back++) {
      double discount = Math.max(Math.exp(-back * step / 2), back == 1 ? LAST_STEP : 0);
      most = Math.max(most, Math.abs(values[last - back] - values[last]) * discount);
    }
    return margin * most;
  }

  /** The rest of a geometric series; NaN unless the steps, taken in pairs, fall like one. */
  private double fastFall(double[] values, double rounding) {
    if (values.length < 3) {
      return Double.NaN;
    }
    IntToDoubleFunction change =
        back ->
            back + 1 < values.length
                ? Math.abs(values[values.length - 1 - back] - values[values.length - 2 - back])
                : Double.NaN;
    IntToDoubleFunction pair =
        back -> Math.max(change.applyAsDouble(back), change.applyAsDouble(back + 1));
    double last = change.applyAsDouble(0);
    double previous = change.applyAsDouble(1);
    double ratio = Math.sqrt(pair.applyAsDouble(0) / pair.applyAsDouble(2));
    if (last < rounding / 10 && previous < 1000 * rounding) {
      return last;
    }
    if (ratio < ANALYTIC) {
      // The next step, at the last ratio. Half the earlier ratio stands in if the last step is
      // small by chance.
      double sure = Math.max(last, previous * ratio / 2);
      return ANALYTIC_MARGIN * sure * Math.min(1, sure / previous);
    }
    if (pair.applyAsDouble(0) < 100 * rounding) {
      return 2 * pair.applyAsDouble(0);
    }
    double before = Math.sqrt(pair.applyAsDouble(2) / pair.applyAsDouble(4)) / 2;
    ratio = before > ratio ? before : ratio;
    return ratio < FAST
        ? margin * Math.max(last, ratio * previous) * Math.max(ratio / (1 - ratio), 0.3)
        : Double.NaN;
  }

  /**
   * What is left of a power law, by Aitken's process on the values at a quarter, half and all of
   * the sequence. It is 0 unless there is a marginal cycle, or the values keep moving one way.
   */
  private double drift(double[] values, double rounding) {
    int last = values.length - 1;
    // The rungs of stability are already geometric, so there its last two quarters serve.
    boolean even = byStability && !marginal;
    int half = even ? last - last / 4 : last / 2;
    int quarter = even ? 2 * half - last : half / 2;
    double late = values[last] - values[half];
    double ratio = late / (values[half] - values[quarter]);
    boolean steady =
        last >= 8
            && IntStream.range(last / 4, last)
                .allMatch(i -> (values[i + 1] - values[i]) * late > 0);
    if (!(marginal || steady) || Math.abs(late) < 100 * rounding) {
      return 0;
    }
    // Unless the last steps are as large as such a law has them, the fall is a faster one.
    if (!marginal
        && Math.abs(values[last] - values[last - 1]) * (last - half) < Math.abs(late) / 3) {
      return 0;
    }
    ratio = ratio > 0.5 ? ratio : marginal ? 0.5 : Math.max(0, ratio);
    return ratio < SLOWEST || !steady
        ? 1.5 * Math.abs(late) * Math.min(ratio, SLOWEST) / (1 - Math.min(ratio, SLOWEST))
        : Double.NaN;
  }
}
