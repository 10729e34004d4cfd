package org.cycledb.question;

import java.util.List;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Excluded;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.expansion.Aitken;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expander;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.Kernel;
import org.cycledb.expansion.Outputs;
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
  public List<Expansion> ask(Datasets datasets, DatasetRef ref) {
    Bounds widest = Bounds.enclosing(cutoffs);
    OpenDataset dataset = datasets.open(ref, widest);
    Outputs outputs;
    CycleColumns cycles;
    try (dataset) {
      outputs = dataset.outputs(averages, dimension);
      int[] observables = outputs.observables(dataset.dataset().layout());
      dataset.completeness().check(cutoffs, allowIncomplete);
      cycles = dataset.read(where, reader -> reader.columns(widest, observables));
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

    if (dataset.hasNeutralExponent()) {
      results.forEach(Expansion::addNeutralExponent);
    }
    for (Caveat caveat : dataset.caveats()) {
      // A condition may have chosen one of several attractors.
      if (caveat != Caveat.DOUBLE_ZERO || where == null) {
        results.forEach(result -> result.flag(caveat));
      }
    }
    return results;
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
