package org.cycledb.dataset;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Shards;
import org.cycledb.expansion.Caveat;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Searchable;
import org.cycledb.system.Semiclassical;
import org.jspecify.annotations.Nullable;

/** What is wrong with every result from a dataset, whatever the cutoff. */
final class LastingCaveats {
  private final OpenDataset dataset;
  private final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);

  private LastingCaveats(OpenDataset dataset) {
    this.dataset = dataset;
  }

  /** Returns the caveats, and gives each its note. */
  static Set<Caveat> report(OpenDataset dataset) {
    dataset.system().ifPresent(system -> system.caveats().forEach(dataset.reporter()::note));
    LastingCaveats found = new LastingCaveats(dataset);
    found.ofDynamics();
    found.ofSearches();
    return found.caveats;
  }

  private void flag(Caveat caveat, String predicate) {
    caveats.add(caveat);
    dataset.reporter().note(dataset.name() + " " + predicate);
  }

  private void ofDynamics() {
    Excluded stable = first(true);
    if (stable != null && dataset.chaosBesideSink()) {
      flag(
          Caveat.STABLE_CYCLE,
          "has two attractors or more: a stable "
              + describeStable(stable)
              + ", and a chaotic one. Each has averages of its own, and the cycles give those of"
              + " the chaotic one.");
    } else if (stable != null) {
      flag(
          Caveat.STABLE_CYCLE,
          String.format(
              "has a stable %s. Trajectories that reach it stay, %s. An expansion describes only"
                  + " the chaotic transient before that.",
              describeStable(stable),
              stable.moves()
                  ? "and as it has a translation their motion is ballistic, with no finite D"
                  : "and their averages are its own"));
    }
    Excluded marginal = first(false);
    if (marginal != null && dataset.as(Semiclassical.class).isPresent() && dataset.closed()) {
      flag(
          Caveat.MARGINAL_CYCLE,
          "has a stable "
              + describe(marginal)
              + ", at the centre of an island. Trajectories stick to islands, which no short cycle"
              + " shows, so averages from its cycles converge slowly if at all.");
    } else if (marginal != null) {
      flag(
          Caveat.MARGINAL_CYCLE,
          "has a marginal "
              + describe(marginal)
              + (marginal.moves()
                  ? ", which moves. The diffusion may be anomalously fast, so that no truncation's"
                      + " D has a limit."
                  : ". Trajectories linger there, so a truncation approaches its limit slowly."));
      if (marginal.moves()) {
        caveats.add(Caveat.MOVING_MARGINAL_CYCLE);
      }
    }
    if ((caveats.isEmpty() || (stable != null && dataset.chaosBesideSink()))
        && dataset.system().filter(DynamicalSystem::severalAttractors).isPresent()) {
      flag(
          Caveat.DOUBLE_ZERO,
          "has more than one attractor, so its leading zero is double. Each has averages of its"
              + " own, and none is given. Narrow the domain to one of them, or choose its cycles"
              + " with `where`.");
    }
  }

  private void ofSearches() {
    List<Metadata.Searched> searches = dataset.metadata().searches();
    Shards shards = new Shards(dataset.metadata());
    if (searches.equals(List.of(Metadata.Searched.BEGUN))) {
      flag(
          Caveat.INCOMPLETE,
          "holds only part of a search, which has not ended. Run it again to finish it.");
    } else if (!searches.isEmpty() && !shards.missing().isEmpty()) {
      flag(
          Caveat.INCOMPLETE,
          "holds only part of a search. Merge " + shards.describeMissing() + " into it.");
    }
    boolean doubtful = searches.stream().anyMatch(Metadata.Searched::rising);
    boolean continued =
        dataset.metadata().excluded().stream()
            .anyMatch(
                cycle ->
                    cycle.stable()
                        && (cycle.period() == 0 || dataset.as(FlowSystem.class).isPresent()));
    if (doubtful && continued) {
      flag(
          Caveat.INCOMPLETE,
          "has trajectories that come to rest, so its search may lack cycles, such as any that were"
              + " born on the way from other parameters. Search a copy of its file with a 'box' for"
              + " all of them.");
    } else if (doubtful && dataset.as(FlowSystem.class).isPresent()) {
      caveats.add(Caveat.INCOMPLETE);
      dataset
          .reporter()
          .note(
              "the search of "
                  + dataset.name()
                  + " saw signs that it misses cycles. Search again, with another `seed` or more"
                  + " time, or check any 'partition' and 'cuts' on its return map.");
    }
    // The first release stored a map's cycles without their windings.
    int stored = dataset.dataset().layout().translations();
    if (dataset
        .as(Searchable.class)
        .filter(map -> map.layout().translations() != stored)
        .isPresent()) {
      caveats.add(Caveat.INCOMPLETE);
      Bounds searched = Bounds.ofPeriod(Math.max(1, dataset.completeness().searchedPeriod()));
      dataset
          .reporter()
          .note(
              dataset.name()
                  + " was stored with no regard to its wrapping, so it may hold a cycle twice, and"
                  + " has no windings. Another search mends it.",
              new Remedy(Remedy.Action.SEARCH, dataset.dataset(), searched));
    }
  }

  /** The shortest stable or marginal cycle that moves, or else the shortest. */
  private @Nullable Excluded first(boolean stable) {
    return dataset.metadata().excluded().stream()
        .filter(cycle -> cycle.stable() == stable)
        .min(Comparator.comparing(cycle -> !cycle.moves()))
        .orElse(null);
  }

  private String describeStable(Excluded cycle) {
    double multiplier = dataset.system().map(system -> system.multiplier(cycle)).orElse(Double.NaN);
    return describe(cycle)
        + (Double.isNaN(multiplier) ? "" : ", with Λ = " + Numbers.rounded(multiplier, 4));
  }

  private static String describe(Excluded cycle) {
    return (cycle.period() == 0
            ? "orbit"
            : cycle.period() == 1 ? "fixed point" : "cycle of period " + cycle.period())
        + (cycle.symbols().isEmpty() ? "" : ", " + Text.quote(Text.abbreviate(cycle.symbols())));
  }
}
