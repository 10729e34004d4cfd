package org.cycledb.question;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.dataset.Averages;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.SecondOpinion;
import org.cycledb.output.Quantity;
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

  /** A bias that falls as 1/ln t looks like this power over the times that can be run. */
  private static final double LOGARITHMIC_DECAY = 0.1;

  /** This many of the least unstable cycles show where a chaotic transient lies. */
  private static final int OUTLINE = 40;

  private final OpenDataset dataset;
  private final Averages averages;
  private final int threads;
  private @Nullable SecondOpinion opinion;
  private @Nullable IterationCheck iteration;

  Checker(OpenDataset dataset, Averages averages, int threads) {
    this.dataset = dataset;
    this.averages = averages;
    this.threads = threads;
  }

  /**
   * Empty if the dataset has no system to iterate.
   *
   * @param sinks whether the cycles are those of the transient before a stable cycle
   */
  Optional<SecondOpinion> opinion(EstimateInput input, boolean sinks) {
    Iterated system = dataset.as(Iterated.class).orElse(null);
    if (opinion == null && system != null) {
      Map<Quantity, Uncertain> exact = byOperator(input);
      boolean sharp = exact.getOrDefault(Quantity.LYAPUNOV, Uncertain.NONE).error() < COARSE;
      boolean whole =
          sharp
              && exact.containsKey(Quantity.DIFFUSION)
              && (exact.containsKey(Quantity.DIMENSION) || !input.outputs().dimension());
      Map<Quantity, Uncertain> values =
          new HashMap<>(whole ? exact : byIteration(system, input, sinks));
      values.putAll(sharp ? exact : Map.of());
      if (input.order() < 1) {
        Uncertain diffusion = values.getOrDefault(Quantity.DIFFUSION, Uncertain.NONE);
        values.put(
            Quantity.MSD_AMPLITUDE, Uncertain.of(2 * diffusion.value(), 2 * diffusion.error()));
      }
      opinion = new SecondOpinion(sharp ? "operator" : "iteration", values);
    }
    return Optional.ofNullable(opinion);
  }

  /**
   * Whether its opinion is that there are several attractors, across which no mean is to be taken.
   */
  boolean sawSeveralAttractors() {
    return iteration != null && iteration.isSplit();
  }

  private Map<Quantity, Uncertain> byOperator(EstimateInput input) {
    Estimable map = input.map();
    return map == null || !input.marginal().isEmpty()
        ? Map.of()
        : Workers.call(
            threads,
            () -> map.byOperator(Observables.of(formulas(), map), input.outputs().dimension()));
  }

  /** Those of the averages that did not just come with the cycles. */
  private Map<String, String> formulas() {
    Map<String, String> formulas = new LinkedHashMap<>(averages.formulas());
    formulas.values().removeIf(String::isEmpty);
    return formulas;
  }

  private Map<Quantity, Uncertain> byIteration(
      Iterated system, EstimateInput input, boolean sinks) {
    try {
      IterationCheck check =
          new IterationCheck(
              sinks ? system.around(outline(input.cycles())) : system,
              Formulas.requests(formulas()),
              threads,
              dataset::note);
      iteration = check;
      if (check.tooSlow()) {
        dataset.note("even a short simulation would take long. Compare one yourself.");
        return Map.of();
      }
      boolean dimension = input.outputs().dimension();
      int expanding = input.cycles().expandingDirections(0);
      if (sinks || !system.closed()) {
        return check.ofRepeller(sinks, dimension ? expanding : 0);
      }
      Map<Quantity, Uncertain> values =
          check.ofAttractor(
              decay(input), growth(input.order()), dimension && input.cycles().isPlanar());
      values.putIfAbsent(Quantity.ESCAPE_RATE, Uncertain.of(0, 0));
      values.put(Quantity.DIMENSION, Uncertain.of(expanding, 0));
      return values;
    } catch (InputException fault) {
      dataset.note("iteration failed: " + fault.getMessage());
      return Map.of();
    }
  }

  private List<Cycle> outline(CycleColumns cycles) {
    List<Cycle> least = new ArrayList<>();
    double log = cycles.logStability(Math.min(OUTLINE, cycles.size()) - 1);
    dataset.cycles().forEach(Bounds.ofStability(Math.exp(log)), least::add);
    return least;
  }

  /** Where laminar runs of order α take all the time, a bias falls as t^(1/α − 1) or t^(−1/α). */
  private static double decay(EstimateInput input) {
    double order = input.order();
    if (order >= 1) {
      return Math.max(LOGARITHMIC_DECAY, Math.min(1 / order, 1 - 1 / order));
    }
    if (input.marginal().isEmpty()) {
      return 1;
    }
    return input.laminarPoints().isEmpty()
        ? UNKNOWN_DECAY
        : Math.min(0.9, Estimable.decay(input.laminarPoints()));
  }

  /** That of the mean square displacement, for laminar runs at rest. */
  private static DoubleUnaryOperator growth(double order) {
    return time -> order == 1 ? time / Math.log(time) : Math.pow(time, 1 / Math.max(1, order));
  }
}
