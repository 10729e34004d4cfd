package org.cycledb.estimation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.TraceBand;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/**
 * The means of {@link TraceBand} under rising stability cutoffs.
 *
 * @param zeta what the zeta function gives under the same cutoffs, for all that is no mean
 */
record TracesByStability(EstimateInput input, Candidate zeta) {
  /** Empty if the method does not apply. */
  Optional<Candidate> estimate() {
    // A period bound would cut into the band, and laminar runs add a branch cut to the pole.
    if (!input.closed()
        || !input.range().known().equals(zeta.cutoff())
        || zeta.cutoff().limitsPeriod()
        || !input.laminarPoints().isEmpty()) {
      return Optional.empty();
    }
    List<Bounds> cutoffs = input.range().stabilities();
    List<Expansion> bands = TraceBand.means(input.cycles(), cutoffs, input.outputs());
    ErrorBar bar = ErrorBar.byStability(input);
    Uncertain miss = bar.of(bands.stream().mapToDouble(Expansion::zeta).toArray());
    double widening = Math.max(1, Math.abs(miss.value()) / miss.error());
    Map<Quantity, Uncertain> values = new LinkedHashMap<>(zeta.values());
    TruncationSequence.columns(bands)
        .forEach(
            (quantity, sequence) -> {
              if (quantity.kind() != Quantity.Kind.DIFFUSION) {
                Uncertain mean = bar.of(sequence);
                values.replace(quantity, Uncertain.of(mean.value(), widening * mean.error()));
              }
            });
    return Optional.of(
        new Candidate(Method.TRACES_BY_STABILITY, zeta.cutoff(), values, zeta.symptoms()));
  }
}
