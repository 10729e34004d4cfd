package org.cycledb.estimation;

import java.util.Optional;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;

/** The zeta function under rising stability cutoffs, each smoothed. */
record TruncationByStability(Evidence evidence, CycleStatistics statistics)
    implements EstimationMethod {
  @Override
  public Optional<Candidate> estimate() {
    ErrorBar bar = ErrorBar.byStability(evidence);
    return TruncationSequence.of(
            evidence, CycleFunction.ZETA, Kernel.FLAT, evidence.range().stabilities(), () -> bar)
        .map(sums -> sums.limits(Method.ZETA_BY_STABILITY, statistics.stableDimension()));
  }
}
