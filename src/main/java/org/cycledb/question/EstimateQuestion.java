package org.cycledb.question;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Remedy;
import org.cycledb.dataset.Averages;
import org.cycledb.dataset.Completeness;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.CompleteRange;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Estimator;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.estimation.TailFit;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.store.DatasetReader;
import org.cycledb.system.Colliding;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Semiclassical;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/**
 * The limits of a dataset's expansions, with error bars.
 *
 * @param cutoffs empty for one estimate from all that is complete
 * @param conserved whether nothing can escape; null if the system is to say
 * @param method null for the best
 * @param checked whether to compare with a method that uses no cycles
 */
public record EstimateQuestion(
    List<Bounds> cutoffs,
    List<String> averages,
    @Nullable Boolean conserved,
    @Nullable Method method,
    boolean dimension,
    boolean allowIncomplete,
    boolean checked) {
  /** Refuses cutoffs that are too low for a system, before a harvest is spent on them. */
  public void check(DatasetRef ref) {
    cutoffs.forEach(cutoff -> requireEnough(ref, Systems.given(ref), cutoff));
  }

  /** One result for each cutoff, or just one. */
  public List<Limits> ask(Datasets datasets, DatasetRef ref, int threads) {
    return ask(datasets, ref, threads, Estimated::limits);
  }

  /**
   * An estimate, with what it was made from.
   *
   * @param answerable whether the unstable cycles have a say in the averages
   */
  record Estimated(OpenDataset dataset, EstimateInput input, Limits limits, boolean answerable) {}

  /** The same, for a question that builds on each estimate. */
  <T> List<T> ask(Datasets datasets, DatasetRef ref, int threads, Function<Estimated, T> then) {
    try (OpenDataset dataset =
        datasets.open(ref, cutoffs.isEmpty() ? Bounds.NONE : Bounds.enclosing(cutoffs))) {
      Completeness completeness = dataset.completeness();
      Averages chosen = new Averages(dataset, averages, dimension, threads);
      Checker checker = new Checker(dataset, chosen, threads);
      if (!cutoffs.isEmpty()) {
        completeness.check(cutoffs, allowIncomplete);
        return cutoffs.stream()
            .map(cutoff -> then.apply(estimate(dataset, chosen, checker, cutoff)))
            .toList();
      }
      Coverage coverage = dataset.dataset().coverage();
      if (coverage.bounds().isEmpty()) {
        completeness.check(
            List.of(Bounds.ofPeriod(Math.max(1, completeness.searchedPeriod()))), allowIncomplete);
      } else if (coverage.completePeriod().isEmpty()) {
        requireEnough(
            dataset.dataset(),
            dataset.system(),
            Completeness.greatestStability(coverage).orElseThrow());
      }
      return List.of(then.apply(estimate(dataset, chosen, checker, Bounds.NONE)));
    }
  }

  private void requireEnough(DatasetRef ref, Optional<DynamicalSystem> system, Bounds cutoff) {
    if (cutoff.maxStability() < TailFit.LEAST_STABILITY
        && system.filter(TailFit::suits).isPresent()) {
      String problem =
          cutoff.describe() + " gives too few cycles for an estimate; the least is 1e4.";
      throw cutoffs.isEmpty()
          ? new InputException(problem)
              .withRemedy(Remedy.harvest(ref, Bounds.ofStability(100 * TailFit.LEAST_STABILITY)))
          : new InputException(problem + " Try `maxStability` 1e5 or more, with `harvest`.");
    }
  }

  private Estimated estimate(OpenDataset dataset, Averages chosen, Checker checker, Bounds cutoff) {
    boolean everything = cutoff.equals(Bounds.NONE);
    Coverage held = everything ? dataset.dataset().coverage() : Coverage.of(cutoff);
    EstimateInput input = load(dataset, chosen, held, everything);
    Estimator estimator = new Estimator(input, method, dataset::note);
    Set<Caveat> lasting = dataset.caveats();
    boolean answerable = answerable(dataset, lasting, input.closed());
    Limits limits = answerable ? estimator.estimate() : estimator.none();
    lasting.forEach(limits::flag);

    limits.addNeutralExponents(dataset.flowExponents());
    Completeness completeness = dataset.completeness();
    if (checked && limits.method() != null) {
      boolean sinks = lasting.contains(Caveat.STABLE_CYCLE) && !dataset.chaosBesideSink();
      checker.opinion(input, sinks).ifPresent(opinion -> opinion.judge(limits, dataset::note));
      if (limits.caveats().contains(Caveat.DISAGREES)
          && input.closed()
          && dataset.as(Semiclassical.class).isPresent()) {
        limits.withdraw();
        dataset.note(
            "a bounded Hamiltonian flow has islands, and barely unstable cycles without end, so no"
                + " average is given. Simulate it.");
      }
    }
    if (dimension) {
      // A table that gives one multiplier may have others.
      int stored = input.cycles().sharedMultipliers();
      boolean contracts =
          dataset
              .as(Iterated.class)
              .map(system -> system.exponents() > input.cycles().expandingDirections(0))
              .orElse(true);
      limits.addTotalDimension(
          contracts, dataset.flowExponents() > stored || dataset.as(Colliding.class).isPresent());
    }
    if (!everything && completeness.lacks(cutoff, input.cycles())) {
      limits.flag(Caveat.INCOMPLETE);
    }
    Uncertain diffusion = limits.get(Quantity.DIFFUSION);
    Bounds stability = Completeness.greatestStability(held).orElse(null);
    if (diffusion.error() > 0.1 * diffusion.value()
        && diffusion.value() > 0
        && stability != null
        && completeness.harvestable()) {
      dataset
          .reporter()
          .note(
              String.format(
                  "%s has too few cycles at %s to fix D to 10%%.",
                  dataset.name(), stability.describe()),
              Remedy.harvest(
                  dataset.dataset(),
                  new Bounds(100 * stability.maxStability(), stability.maxPeriod())));
    }
    return new Estimated(dataset, input, limits, answerable);
  }

  private EstimateInput load(
      OpenDataset dataset, Averages chosen, Coverage held, boolean everything) {
    DatasetReader reader = chosen.through(dataset.cycles());
    int[] observables = chosen.positions();
    Bounds bounds = held.bounds().isEmpty() ? Bounds.NONE : Bounds.enclosing(held.bounds());
    CycleColumns cycles = reader.columns(bounds, observables);
    if (cycles.size() == 0) {

      throw InputException.of(
          "%s has no unstable cycle%s. Raise the bound.",
          dataset.name(), everything ? "" : " within " + bounds.describe());
    }
    Completeness completeness = dataset.completeness();
    int period = held.completePeriod().orElse(everything ? completeness.searchedPeriod() : 0);
    return new EstimateInput(
        cycles,
        visitor -> reader.forEachWord(bounds, observables, visitor),
        CompleteRange.of(
            cycles,
            Math.min(period, CompleteRange.LONGEST),
            Completeness.greatestStability(held)
                .or(() -> completeness.searchedStability().filter(unused -> everything))
                .orElse(null),
            !completeness.unknown()),
        chosen.outputs(),
        chosen.formulas(),
        Objects.requireNonNullElse(conserved, dataset.closed()),
        dataset
            .as(Iterated.class)
            .filter(
                system ->
                    system.layout().translations() > 0
                        && !system.zeros().contains(Quantity.DIFFUSION))
            .isPresent(),
        dataset.metadata().excluded().stream().filter(cycle -> !cycle.stable()).toList(),
        dataset.as(Estimable.class).orElse(null));
  }

  /** Whether the unstable cycles have a say in the averages that were asked for. */
  private boolean answerable(OpenDataset dataset, Set<Caveat> lasting, boolean closed) {
    if (lasting.contains(Caveat.DOUBLE_ZERO)) {
      return false;
    }
    boolean trapped =
        (lasting.contains(Caveat.STABLE_CYCLE) && !dataset.chaosBesideSink())
            || (lasting.contains(Caveat.MARGINAL_CYCLE) && !closed);
    if (trapped && !Boolean.FALSE.equals(conserved)) {
      dataset.note(
          "trajectories end up on or near that cycle, so no unstable cycle has a say in the true"
              + " averages. For those of the chaotic transient, set `conserved` to false.");
      return false;
    }
    return true;
  }
}
