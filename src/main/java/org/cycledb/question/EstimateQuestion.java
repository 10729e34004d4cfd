package org.cycledb.question;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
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
import org.cycledb.estimation.SecondOpinion;
import org.cycledb.estimation.TailFit;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.store.DatasetReader;
import org.cycledb.system.Colliding;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Observed;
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
 * @param fitted whether weights may be fitted to a trajectory
 */
public record EstimateQuestion(
    List<Bounds> cutoffs,
    List<String> averages,
    @Nullable Boolean conserved,
    @Nullable Method method,
    boolean dimension,
    boolean allowIncomplete,
    boolean checked,
    boolean fitted) {
  /** Refuses cutoffs that are too low for a system, before a harvest is spent on them. */
  public void check(DatasetRef ref) {
    if (method == Method.LEAST_SQUARES && !fitted) {
      throw new InputException(
          "the method least-squares is a fit, which you have turned off. Leave one of the two"
              + " out.");
    }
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
  record Estimated(OpenDataset dataset, EstimateInput input, Limits limits, boolean answerable) {
    boolean vouched() {
      return (limits.checked() != null || limits.method() == Method.LEAST_SQUARES)
          && !limits.caveats().contains(Caveat.INCOMPLETE);
    }
  }

  /** The same, for a question that builds on each estimate. */
  <T> List<T> ask(Datasets datasets, DatasetRef ref, int threads, Function<Estimated, T> then) {
    try (OpenDataset dataset =
        datasets.open(ref, cutoffs.isEmpty() ? Bounds.NONE : Bounds.enclosing(cutoffs))) {
      Averages chosen = new Averages(dataset, averages, dimension, threads);
      Checker checker = new Checker(dataset, chosen, threads);
      FitChoice choice =
          fitted && (method == null || method == Method.LEAST_SQUARES)
              ? new FitChoice(new Weigher(dataset, threads), chosen, method != null)
              : null;
      List<String> doubts = require(dataset);
      List<Estimated> all =
          (cutoffs.isEmpty() ? List.of(Bounds.NONE) : cutoffs)
              .stream().map(cutoff -> estimate(dataset, chosen, checker, choice, cutoff)).toList();
      // Weights, or a sharp check, vouch for a result whatever cycles it lacks.
      if (all.stream().anyMatch(each -> !each.vouched())) {
        doubts.forEach(dataset.reporter()::note);
      }
      return all.stream().map(then).toList();
    }
  }

  /**
   * Refuses a dataset that lacks what the cutoffs need, and returns what there is to say of its
   * completeness.
   */
  List<String> require(OpenDataset dataset) {
    Completeness completeness = dataset.completeness();
    Coverage coverage = dataset.dataset().coverage();
    if (!cutoffs.isEmpty()) {
      return completeness.require(cutoffs, allowIncomplete);
    } else if (coverage.bounds().isEmpty()) {
      return completeness.require(
          List.of(Bounds.ofPeriod(Math.max(1, completeness.searchedPeriod()))), allowIncomplete);
    } else if (coverage.completePeriod().isEmpty()) {
      requireEnough(
          dataset.dataset(),
          dataset.system(),
          Completeness.greatestStability(coverage).orElseThrow());
    }
    return List.of();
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

  /**
   * By the methods that use cycles alone, with no check.
   *
   * @param rough the means that need the wider bars of a jump or a kink
   */
  Estimated byCycles(
      OpenDataset dataset,
      Averages chosen,
      Set<Quantity> rough,
      Bounds cutoff,
      Consumer<String> notes) {
    boolean everything = cutoff.equals(Bounds.NONE);
    EstimateInput input = load(dataset, chosen, rough, held(dataset, cutoff), everything);
    Estimator estimator =
        new Estimator(input, method == Method.LEAST_SQUARES ? null : method, notes);
    Set<Caveat> lasting = dataset.caveats();
    boolean answerable = answerable(dataset, lasting, input.closed(), notes);
    Limits limits = answerable ? estimator.estimate() : estimator.none();
    lasting.forEach(limits::flag);
    if (!everything && dataset.completeness().lacks(cutoff, input.cycles())) {
      limits.flag(Caveat.INCOMPLETE);
    }
    return new Estimated(dataset, input, limits, answerable);
  }

  private static Coverage held(OpenDataset dataset, Bounds cutoff) {
    return cutoff.equals(Bounds.NONE) ? dataset.dataset().coverage() : Coverage.of(cutoff);
  }

  private Estimated estimate(
      OpenDataset dataset,
      Averages chosen,
      Checker checker,
      @Nullable FitChoice offered,
      Bounds cutoff) {
    List<String> notes = new ArrayList<>();
    Estimated made = byCycles(dataset, chosen, rough(dataset, chosen), cutoff, notes::add);
    Limits limits = made.limits();
    FitChoice choice = offered != null && offered.applies(made) ? offered : null;
    boolean checksFirst = choice == null || choice.leavesValues(made);
    if (checksFirst) {
      check(made, checker, notes::add);
    }
    boolean fits = choice != null && choice.fit(made, cutoff, notes);
    if (!fits && !checksFirst) {
      check(made, checker, notes::add);
    }
    limits.addNeutralExponents(dataset.flowExponents());
    notes.forEach(dataset::note);
    if (dimension) {
      addTotalDimension(made);
    }
    adviseOnDiffusion(dataset, limits, cutoff);
    return made;
  }

  private void check(Estimated made, Checker checker, Consumer<String> notes) {
    OpenDataset dataset = made.dataset();
    Limits limits = made.limits();
    if (!checked || limits.method() == null) {
      return;
    }
    boolean sinks = limits.caveats().contains(Caveat.STABLE_CYCLE) && !dataset.chaosBesideSink();
    Optional<SecondOpinion> second = checker.opinion(made.input(), sinks);
    if (checker.sawSeveralAttractors()) {
      limits.withdraw();
      limits.flag(Caveat.DOUBLE_ZERO);
      return;
    }
    second.ifPresent(
        opinion ->
            opinion
                .withoutNeutral(dataset.flowExponents(), made.input().cycles().sharedMultipliers())
                .judge(limits, notes));
    if (limits.caveats().contains(Caveat.DISAGREES)
        && made.input().closed()
        && dataset.as(Semiclassical.class).isPresent()) {
      limits.withdraw();
      notes.accept(
          "a bounded Hamiltonian flow has islands, and barely unstable cycles without end, so no"
              + " average is given. Simulate it.");
    }
  }

  private static void addTotalDimension(Estimated made) {
    OpenDataset dataset = made.dataset();
    CycleColumns cycles = made.input().cycles();
    // A table that gives one multiplier may have others.
    boolean contracts =
        dataset
            .as(Iterated.class)
            .map(system -> system.exponents() > cycles.expandingDirections(0))
            .orElse(true);
    made.limits()
        .addTotalDimension(
            contracts,
            dataset.flowExponents() > cycles.sharedMultipliers()
                || dataset.as(Colliding.class).isPresent());
  }

  private static void adviseOnDiffusion(OpenDataset dataset, Limits limits, Bounds cutoff) {
    Uncertain diffusion = limits.get(Quantity.DIFFUSION);
    Bounds stability = Completeness.greatestStability(held(dataset, cutoff)).orElse(null);
    if (diffusion.error() > 0.1 * diffusion.value()
        && diffusion.value() > 0
        && stability != null
        && dataset.completeness().harvestable()) {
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
  }

  private EstimateInput load(
      OpenDataset dataset,
      Averages chosen,
      Set<Quantity> rough,
      Coverage held,
      boolean everything) {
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
        rough,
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

  private static Set<Quantity> rough(OpenDataset dataset, Averages chosen) {
    Observed system = dataset.as(Observed.class).orElse(null);
    return chosen.formulas().entrySet().stream()
        .filter(
            each ->
                system != null
                    && !each.getValue().isEmpty()
                    && Observables.of(Map.ofEntries(each), system).formulas().get(0).piecewise())
        .map(each -> Quantity.mean(each.getKey()))
        .collect(Collectors.toSet());
  }

  /** Whether the unstable cycles have a say in the averages that were asked for. */
  private boolean answerable(
      OpenDataset dataset, Set<Caveat> lasting, boolean closed, Consumer<String> notes) {
    if (lasting.contains(Caveat.DOUBLE_ZERO)) {
      return false;
    }
    boolean trapped =
        (lasting.contains(Caveat.STABLE_CYCLE) && !dataset.chaosBesideSink())
            || (lasting.contains(Caveat.MARGINAL_CYCLE) && !closed);
    if (trapped && !Boolean.FALSE.equals(conserved)) {
      notes.accept(
          "trajectories end up on or near that cycle, so no unstable cycle has a say in the true"
              + " averages. For those of the chaotic transient, set `conserved` to false.");
      return false;
    }
    return true;
  }
}
