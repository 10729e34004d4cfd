package org.cycledb.estimation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.TraceBand;
import org.cycledb.output.Uncertain;

/**
 * The means of {@link TraceBand} under rising stability cutoffs.
 *
 * @param zeta what the zeta function gives under the same cutoffs, for all that is no mean
 */
record TracesByStability(Evidence evidence, Candidate zeta) implements EstimationMethod {
  @Override
  public Optional<Candidate> estimate() {
    // A period bound would cut into the band, and laminar runs add a branch cut to the pole.
    if (!evidence.closed()
        || !evidence.range().known().equals(zeta.cutoff())
        || zeta.cutoff().limitsPeriod()
        || !evidence.laminarPoints().isEmpty()) {
      return Optional.empty();
    }
    List<Bounds> cutoffs = evidence.range().stabilities();
    List<Expansion> bands = TraceBand.means(evidence.cycles(), cutoffs, evidence.outputs());
    ErrorBar bar = ErrorBar.byStability(evidence);
    Uncertain miss = bar.of(bands.stream().mapToDouble(Expansion::zeta).toArray());
    double widening = Math.max(1, Math.abs(miss.value()) / miss.error());
    Map<String, Uncertain> values = new LinkedHashMap<>(zeta.values());
    TruncationSequence.columns(bands)
        .forEach(
            (column, sequence) -> {
              if (!column.startsWith("diffusion")) {
                Uncertain mean = bar.of(sequence);
                values.replace(column, Uncertain.of(mean.value(), widening * mean.error()));
              }
            });
    return Optional.of(
        new Candidate(Method.TRACES_BY_STABILITY, zeta.cutoff(), values, zeta.symptoms()));
  }
}
