package org.cycledb.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Shards;
import org.cycledb.store.file.Engine;
import org.cycledb.store.h2.CycleRows;
import org.cycledb.store.layout.Block;
import org.cycledb.store.layout.DatasetEntry;
import org.jspecify.annotations.Nullable;

/**
 * The one path by which cycles reach a dataset, whether they are harvested, searched for, imported
 * or merged. Whenever the process dies, the dataset is as its last commit left it.
 */
public final class DatasetWriter {
  /** The most cycles in one transaction. Small transactions end before H2 writes their undo log. */
  public static final int BATCH = Block.MOST_CYCLES;

  private final Store store;
  private final CycleRows rows = new CycleRows();
  private final long cyclesBefore;
  private DatasetEntry entry;
  private long staged;

  /** How many cycles of the same name its first commit puts an end to. */
  private long replaced;

  private List<Cycle> batch = new ArrayList<>();
  private Metadata metadata;
  private @Nullable Observer observer;
  private @Nullable Action action;

  DatasetWriter(Store store, DatasetEntry entry) {
    this.store = store;
    this.entry = entry;
    metadata = store.call(engine -> Catalog.metadata(engine, entry.id()));
    cyclesBefore = entry.dataset().cycles();
    replaced =
        store.find(entry.dataset().datasetName()).map(Dataset::cycles).orElse(0L) - cyclesBefore;
  }

  /** Gives the cycles that it takes these sums, in place of their own. */
  public DatasetWriter observing(@Nullable Observer sums) {
    observer = sums;
    return this;
  }

  /** Enters its commits in the history, as this action. */
  public DatasetWriter recording(Action cause) {
    action = cause;
    return this;
  }

  /** The dataset as it was last committed. */
  public Dataset dataset() {
    return entry.dataset();
  }

  /** How many cycles it has committed. */
  public long added() {
    return entry.dataset().cycles() - cyclesBefore;
  }

  /** What it knows of the dataset besides its cycles. */
  public Metadata metadata() {
    return metadata;
  }

  /** Reads what was last committed. */
  public DatasetReader reader() {
    return new DatasetReader(store, entry);
  }

  /**
   * Takes a cycle for the next {@link #commit}. Full batches are written past the end of the
   * dataset, where nothing sees them until then.
   */
  public void add(Cycle cycle) {
    if (batch.size() == BATCH) {
      List<Cycle> full = takeBatch();
      store.transact(engine -> append(engine, full));
    }
    batch.add(cycle);
  }

  /**
   * Shows the cycles that were added, with the coverage that they earn and what else was learnt,
   * all at once. The last shard of a harvest earns the coverage of the whole.
   */
  public void commit(Coverage earned, Metadata learnt) {
    Dataset old = entry.dataset();
    long added = staged + batch.size();
    Shards shards = new Shards(metadata.union(learnt));
    Coverage coverage = old.coverage().union(earned).union(shards.earned());
    Metadata settled = shards.settled(coverage);
    DatasetEntry next = entry.changed(old.cycles() + added, coverage, added);

    List<Cycle> last = takeBatch();
    store.transact(
        engine -> {
          append(engine, last);
          Catalog.save(engine.sql(), next);
          if (!settled.equals(metadata)) {
            Catalog.save(engine.sql(), next.id(), settled);
          }
          if (action != null) {
            action.log(engine.sql(), next.id(), Math.max(0, added - replaced));
          }
        });
    metadata = settled;
    entry = next;
    staged = 0;
    replaced = 0;
  }

  private List<Cycle> takeBatch() {
    List<Cycle> cycles = batch;
    batch = new ArrayList<>();
    return observer == null ? cycles : Observer.attach(cycles, observer.sums(cycles));
  }

  private void append(Engine engine, List<Cycle> cycles) {
    if (!cycles.isEmpty()) {
      long firstId = entry.lastId() + staged + 1;
      // H2 takes the rows on one thread, so another makes their block meanwhile.
      ForkJoinTask<Block> block = ForkJoinPool.commonPool().submit(() -> Block.of(firstId, cycles));
      ForkJoinTask<byte[]> packed =
          ForkJoinPool.commonPool().submit(() -> Block.pack(cycles, true));
      ForkJoinTask<byte[]> words = ForkJoinPool.commonPool().submit(() -> Block.packWords(cycles));
      rows.insert(engine.tables(), firstId, cycles);
      engine.blocks().insert(block.join(), packed.join(), words.join());
      staged += cycles.size();
    }
  }
}
