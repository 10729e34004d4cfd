package org.cycledb.estimation;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expander;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.Kernel;
import org.cycledb.output.Uncertain;

/**
 * The expansions at rising cutoffs, and the limits to which they are seen to tend.
 *
 * @param values for each quantity, its value at each cutoff
 */
record TruncationSequence(
    Evidence evidence, ErrorBar bar, Expansion last, Map<String, double[]> values) {
  private static final String ESCAPE = "escape_rate";

  /**
   * An escape rate may fall below 0 by this share of the exponent, for a system that hardly leaks.
   */
  private static final double GAIN = 0.1;

  /** Sums at each cutoff; empty if they are too few, or admit no cycle. */
  static Optional<TruncationSequence> of(
      Evidence evidence,
      CycleFunction function,
      Kernel kernel,
      List<Bounds> cutoffs,
      Supplier<ErrorBar> bar) {
    if (!applies(evidence, cutoffs)) {
      return Optional.empty();
    }
    List<Expansion> sums =
        new Expander(function, kernel, evidence.outputs()).sequence(evidence.cycles(), cutoffs);
    return Optional.of(
        new TruncationSequence(evidence, bar.get(), sums.get(sums.size() - 1), columns(sums)));
  }

  /** For each quantity of the last of some sums, its value in each. */
  static Map<String, double[]> columns(List<Expansion> sums) {
    List<Map<String, Double>> rows = sums.stream().map(Expansion::averages).toList();
    Map<String, double[]> values = new LinkedHashMap<>();
    for (String column : rows.get(rows.size() - 1).keySet()) {
      values.put(
          column, rows.stream().mapToDouble(row -> row.getOrDefault(column, Double.NaN)).toArray());
    }
    return values;
  }

  static boolean applies(Evidence evidence, List<Bounds> cutoffs) {
    return cutoffs.size() > 1 && evidence.cycles().count(cutoffs.get(cutoffs.size() - 1)) > 0;
  }

  double[] escapeRates() {
    return Objects.requireNonNull(values.get(ESCAPE));
  }

  /** The last values with their errors, and with this stable dimension if that is the sharper. */
  Candidate limits(Method method, Uncertain stableDimension) {
    Uncertain escape = bar.of(escapeRates());
    // An escape rate that should be 0 shows by how much its own bar, and so each, is too narrow.
    double widening =
        evidence.closed() && Double.isFinite(escape.error())
            ? Math.max(1, 3 * Math.abs(escape.value()) / escape.error())
            : 1;
    // No repeller leaks faster than it stretches, or gains weight. Short of that range, the sums
    // were read at no true zero.
    if (!evidence.closed()
        && (escape.error() > last.lyapunov() || escape.value() < -GAIN * last.lyapunov())) {
      widening = Double.POSITIVE_INFINITY;
    }
    double factor = widening;
    Map<String, Uncertain> limits = new LinkedHashMap<>();
    values.forEach(
        (column, sequence) -> {
          Uncertain limit = bar.of(sequence);
          limits.put(column, Uncertain.of(limit.value(), factor * limit.error()));
        });
    limits.computeIfPresent(
        "dimension_stable",
        (column, own) -> stableDimension.error() < own.error() ? stableDimension : own);
    Set<Caveat> symptoms = EnumSet.noneOf(Caveat.class);
    symptoms.addAll(last.caveats());
    if (evidence.closed()) {
      limits.keySet().removeAll(List.of(ESCAPE, "dimension"));
      if (Math.abs(escape.value()) > escape.error()) {
        symptoms.add(Caveat.SPURIOUS_ESCAPE);
      }
    }
    return new Candidate(method, last.cutoff(), limits, symptoms);
  }
}
