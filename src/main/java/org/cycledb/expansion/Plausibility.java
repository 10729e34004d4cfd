package org.cycledb.expansion;

import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.support.Text;

/** Flags the numbers of an expansion that cannot be the physical ones, and says why. */
record Plausibility(CycleColumns cycles, Consumer<String> notes) {
  private static final double ROUNDING = 1e-9;

  /**
   * Whether F has two zeros, real or not, that are one on the scale of the cycles' durations. They
   * are those of F + F′δ + F″δ²/2.
   */
  static boolean isDouble(double[] jet, double duration) {
    double reach = 1e-4 / duration * Math.abs(jet[Jet.TIME_SQUARED]);
    return Math.abs(jet[Jet.TIME]) < reach
        && Math.abs(jet[Jet.VALUE] * jet[Jet.TIME_SQUARED]) < reach * reach;
  }

  void judge(Expansion result) {
    if (result.escapeRate() < -ROUNDING) {
      flag(result, Caveat.NEGATIVE_ESCAPE, "its escape rate is negative");
    }
    if (result.lyapunov() <= 0
        || result.diffusion() < -1e-12
        || result.translations.stream().anyMatch(each -> each.diffusion() < -1e-12)) {
      flag(result, Caveat.OUT_OF_RANGE, "its D or Lyapunov exponent is negative");
    }
    if (DoubleStream.of(
            result.dimension() / cycles.expandingDirections(0), result.stableDimension())
        .anyMatch(value -> value < -ROUNDING || value > 1 + ROUNDING)) {
      flag(result, Caveat.OUT_OF_RANGE, "its dimension along one direction is not between 0 and 1");
    }
    int quantity = 0;
    for (Average component : result.translations) {
      judgeMean(result, "drift", component, quantity++);
    }
    for (Map.Entry<String, Average> observable : result.observables.entrySet()) {
      judgeMean(
          result, "mean of " + Text.quote(observable.getKey()), observable.getValue(), quantity++);
    }
  }

  /** No trajectory has a mean beyond those of all cycles. The first few most often show that. */
  private void judgeMean(Expansion result, String name, Average average, int quantity) {
    double mean = average.mean();
    boolean below = false;
    boolean above = false;
    for (int i = 0; i < cycles.size() && !(below && above) && !Double.isNaN(mean); i++) {
      double own = cycles.quantities().get(quantity).get(i) / cycles.durations().get(i);
      below |= own <= mean + ROUNDING * (1 + Math.abs(own));
      above |= own >= mean - ROUNDING * (1 + Math.abs(own));
    }
    if (below != above) {
      flag(result, Caveat.OUT_OF_RANGE, "its " + name + " lies beyond that of every cycle");
    }
  }

  private void flag(Expansion result, Caveat caveat, String reason) {
    result.flag(caveat);
    notes.accept(
        String.format(
            "the expansion has not converged at %s: %s. Raise the cutoff, or estimate the limit.",
            result.cutoff().describe(), reason));
  }
}
