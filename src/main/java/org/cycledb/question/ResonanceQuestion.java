package org.cycledb.question;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.dataset.Completeness;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.CompleteRange;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;
import org.cycledb.expansion.Weight;
import org.cycledb.resonance.ComplexWeights;
import org.cycledb.resonance.Levels;
import org.cycledb.resonance.Range;
import org.cycledb.resonance.Spectrum;
import org.cycledb.resonance.ZeroSearch;
import org.cycledb.store.DatasetReader;
import org.cycledb.support.Text;
import org.cycledb.support.Workers;
import org.cycledb.system.Billiard;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Semiclassical;
import org.cycledb.system.Symmetric;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/**
 * The complex zeros of a dataset's expansion, with its system's phases and characters.
 *
 * @param cutoff {@link Bounds#NONE} for the widest that is complete
 * @param function null for the zeta function where the zeros are levels, and else the determinant
 */
public record ResonanceQuestion(
    Bounds cutoff,
    @Nullable CycleFunction function,
    Kernel kernel,
    boolean quantum,
    @Nullable String representation,
    @Nullable String maslov,
    @Nullable String action,
    @Nullable String where,
    boolean allowIncomplete,
    @Nullable Range real,
    @Nullable Range imag) {
  /** They are held as objects. */
  private static final int MOST_CYCLES = 2_000_000;

  /** Refuses what a system cannot answer, before a harvest is spent on it. */
  public void check(DatasetRef ref) {
    if (!quantum && (maslov != null || action != null)) {
      throw new InputException(
          "`maslov` and `action` give the phases of a quantum function. Add `quantum`, or leave"
              + " them out.");
    }
    Systems.given(ref).ifPresent(system -> weights(ref, Optional.of(system), system.layout()));
    if (!cutoff.equals(Bounds.NONE)) {
      kernel.check(cutoff);
    }
  }

  public Spectrum ask(Datasets datasets, DatasetRef ref, int threads) {
    OpenDataset dataset = datasets.open(ref, cutoff);
    ComplexWeights weights;
    Bounds bounds;
    CycleColumns columns;
    List<Cycle> cycles;
    boolean conserves;
    try (dataset) {
      conserves =
          !quantum
              && where == null
              && dataset.closed()
              && dataset.as(Symmetric.class).isEmpty()
              && !dataset.caveats().contains(Caveat.STABLE_CYCLE);
      weights = weights(ref, dataset.system(), dataset.dataset().layout());
      bounds = cutoff.equals(Bounds.NONE) ? widest(dataset) : cutoff;
      kernel.check(bounds);
      dataset.completeness().check(List.of(bounds), allowIncomplete);
      columns = dataset.read(where, reader -> reader.columns(bounds));
      requireCount(columns.size(), bounds);
      cycles = dataset.read(where, reader -> load(reader, bounds, weights));
    }
    boolean lacking = dataset.completeness().lacks(bounds, columns);
    if (!quantum
        && weights.weight().function() == CycleFunction.DETERMINANT
        && cycles.get(0).multipliers().size() < 2) {
      dataset.noteLoneMultiplier();
    }
    Set<Caveat> caveats = dataset.caveats();
    caveats.remove(Caveat.DOUBLE_ZERO);
    if (lacking) {
      caveats.add(Caveat.INCOMPLETE);
    }
    Optional<DoubleUnaryOperator> level = level(dataset.system());
    return Workers.call(
            threads,
            () ->
                level.isPresent()
                    ? new Levels(cycles, weights, bounds, kernel).find(real, imag, level.get())
                    : new ZeroSearch(cycles, weights, bounds, kernel)
                        .conserving(conserves)
                        .find(real, imag))
        .describe(representation(ref, dataset.system()), caveats);
  }

  /** The energy of a wave number, if the zeros are to be levels. */
  private Optional<DoubleUnaryOperator> level(Optional<DynamicalSystem> system) {
    return system
        .filter(unused -> quantum)
        .flatMap(known -> known.as(Semiclassical.class))
        .flatMap(Semiclassical::level);
  }

  private static void requireCount(int cycles, Bounds bounds) {
    if (cycles == 0) {
      throw new InputException(
          bounds.describe()
              + " admits no cycle. Raise the bound, or widen `where` if you gave it.");
    }
    if (cycles > MOST_CYCLES) {
      throw InputException.of(
          "%s admits %s cycles, past the limit of 2e6 for resonances. Lower `maxPeriod` or"
              + " `maxStability`.",
          bounds.describe(), cycles);
    }
  }

  private List<Cycle> load(DatasetReader reader, Bounds bounds, ComplexWeights weights) {
    List<Cycle> cycles = new ArrayList<>();
    reader.forEach(bounds, cycles::add);
    cycles.sort(Comparator.comparingDouble(Cycle::logStability).thenComparingLong(Cycle::digest));
    for (Cycle cycle : cycles) {
      bounds.requireApplicable(cycle.period());
      if (!(weights.clock().applyAsDouble(cycle) > 0)) {
        throw InputException.of(
            "%s has no positive %s, which resonances need. Import the table again with it.",
            cycle, action == null ? "duration" : "action");
      }
    }
    return cycles;
  }

  /** A length does best where there is one. A table that claims nothing is judged by its counts. */
  private Bounds widest(OpenDataset dataset) {
    Coverage coverage = dataset.dataset().coverage();
    int period = coverage.completePeriod().orElse(dataset.completeness().searchedPeriod());
    boolean smooth = kernel != Kernel.SHARP;
    if (period > 0 && !smooth) {
      return Bounds.ofPeriod(period);
    }
    Optional<Bounds> proven =
        Completeness.greatestStability(coverage).or(dataset.completeness()::searchedStability);
    if (proven.isPresent() || dataset.dataset().cycles() == 0) {
      return proven.orElse(Bounds.ofPeriod(1));
    }
    CompleteRange range =
        CompleteRange.of(
            dataset.cycles().columns(Bounds.NONE), period, null, !dataset.completeness().unknown());
    return range.stability() != null && (smooth || range.period() == 0)
        ? range.stability()
        : Bounds.ofPeriod(Math.max(1, range.period()));
  }

  private @Nullable String representation(DatasetRef ref, Optional<DynamicalSystem> system) {
    List<String> names =
        system
            .flatMap(known -> known.as(Symmetric.class))
            .map(Symmetric::representations)
            .orElse(List.of());
    for (String name : names) {
      if (representation == null || name.equalsIgnoreCase(representation)) {
        return name;
      }
    }
    if (representation != null) {
      throw InputException.of(
          "%s has no representation %s. %s",
          ref.datasetName(),
          Text.quote(representation),
          names.isEmpty()
              ? "It declares no symmetry, so leave `representation` out."
              : "Choose among " + String.join(", ", names) + ".");
    }
    return null;
  }

  private ComplexWeights weights(DatasetRef ref, Optional<DynamicalSystem> system, Layout layout) {
    String name = representation(ref, system);
    Symmetric symmetry = system.flatMap(known -> known.as(Symmetric.class)).orElse(null);
    Billiard billiard = system.flatMap(known -> known.as(Billiard.class)).orElse(null);
    boolean hamiltonian =
        quantum && system.flatMap(known -> known.as(Semiclassical.class)).isPresent();
    ToDoubleFunction<Cycle> phases = null;
    if (maslov != null) {
      phases = observable(layout, maslov);
    } else if (hamiltonian) {
      ToDoubleFunction<Cycle> index = observable(layout, Semiclassical.MASLOV);
      ToDoubleFunction<Cycle> winding =
          layout.observables().contains(Semiclassical.WINDING)
              ? observable(layout, Semiclassical.WINDING)
              : cycle -> 0;
      phases = cycle -> index.applyAsDouble(cycle) + 4 * winding.applyAsDouble(cycle);
    } else if (quantum && billiard != null) {
      phases = billiard::maslov;
    } else if (quantum) {
      throw new InputException(
          ref.datasetName()
              + " has no phases, so it has no quantum resonances. Only a billiard or a Hamiltonian"
              + " supplies its own. Leave `quantum` out, or import the Maslov index with"
              + " `observables` and name it with `maslov`.");
    }
    return new ComplexWeights(
        new Weight(
            function != null
                ? function
                : level(system).isPresent() ? CycleFunction.ZETA : CycleFunction.DETERMINANT,
            quantum ? 0.5 : 1),
        (cycle, repeats) ->
            symmetry == null || name == null
                ? 1
                : symmetry.character(name, String.valueOf(cycle.symbols()), repeats),
        phases,
        action != null
            ? observable(layout, action)
            : hamiltonian ? observable(layout, Semiclassical.ACTION) : Cycle::duration);
  }

  private static ToDoubleFunction<Cycle> observable(Layout layout, String name) {
    int index = layout.indexOf(name);
    return cycle -> cycle.observables()[index];
  }
}
