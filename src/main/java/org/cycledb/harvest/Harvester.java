package org.cycledb.harvest;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.LongStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.KnownCycles;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Workers;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Symbolic;

/**
 * Finds what a dataset lacks and stores it, in bands of stability. Internal.
 *
 * <p>One band is found while the one before is written. Each batch of rows is committed with the
 * coverage that it earns, so a harvest can be killed at any moment and resumed.
 */
public final class Harvester {
  /** Two bands are held at once, at some 150 bytes a cycle, with room left for H2. */
  private static final int HEAP_BYTES_PER_CYCLE = 700;

  private static final int LARGEST_BAND = 4_000_000;

  private final CycleFinder finder;
  private final int threads;
  private final int capacity;
  private final Reporter reporter;

  /** A harvester whose bands are sized to the heap. */
  public Harvester(CycleFinder finder, int threads, Reporter reporter) {
    this(
        finder,
        threads,
        (int) Math.min(LARGEST_BAND, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_CYCLE),
        reporter);
  }

  Harvester(CycleFinder finder, int threads, int capacity, Reporter reporter) {
    this.finder = finder;
    this.threads = threads;
    this.capacity = capacity;
    this.reporter = reporter;
  }

  /** Makes the dataset complete under the bounds. */
  public Harvest run(Store store, Identity identity, Bounds bounds) {
    DatasetWriter writer = store.writer(identity, finder.layout());
    Dataset before = writer.dataset();
    Coverage covered = before.coverage();
    Deque<Bounds> steps = new ArrayDeque<>(HarvestPlan.steps(finder, bounds, 3 * capacity / 4));
    steps.removeIf(covered::covers);
    if (steps.isEmpty()) {
      return new Harvest(before, 0);
    }
    // A broken harvest, or an imported selection, leaves cycles for which no coverage vouches.
    LongStream.Builder uncovered = LongStream.builder();
    writer.reader().forEachUncovered(bounds, cycle -> uncovered.add(KnownCycles.key(cycle)));
    KnownCycles known = new KnownCycles(uncovered.build());
    double expected = Math.max(1, finder.estimateCycles(bounds) - before.cycles());
    String task = "harvesting " + finder.datasetName();
    reporter.progress(task, 0);
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      CompletableFuture<Band> next =
          find(steps.getFirst(), covered, Double.NEGATIVE_INFINITY, pool);
      while (next != null) {
        Band band = Workers.join(next);
        double floor = band.logCeiling();
        if (band.reachedBounds()) {
          covered = covered.union(Coverage.of(steps.removeFirst()));
          floor = Double.NEGATIVE_INFINITY;
        }
        next = steps.isEmpty() ? null : find(steps.getFirst(), covered, floor, pool);
        List<Cycle> cycles = band.cycles();
        int written = 0;
        do {
          int end = Math.min(cycles.size(), written + DatasetWriter.BATCH);
          writer.commit(
              cycles.subList(written, end).stream().filter(cycle -> !known.claim(cycle)).toList(),
              band.earned(end));
          written = end;
          reporter.progress(
              task, Math.min(0.99, (writer.dataset().cycles() - before.cycles()) / expected));
        } while (written < cycles.size());
        cycles.clear();
      }
    } finally {
      pool.shutdownNow();
      reporter.progress(task, 1);
    }
    return new Harvest(writer.dataset(), writer.dataset().cycles() - before.cycles());
  }

  private CompletableFuture<Band> find(
      Bounds step, Coverage covered, double floor, ForkJoinPool pool) {
    Band band = new Band(step, covered, floor, capacity, reporter);
    return CompletableFuture.supplyAsync(
        () -> {
          finder.find(step, band);
          check(band.cycles());
          band.sort();
          return band;
        },
        pool);
  }

  /** Holds a finder to its layout and, if it is a user's own, to giving each cycle once. */
  private void check(List<Cycle> cycles) {
    Layout layout = finder.layout();
    Set<Symbols> seen = finder instanceof Symbolic ? null : new HashSet<>();
    for (Cycle cycle : cycles) {
      int translations =
          Double.isNaN(cycle.translation()) ? 0 : 1 + cycle.moreTranslations().length;
      if (translations != layout.translations()
          || cycle.observables().length != layout.observables().size()) {
        throw new InputException(
            cycle
                + " has "
                + translations
                + " translation components and "
                + cycle.observables().length
                + " observables, but the finder's layout() promises "
                + layout
                + ".");
      }
      if (seen != null && cycle.symbols() != null && !seen.add(cycle.symbols())) {
        throw new InputException(
            "the finder gave "
                + cycle
                + " twice, perhaps in two rotations. It must give each prime cycle once.");
      }
    }
  }
}
