package org.cycledb.estimation;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Expander;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/**
 * The expansions at rising cutoffs, and the limits to which they are seen to tend.
 *
 * @param values for each quantity, its value at each cutoff
 */
record TruncationSequence(
    EstimateInput input, ErrorBar bar, Expansion last, Map<Quantity, double[]> values) {

  /**
   * An escape rate may fall below 0 by this share of the exponent, for a system that hardly leaks.
   */
  private static final double GAIN = 0.1;

  /** Sums at each cutoff of a ladder. */
  static TruncationSequence of(EstimateInput input, Ladder ladder) {
    List<Expansion> sums =
        new Expander(ladder.function(), ladder.kernel(), input.outputs())
            .sequence(input.cycles(), ladder.cutoffs);
    return new TruncationSequence(input, ladder.bar, sums.get(sums.size() - 1), columns(sums));
  }

  /** For each quantity of the last of some sums, its value in each. */
  static Map<Quantity, double[]> columns(List<Expansion> sums) {
    List<Map<Quantity, Double>> rows = sums.stream().map(Expansion::averages).toList();
    Map<Quantity, double[]> values = new LinkedHashMap<>();
    for (Quantity quantity : rows.get(rows.size() - 1).keySet()) {
      values.put(
          quantity,
          rows.stream().mapToDouble(row -> row.getOrDefault(quantity, Double.NaN)).toArray());
    }
    return values;
  }

  double[] escapeRates() {
    return Objects.requireNonNull(values.get(Quantity.ESCAPE_RATE));
  }

  /** The last values with their errors, and with this stable dimension if that is the sharper. */
  Candidate limits(Method method, Uncertain stableDimension) {
    Uncertain escape = bar.of(escapeRates());
    // An escape rate that should be 0 shows by how much its own bar, and so each, is too narrow.
    double widening =
        input.closed() && Double.isFinite(escape.error())
            ? Math.max(1, 3 * Math.abs(escape.value()) / escape.error())
            : 1;
    // No repeller leaks faster than it stretches, or gains weight. Short of that range, the sums
    // were read at no true zero.
    if (!input.closed()
        && (escape.error() > last.lyapunov() || escape.value() < -GAIN * last.lyapunov())) {
      widening = Double.POSITIVE_INFINITY;
    }
    double factor = widening;
    Map<Quantity, Uncertain> limits = new LinkedHashMap<>();
    values.forEach(
        (quantity, sequence) -> {
          Uncertain limit = bar.of(sequence, input.rough().contains(quantity));
          limits.put(quantity, Uncertain.of(limit.value(), factor * limit.error()));
        });
    limits.computeIfPresent(
        Quantity.DIMENSION_STABLE,
        (quantity, own) -> stableDimension.error() < own.error() ? stableDimension : own);
    Set<Caveat> symptoms = EnumSet.noneOf(Caveat.class);
    symptoms.addAll(last.caveats());
    if (input.closed()) {
      limits.keySet().removeAll(List.of(Quantity.ESCAPE_RATE, Quantity.DIMENSION));
      if (Math.abs(escape.value()) > escape.error()) {
        symptoms.add(Caveat.SPURIOUS_ESCAPE);
      }
    }
    return new Candidate(method, last.cutoff(), limits, symptoms);
  }
}
