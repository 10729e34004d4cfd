package org.cycledb.question;

import java.util.LinkedHashMap;
import java.util.Map;
import org.cycledb.cycle.InputException;
import org.cycledb.dataset.Averages;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.Evidence;
import org.cycledb.estimation.SecondOpinion;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.IterationCheck;
import org.cycledb.support.Workers;
import org.cycledb.system.Estimable;
import org.cycledb.system.Formulas;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.jspecify.annotations.Nullable;

/** Gets a second opinion on a dataset's averages, once for all cutoffs. */
final class Checker {
  /** An operator that fixes the Lyapunov exponent no better than this gives way to iteration. */
  private static final double COARSE = 1e-3;

  /**
   * The power of time with which a bias is taken to fall, beside a marginal cycle of unknown order.
   */
  private static final double UNKNOWN_DECAY = 0.25;

  private final OpenDataset dataset;
  private final Averages averages;
  private final int threads;
  private @Nullable SecondOpinion opinion;

  Checker(OpenDataset dataset, Averages averages, int threads) {
    this.dataset = dataset;
    this.averages = averages;
    this.threads = threads;
  }

  SecondOpinion opinion(Evidence evidence) {
    if (opinion == null) {
      Map<String, Uncertain> exact = byOperator(evidence);
      opinion =
          exact.getOrDefault("lyapunov", Uncertain.NONE).error() < COARSE
              ? new SecondOpinion("operator", exact)
              : new SecondOpinion("iteration", byIteration(evidence));
    }
    return opinion;
  }

  private Map<String, Uncertain> byOperator(Evidence evidence) {
    Estimable map = evidence.map();
    return map == null || !evidence.marginal().isEmpty()
        ? Map.of()
        : Workers.call(
            threads,
            () -> map.byOperator(Observables.of(formulas(), map), evidence.outputs().dimension()));
  }

  /** Those of the averages that did not just come with the cycles. */
  private Map<String, String> formulas() {
    Map<String, String> formulas = new LinkedHashMap<>(averages.formulas());
    formulas.values().removeIf(String::isEmpty);
    return formulas;
  }

  /** Where laminar runs take all the time, no run comes near the limit. */
  private Map<String, Uncertain> byIteration(Evidence evidence) {
    Iterated system = dataset.as(Iterated.class).orElse(null);
    double decay =
        evidence.marginal().isEmpty()
            ? 1
            : !evidence.laminarPoints().isEmpty()
                ? Math.min(0.9, Estimable.decay(evidence.laminarPoints()))
                : UNKNOWN_DECAY;
    if (system == null || decay <= 0) {
      return Map.of();
    }
    try {
      return new IterationCheck(system, Formulas.requests(formulas()), threads).measure(decay);
    } catch (InputException fault) {
      dataset.note("these numbers are not checked, as iteration failed: " + fault.getMessage());
      return Map.of();
    }
  }
}
