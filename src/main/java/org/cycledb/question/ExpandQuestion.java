package org.cycledb.question;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.dataset.Averages;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.expansion.Aitken;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expander;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.Kernel;
import org.cycledb.expansion.Outputs;
import org.cycledb.expansion.PseudoCycles;
import org.cycledb.output.ResultSink;
import org.cycledb.system.DynamicalSystem;
import org.jspecify.annotations.Nullable;

/**
 * The truncated expansions of a dataset, with their caveats.
 *
 * @param conserved whether to evaluate at s = 0; null for what suits the system
 */
public record ExpandQuestion(
    List<Bounds> cutoffs,
    CycleFunction function,
    Kernel kernel,
    @Nullable Boolean conserved,
    @Nullable String where,
    List<String> averages,
    boolean aitken,
    boolean dimension,
    boolean allowIncomplete) {
  /** Below this, an escape rate where nothing escapes is a converged 0. */
  private static final double NOTICEABLE_ESCAPE = 1e-6;

  /** Refuses cutoffs that no dataset could answer. */
  public ExpandQuestion {
    (cutoffs.isEmpty() ? List.of(Bounds.NONE) : cutoffs).forEach(Bounds::requireBounded);
    cutoffs.forEach(kernel::check);
  }

  /** One result for each cutoff. */
  public List<Expansion> ask(Datasets datasets, DatasetRef ref, int threads) {
    Bounds widest = Bounds.enclosing(cutoffs);
    OpenDataset dataset = datasets.open(ref, widest);
    Outputs outputs;
    CycleColumns cycles;
    try (dataset) {
      Averages chosen = new Averages(dataset, averages, dimension, threads);
      outputs = chosen.outputs();
      dataset.completeness().check(cutoffs, allowIncomplete);

      cycles =
          dataset.read(where, reader -> chosen.through(reader).columns(widest, chosen.positions()));
    }
    boolean atZero =
        conserved != null
            ? conserved
            : dataset.system().filter(DynamicalSystem::conserved).isPresent();
    List<Expansion> results =
        new Expander(function, kernel, outputs).expand(cycles, cutoffs, atZero, dataset::note);
    if (aitken) {
      Aitken.extrapolate(results, dataset::note);
    }
    if (function == CycleFunction.DETERMINANT && cycles.sharedMultipliers() == 1) {
      dataset.noteLoneMultiplier();
    }
    results.forEach(result -> judge(result, dataset, cycles));
    if (results.get(0).spectrum().size() > 1 && results.get(0).spectrum().get(1) > 0) {
      dataset
          .reporter()
          .note(
              dataset.name()
                  + " has more than one positive exponent. The column lyapunov is their sum, and"
                  + " lyapunov_1, lyapunov_2, … are the spectrum.");
    }

    results.forEach(result -> result.addNeutralExponents(dataset.flowExponents()));
    for (Caveat caveat : dataset.caveats()) {
      // A condition may have chosen one of several attractors.
      if (caveat != Caveat.DOUBLE_ZERO || where == null) {
        results.forEach(result -> result.flag(caveat));
      }
    }
    return results;
  }

  /** Refuses the choices that a list of terms cannot show. */
  public void checkTerms() {
    if (!averages.isEmpty() || aitken || dimension) {
      throw new InputException(
          "the terms of a sum have no averages. Leave out `averages`, `aitken` and `dimension`.");
    }
  }

  /** Sends the pseudo-cycles of the first cutoff, in order of stability. */
  public void terms(Datasets datasets, DatasetRef ref, ResultSink sink) {
    Bounds cutoff = cutoffs.get(0);
    List<Cycle> cycles = new ArrayList<>();
    Map<Cycle, Integer> ranks;
    String name;
    try (OpenDataset dataset = datasets.open(ref, cutoff)) {
      dataset.completeness().check(cutoffs, allowIncomplete);
      dataset.read(
          where,
          reader -> {
            reader.forEach(cutoff, cycles::add);
            return cycles;
          });
      boolean spelled = cycles.stream().allMatch(cycle -> cycle.symbols() != null);
      ranks = spelled ? Map.of() : CycleLookup.ranks(dataset, cutoff.maxStability());
      name = dataset.name();
    }
    new PseudoCycles(cycles, function, cutoff)
        .print(
            name, kernel, cycle -> Objects.toString(cycle.symbols(), "#" + ranks.get(cycle)), sink);
  }

  private void judge(Expansion result, OpenDataset dataset, CycleColumns cycles) {
    if (dataset.completeness().lacks(result.cutoff(), cycles)) {
      result.flag(Caveat.INCOMPLETE);
    }
    boolean drains =
        where != null || dataset.metadata().excluded().stream().anyMatch(Excluded::stable);
    if (dataset.closed() && !drains && result.escapeRate() > NOTICEABLE_ESCAPE) {
      result.flag(Caveat.SPURIOUS_ESCAPE);
      dataset
          .reporter()
          .note(
              "nothing can escape from "
                  + dataset.name()
                  + ", so its true escape rate is 0. The one printed is the truncation's error, and"
                  + " a sign of how far the other numbers may be off. An estimate gives their"
                  + " limits.");
    }
  }
}
