package org.cycledb.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.cycledb.collection.Packing;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Metadata;
import org.cycledb.store.file.Engine;
import org.cycledb.store.h2.CycleRows;
import org.cycledb.store.layout.Block;
import org.cycledb.store.layout.DatasetEntry;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Holds a dataset's derived blocks to its rows, and makes them again. It trusts neither. */
public final class Integrity {
  private final Store store;
  private final DatasetEntry entry;

  /** A run of ids: those of one block, or of a gap that no block accounts for. */
  private record Stretch(long firstId, long lastId, @Nullable Block block) {}

  /** The rows of a stretch that are still cycles, by id, and the ids of those that are not. */
  private record Contents(NavigableMap<Long, Cycle> cycles, List<Long> invalid) {
    List<Cycle> list() {
      return List.copyOf(cycles.values());
    }

    /** A block of schema 1 has the main columns alone. */
    boolean packAs(byte[] packed, byte[] words) {
      return Arrays.equals(Block.pack(list(), Packing.isWhole(packed)), packed)
          && (words.length == 0 || Arrays.equals(Block.packWords(list()), words));
    }

    boolean match(Stretch stretch) {
      return invalid.isEmpty()
          && (stretch.block == null
              ? cycles.isEmpty()
              : Block.of(stretch.firstId, list()).equals(stretch.block));
    }
  }

  /** For one dataset of an open store. */
  public Integrity(Store store, Dataset dataset) {
    this.store = store;
    entry = store.entry(dataset);
  }

  /**
   * Visits every row that is a cycle, and describes each disagreement between rows, blocks and the
   * count.
   */
  public void scan(Consumer<Cycle> cycles, Consumer<String> faults) {
    long count = 0;
    for (Stretch stretch : stretches()) {
      Contents contents = read(stretch);
      contents.cycles.values().forEach(cycles);
      int found = contents.cycles.size() + contents.invalid.size();
      count += found;
      Block block = stretch.block;
      String ids = "the rows with ids " + stretch.firstId + " to " + stretch.lastId;
      if (!contents.match(stretch)) {
        faults.accept(
            block == null
                ? found + " of " + ids + " have no block"
                : found < block.cycles()
                    ? (block.cycles() - found) + " of " + ids + " were deleted"
                    : "one or more of " + ids + " were changed");
      } else if (block != null
          && !contents.packAs(
              packed(block), store.call(engine -> engine.blocks().packedWords(block)))) {
        faults.accept("the packed copy of " + ids + " differs from them");
      }
    }
    if (count != entry.dataset().cycles()) {
      faults.accept(
          "there are " + count + " rows, but the dataset records " + entry.dataset().cycles());
    }
  }

  /**
   * Makes the blocks again from the rows. If any row is not as it was written, the coverage goes
   * first, so a rebuild that is killed claims nothing false.
   *
   * @param keepChangedRows whether to accept such rows, and not to delete their whole block for a
   *     harvest to find again
   * @param withdrawCoverage whether the coverage is known to be false for another reason
   */
  public void rebuild(boolean keepChangedRows, boolean withdrawCoverage) {
    List<Stretch> stretches = stretches();
    Dataset old = entry.dataset();
    boolean sound = !withdrawCoverage;
    long blocked = 0;
    for (Stretch stretch : stretches) {
      sound = sound && read(stretch).match(stretch);
      blocked += stretch.block == null ? 0 : stretch.block.cycles();
    }
    sound &= blocked == old.cycles();
    Coverage coverage = sound ? old.coverage() : Coverage.NONE;
    if (!sound) {
      Metadata kept = Metadata.of(store.metadata(old).excluded());
      store.transact(engine -> Catalog.save(engine.sql(), entry.id(), kept));
    }
    save(old.cycles(), coverage);
    long count = 0;
    for (Stretch stretch : stretches) {
      Contents contents = read(stretch);
      boolean keep = keepChangedRows || contents.match(stretch);
      store.transact(engine -> replace(engine, stretch, contents, keep));
      count += keep ? contents.cycles.size() : 0;
    }
    save(count, coverage);
    store.transact(engine -> Catalog.vouch(engine, entry.id()));
  }

  /**
   * Packs the words of a dataset from an older schema, and lets queries use its blocks if they all
   * match its rows.
   */
  void packWords() {
    boolean sound = true;
    for (Stretch stretch : stretches()) {
      Contents contents = read(stretch);
      Block block = stretch.block;
      boolean matches =
          contents.match(stretch) && (block == null || contents.packAs(packed(block), new byte[0]));
      if (matches && block != null) {
        store.transact(
            engine -> engine.blocks().insertWords(block, Block.packWords(contents.list())));
      }
      sound &= matches;
    }
    if (sound) {
      store.transact(engine -> Catalog.vouch(engine, entry.id()));
    }
  }

  private static void replace(Engine engine, Stretch stretch, Contents contents, boolean keep) {
    Handle sql = engine.sql();
    for (String rows :
        List.of(
            "block WHERE first_id", "block_data WHERE first_id", "block_words WHERE first_id")) {
      sql.execute("DELETE FROM " + rows + " BETWEEN ? AND ?", stretch.firstId, stretch.lastId);
    }
    if (keep) {
      contents.invalid.forEach(id -> sql.execute("DELETE FROM cycle WHERE id = ?", id));
      insertBlocks(engine, contents.cycles);
    } else {
      sql.execute("DELETE FROM cycle WHERE id BETWEEN ? AND ?", stretch.firstId, stretch.lastId);
    }
  }

  /** One block for each run of consecutive ids. */
  private static void insertBlocks(Engine engine, NavigableMap<Long, Cycle> cycles) {
    List<Cycle> run = new ArrayList<>();
    for (Map.Entry<Long, Cycle> row : cycles.entrySet()) {
      run.add(row.getValue());
      if (!cycles.containsKey(row.getKey() + 1)) {
        engine
            .blocks()
            .insert(
                Block.of(row.getKey() + 1 - run.size(), run),
                Block.pack(run, true),
                Block.packWords(run));
        run.clear();
      }
    }
  }

  private void save(long cycles, Coverage coverage) {
    store.transact(engine -> Catalog.save(engine.sql(), entry.changed(cycles, coverage, 0)));
  }

  private List<Stretch> stretches() {
    NavigableMap<Long, Block> blocks = new TreeMap<>();
    store
        .call(engine -> engine.blocks().of(entry))
        .forEach(block -> blocks.put(block.firstId(), block));
    List<Stretch> stretches = new ArrayList<>();
    long id = entry.firstId();
    while (id <= entry.lastId()) {
      Block block = blocks.get(id);
      Long nextBlock = blocks.higherKey(id);
      long limit =
          Math.min(nextBlock == null ? entry.lastId() : nextBlock - 1, id + Block.MOST_CYCLES - 1);
      long last = block == null ? limit : Math.min(limit, Math.max(id, block.lastId()));
      stretches.add(new Stretch(id, last, block));
      id = last + 1;
    }
    return stretches;
  }

  private Contents read(Stretch stretch) {
    List<Long> invalid = new ArrayList<>();
    return new Contents(
        store.call(
            engine ->
                CycleRows.read(engine.tables(), stretch.firstId, stretch.lastId, invalid::add)),
        invalid);
  }

  private byte[] packed(Block block) {
    return store.call(engine -> engine.blocks().packedColumns(block));
  }
}
