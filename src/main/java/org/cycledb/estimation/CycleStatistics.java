package org.cycledb.estimation;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Quantities;
import org.cycledb.numerics.Roots;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;
import org.jspecify.annotations.Nullable;

/** What the cycles of each length show without any expansion. */
final class CycleStatistics {
  private final EstimateInput input;
  private final CycleColumns cycles;
  private @Nullable Uncertain stableDimension;

  CycleStatistics(EstimateInput input) {
    this.input = input;
    cycles = input.cycles();
  }

  /** The rule for the error of a sequence by length. */
  ErrorBar barByLength() {
    return ErrorBar.byLength(input, stretchPerSymbol(), hasFiniteGrammar());
  }

  /** The limit of the stable dimension by the traces; none unless it is wanted and they give it. */
  Uncertain stableDimension() {
    if (stableDimension == null) {
      int period = input.range().period();
      boolean applies =
          input.outputs().dimension()
              && cycles.isPlanar()
              && period > 1
              && cycles.count(Bounds.ofPeriod(period)) > 0;
      stableDimension =
          applies ? barByLength().unchecked().of(stableDimensionsByTrace()) : Uncertain.NONE;
    }
    return stableDimension;
  }

  /**
   * For each length, the d at which |contracting multiplier|ᵈ sums to 1 over the periodic points.
   * Where a few short cycles are pruned this forgets them sooner than an expansion does. See
   * Viswanath, doi:10.1016/j.physd.2003.10.006.
   */
  private double[] stableDimensionsByTrace() {
    NumberColumn logs = Quantities.logMultipliers(cycles, 1, 1);
    return IntStream.rangeClosed(1, input.range().period())
        .mapToDouble(length -> stableDimension(length, logs))
        .toArray();
  }

  private double stableDimension(int length, NumberColumn logs) {
    int[] dividing =
        IntStream.range(0, cycles.size())
            .filter(i -> cycles.period(i) > 0 && length % cycles.period(i) == 0)
            .toArray();
    DoubleUnaryOperator trace =
        d ->
            IntStream.of(dividing)
                .mapToDouble(
                    i -> cycles.period(i) * Math.exp(d * logs.get(i) * length / cycles.period(i)))
                .sum();
    return Roots.crossing(d -> 1 - trace.applyAsDouble(d), 0, 2, 1e-15);
  }

  /** The mean of ln|Λ| for each symbol, by which a length is as good as a stability. */
  private double stretchPerSymbol() {
    double stretch = 0;
    double symbols = 0;
    for (int i = 0; i < cycles.size(); i++) {
      double weight = Math.exp(cycles.logStability(0) - cycles.logStability(i));
      stretch += weight * cycles.logStability(i);
      symbols += weight * cycles.period(i);
    }
    return stretch / symbols;
  }

  /**
   * Whether the topological zeta function, which the counts alone give, is a polynomial well within
   * the reach. Otherwise a run of small terms may be chance, and a large one may follow.
   */
  private boolean hasFiniteGrammar() {
    int order = input.range().period();
    Estimable map = input.map();
    if (map != null && map.unresolved(Bounds.ofPeriod(Math.max(1, order))) > 0) {
      return false;
    }
    double[] points = new double[order + 1];
    for (int i = 0; i < cycles.size(); i++) {
      for (int length = cycles.period(i); length <= order; length += cycles.period(i)) {
        points[length] += cycles.period(i);
      }
    }
    double[] coefficients = new double[order + 1];
    coefficients[0] = 1;
    for (int n = 1; n <= order; n++) {
      for (int j = 1; j <= n; j++) {
        coefficients[n] -= points[j] * coefficients[n - j];
      }
      coefficients[n] = Math.rint(coefficients[n] / n);
    }
    // A fixed point that is missing divides the polynomial by 1 − z: one of infinite slope, or a
    // flow's equilibria.
    boolean steep = map != null && !map.laminarPoints().isEmpty();
    boolean flow = map == null && input.closed() && cycles.durations().get(0) != cycles.period(0);
    int missing = !input.marginal().isEmpty() ? 0 : steep ? 1 : flow && order >= 8 ? 2 : 0;
    for (int factor = 0; factor < missing && coefficients[order] != 0; factor++) {
      for (int n = order; n > 0; n--) {
        coefficients[n] -= coefficients[n - 1];
      }
    }
    return order >= 3
        && IntStream.rangeClosed(Math.min(order / 2 + 1, order - 1), order)
            .allMatch(n -> coefficients[n] == 0);
  }
}
