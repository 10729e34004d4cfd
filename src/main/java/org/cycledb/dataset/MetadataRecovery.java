package org.cycledb.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.orbit.Goal;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.Store;
import org.cycledb.store.StoreException;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.CycleSink;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Searchable;
import org.cycledb.system.Systems;

/** Finds again, from a stored system, the metadata that an older file was written without. */
public final class MetadataRecovery {
  /** Only a cycle this near to marginal, or nearer, is worth a finder's while. */
  private static final double BARELY_UNSTABLE = 1.01;

  private static final long SHORT_SEARCH = 200_000;

  private MetadataRecovery() {}

  /** For a stored dataset. One that cannot be recalled gets a note, and holds nothing else up. */
  static Store.Recall recall(Reporter reporter) {
    return (dataset, cycles) ->
        of(dataset.identity(), dataset.coverage(), () -> longestPeriod(cycles), reporter);
  }

  private static int longestPeriod(DatasetReader reader) {
    CycleColumns cycles = reader.columns(Bounds.NONE);
    return IntStream.range(0, cycles.size()).map(cycles::period).max().orElse(0);
  }

  public static Metadata of(
      Identity identity, Coverage coverage, IntSupplier longestPeriod, Reporter reporter) {
    try {
      DynamicalSystem system = Systems.restore(identity).orElse(null);
      if (system instanceof CycleFinder finder) {
        return harvested(finder, coverage);
      }
      // The first release had no flows.
      return system instanceof Searchable map && !(map instanceof FlowSystem)
          ? searched(map, longestPeriod.getAsInt())
          : Metadata.NONE;
    } catch (InputException | StoreException e) {
      reporter.note(
          "the stable and marginal cycles of "
              + identity.name()
              + " could not be found again, so no result will warn of them: "
              + e.getMessage());
      return Metadata.NONE;
    }
  }

  private static Metadata harvested(CycleFinder finder, Coverage coverage) {
    Queue<Excluded> excluded = new ConcurrentLinkedQueue<>();
    CycleSink sink =
        new CycleSink() {
          @Override
          public void accept(Cycle cycle) {}

          @Override
          public void exclude(Excluded cycle) {
            excluded.add(cycle);
          }
        };
    coverage
        .within(Bounds.ofStability(BARELY_UNSTABLE))
        .bounds()
        .forEach(bounds -> finder.find(bounds, sink));
    return Metadata.of(excluded);
  }

  /** The search went at least as far as its longest cycle. */
  private static Metadata searched(Searchable map, int longestPeriod) {
    if (longestPeriod == 0) {
      return Metadata.NONE;
    }
    List<Excluded> excluded = new ArrayList<>();
    double anyTime = Double.POSITIVE_INFINITY;
    var goal =
        new Goal(longestPeriod, anyTime, Double.POSITIVE_INFINITY, SHORT_SEARCH, 1, Shard.WHOLE);
    map.search(map.complete(goal), excluded::add);
    var searched = new Metadata.Searched(longestPeriod, anyTime, 0, false);
    return new Metadata(excluded, List.of(searched), List.of());
  }
}
