package org.cycledb.estimation;

import java.util.List;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;
import org.jspecify.annotations.Nullable;

/** The zeta function or the determinant at every length. */
final class TruncationByLength implements EstimationMethod {
  private final Evidence evidence;
  private final CycleFunction function;
  private final CycleStatistics statistics;
  private @Nullable TruncationSequence sequence;

  TruncationByLength(Evidence evidence, CycleFunction function, CycleStatistics statistics) {
    this.evidence = evidence;
    this.function = function;
    this.statistics = statistics;
  }

  /** The sums that {@link #estimate} made. */
  Optional<TruncationSequence> sequence() {
    return Optional.ofNullable(sequence);
  }

  @Override
  public Optional<Candidate> estimate() {
    List<Bounds> lengths = evidence.range().lengths();
    sequence =
        TruncationSequence.of(evidence, function, Kernel.SHARP, lengths, statistics::barByLength)
            .orElse(null);
    Method method =
        function == CycleFunction.ZETA ? Method.ZETA_BY_LENGTH : Method.DETERMINANT_BY_LENGTH;
    return sequence().map(sums -> sums.limits(method, statistics.stableDimension()));
  }
}
