package org.cycledb.harvest;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.LongStream;
import org.cycledb.collection.CycleBuffer;
import org.cycledb.collection.KnownCycles;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Shards;
import org.cycledb.cycle.Symbols;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.support.Workers;
import org.cycledb.system.Symbolic;

/**
 * Finds what a dataset lacks and stores it, in bands of stability.
 *
 * <p>One band is found while the one before is written. Each batch of rows is committed with the
 * coverage that it earns, so a harvest can be killed at any moment and resumed.
 */
record BandPipeline(ShardFinder finder, int threads, long capacity, Reporter reporter) {
  /**
   * Two bands are held at once and one is copied as it is sorted. This leaves room for that, and
   * for H2.
   */
  private static final int HEAP_BYTES_PER_CYCLE = 280;

  /** In cycles, however large the heap. */
  private static final int LARGEST_BAND = 5_600_000;

  /** One whose bands are sized to the heap. */
  BandPipeline(ShardFinder finder, int threads, Reporter reporter) {
    this(finder, threads, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_CYCLE, reporter);
  }

  /** Makes the dataset with this identity complete under the bounds. */
  Harvest harvest(Store store, Identity identity, Bounds bounds) {
    DatasetWriter writer =
        Appender.of(finder.whole(), threads)
            .open(store, identity, false, reporter)
            .recording(Action.of("harvest", bounds.describe() + finder.shard().describe()));
    Dataset before = writer.dataset();
    Shard shard = finder.shard();
    Coverage covered = before.coverage().union(new Shards(writer.metadata()).reached(shard));
    if (covered.covers(bounds)) {
      return new Harvest(before, 0);
    }
    // A broken harvest, or an imported selection, leaves cycles for which no coverage vouches.
    LongStream.Builder uncovered = LongStream.builder();
    writer
        .reader()
        .forEachUncovered(bounds, covered, cycle -> uncovered.add(KnownCycles.key(cycle)));
    KnownCycles known = new KnownCycles(uncovered.build());
    double expected = Math.max(1, finder.estimateCycles(bounds) - before.cycles());
    String task = "harvesting " + finder.datasetName();
    Runnable progress = () -> reporter.progress(task, Math.min(0.99, writer.added() / expected));
    progress.run();
    ForkJoinPool pool = new ForkJoinPool(threads);
    ForkJoinPool smallerPool = new ForkJoinPool(Math.max(1, threads - 1));
    try {
      Bounds step =
          HarvestPlan.nextStep(finder, bounds, covered, Math.min(LARGEST_BAND, capacity / 8.0));
      CompletableFuture<Band> next = find(step, covered, Double.NEGATIVE_INFINITY, pool);
      for (int leads = 0; next != null; ) {
        // While the finder keeps ahead, the writer sets the pace, so it is left a core of its own.
        leads = next.isDone() ? leads + 1 : 0;
        Band band = Workers.join(next);
        CycleBuffer cycles = band.cycles();
        if (band.reachedBounds()) {
          covered = covered.union(Coverage.of(step));
          double room = 0.7 * capacity * (cycles.size() + 1) / (cycles.weight() + 1);
          step = HarvestPlan.nextStep(finder, bounds, covered, Math.min(LARGEST_BAND, room));
        }
        double floor = band.reachedBounds() ? Double.NEGATIVE_INFINITY : band.logCeiling();
        next =
            covered.covers(bounds)
                ? null
                : find(step, covered, floor, leads > 1 ? smallerPool : pool);
        save(band, bounds, writer, known, progress);
      }
    } finally {
      pool.shutdownNow();
      smallerPool.shutdownNow();
      reporter.progress(task, 1);
    }
    return new Harvest(writer.dataset(), writer.added());
  }

  /**
   * Commits a band in batches, each with the coverage that it earns: the dataset's, or a shard's.
   */
  private void save(
      Band band, Bounds goal, DatasetWriter writer, KnownCycles known, Runnable onCommit) {
    CycleBuffer cycles = band.cycles();
    Shard shard = finder.shard();
    Metadata met = band.metadata().named(finder.whole().shortName());
    int next = 0;
    do {
      for (int end = Math.min(cycles.size(), next + DatasetWriter.BATCH); next < end; next++) {
        Cycle cycle = cycles.get(next);
        if (!known.claim(cycle)) {
          writer.add(cycle);
        }
      }
      Coverage earned = band.earned(next);
      writer.commit(
          shard.equals(Shard.WHOLE) ? earned : Coverage.NONE,
          met.union(Shards.of(shard, goal, earned)));
      met = Metadata.NONE;
      onCommit.run();
    } while (next < cycles.size());
  }

  private CompletableFuture<Band> find(
      Bounds step, Coverage covered, double floor, ForkJoinPool pool) {
    Band band = new Band(step, covered, floor, capacity, finder.layout(), reporter);
    return CompletableFuture.supplyAsync(
        () -> {
          finder.find(step, band);
          band.cycles().sort();
          if (finder.as(Symbolic.class).isEmpty()) {
            requireDistinct(band.cycles());
          }
          return band;
        },
        pool);
  }

  /** The program's own finders give each cycle once by construction. A user's is held to it. */
  private static void requireDistinct(CycleBuffer cycles) {
    Set<Symbols> seen = new HashSet<>();
    for (int i = 0; i < cycles.size(); i++) {
      Cycle cycle = cycles.get(i);
      if (cycle.symbols() != null && !seen.add(cycle.symbols())) {
        throw new InputException(
            "the finder gave "
                + cycle
                + " twice, perhaps in two rotations. It must give each prime cycle once.");
      }
    }
  }
}
