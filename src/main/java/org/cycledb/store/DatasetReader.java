package org.cycledb.store;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.Packing;
import org.cycledb.collection.WordVisitor;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Remedy;
import org.cycledb.support.Internal;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Reads the cycles of one dataset, touching only the blocks that can hold what is wanted. */
@Internal
public final class DatasetReader {
  private final Store store;
  private final DatasetEntry entry;

  private final @Nullable Filter filter;
  private @Nullable List<Block> blocks;

  /** Chooses among rows. */
  public interface Filter {
    /** The places, from 0, of those that it keeps of the rows with this range of ids. */
    BitSet matching(long firstId, long lastId);
  }

  DatasetReader(Store store, DatasetEntry entry, @Nullable Filter filter) {
    this.store = store;
    this.entry = entry;
    this.filter = filter;
  }

  /** A reader whose {@link #columns} and {@link #forEach} see only the rows that a filter keeps. */
  public DatasetReader only(Filter rows) {
    return new DatasetReader(store, entry, rows);
  }

  private List<Block> blocks() {
    if (blocks == null) {
      blocks = store.call(engine -> Block.list(engine, entry));
    }
    if (blocks.stream().mapToLong(Block::cycles).sum() != entry.dataset().cycles()) {
      throw damaged();
    }
    return blocks;
  }

  /**
   * The cycles within the bounds, sorted, for an expansion.
   *
   * @param observables the positions of the observables to keep
   */
  public CycleColumns columns(Bounds bounds, int... observables) {
    List<Block> wanted = blocks().stream().filter(block -> block.reaches(bounds)).toList();
    int translations = entry.dataset().layout().translations();
    CycleColumns columns =
        new CycleColumns(
            Math.toIntExact(wanted.stream().mapToLong(Block::cycles).sum()),
            translations + observables.length);
    for (Block block : wanted) {
      byte[] packed = filter == null ? packed(block) : new byte[0];
      boolean needsRows = observables.length > 0 || translations > 1 || block.hasMultipliers();
      if (filter != null || (needsRows && !Packing.isWhole(packed))) {
        forEach(block, bounds, cycle -> columns.add(cycle, observables));
      } else if (block.liesWithin(bounds)) {
        Packing.unpack(packed, observables, columns);
      } else {
        CycleColumns all = new CycleColumns(block.cycles(), translations + observables.length);
        Packing.unpack(packed, observables, all);
        addWithin(bounds, all, columns);
      }
    }
    columns.sort();
    return columns;
  }

  private static void addWithin(Bounds bounds, CycleColumns block, CycleColumns columns) {
    double limit = bounds.logLimit();
    for (int i = 0; i < block.size(); i++) {
      if (block.logStability(i) <= limit && block.period(i) <= bounds.maxPeriod()) {
        columns.add(block, i);
      }
    }
  }

  /** Visits the cycles within the bounds, in stored order. */
  public void forEach(Bounds bounds, Consumer<Cycle> action) {
    for (Block block : blocks()) {
      if (block.reaches(bounds)) {
        forEach(block, bounds, action);
      }
    }
  }

  private void forEach(Block block, Bounds bounds, Consumer<Cycle> action) {
    BitSet chosen = filter == null ? null : filter.matching(block.firstId(), block.lastId());
    List<Cycle> cycles = chosen != null && chosen.isEmpty() ? List.of() : read(block);
    for (int i = 0; i < cycles.size(); i++) {
      Cycle cycle = cycles.get(i);
      if (bounds.admits(cycle.period(), cycle.logStability())
          && (chosen == null || chosen.get(i))) {
        action.accept(cycle);
      }
    }
  }

  /**
   * Visits the cycles within the bounds that have symbols. Without observables it takes only those
   * from the rows, and the numbers from the packed copies, which is several times faster.
   */
  public void forEachWord(Bounds bounds, int[] observables, WordVisitor visitor) {
    for (Block block : blocks()) {
      if (!block.reaches(bounds)) {
        continue;
      }
      CycleColumns columns =
          observables.length == 0
              ? unpack(block)
              : new CycleColumns(
                  block.cycles(), entry.dataset().layout().translations() + observables.length);
      if (observables.length > 0) {
        read(block).forEach(cycle -> columns.add(cycle, observables));
      }
      List<String> words = store.call(engine -> CycleRows.words(engine, block));
      if (words.size() != block.cycles()) {
        throw damaged();
      }
      for (int i = 0; i < words.size(); i++) {
        String word = words.get(i);
        if (!word.isEmpty() && word.length() != columns.period(i)) {
          throw damaged();
        }
        if (!word.isEmpty() && bounds.admits(columns.period(i), columns.logStability(i))) {
          visitor.visit(word, columns, i);
        }
      }
    }
  }

  /** Visits the cycles with ln|Λ| in this closed range that pass a test. */
  public void forEachBetween(
      double low, double high, Predicate<Cycle> test, Consumer<Cycle> action) {
    Predicate<Cycle> within = cycle -> cycle.logStability() >= low && cycle.logStability() <= high;
    for (Block block : blocks()) {
      if (block.maxLogStability() >= low && block.minLogStability() <= high) {
        read(block).stream().filter(within.and(test)).forEach(action);
      }
    }
  }

  /**
   * Visits the stored cycles within the bounds that a coverage does not account for: those of a
   * broken harvest, or of an imported selection.
   */
  public void forEachUncovered(Bounds bounds, Coverage coverage, Consumer<Cycle> action) {
    for (Block block : blocks()) {
      if (!block.reaches(bounds)
          || block.maxLogStability() <= coverage.logLimit(bounds.maxPeriod())) {
        continue;
      }
      CycleColumns packed = unpack(block);
      if (IntStream.range(0, block.cycles())
          .anyMatch(i -> packed.logStability(i) > coverage.logLimit(packed.period(i)))) {
        read(block).stream()
            .filter(cycle -> bounds.admits(cycle.period(), cycle.logStability()))
            .filter(cycle -> cycle.logStability() > coverage.logLimit(cycle.period()))
            .forEach(action);
      }
    }
  }

  /** Reads a block's rows, and refuses them if they are no longer those that were written. */
  private List<Cycle> read(Block block) {
    // A row that is no cycle is left out, and so changes the count.
    List<Cycle> cycles =
        List.copyOf(
            store
                .call(engine -> CycleRows.read(engine, block.firstId(), block.lastId(), id -> {}))
                .values());
    if (!Block.of(block.firstId(), cycles).equals(block)) {
      throw damaged();
    }
    return cycles;
  }

  private CycleColumns unpack(Block block) {
    byte[] packed = packed(block);
    CycleColumns columns =
        new CycleColumns(block.cycles(), Math.min(1, entry.dataset().layout().translations()));
    Packing.unpack(packed, new int[0], columns);
    return columns;
  }

  private byte[] packed(Block block) {
    byte[] packed = store.call(block::read);
    if (!block.vouchesFor(packed)) {
      throw damaged();
    }
    return packed;
  }

  private StoreException damaged() {
    return new StoreException(
        "the dataset "
            + Text.quote(entry.dataset().datasetName())
            + " is damaged, or was changed from outside: its rows and its blocks disagree.",
        null,
        Remedy.of(Remedy.Action.CHECK, entry.dataset()));
  }
}
