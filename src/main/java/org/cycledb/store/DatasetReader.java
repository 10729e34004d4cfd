package org.cycledb.store;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.Packing;
import org.cycledb.collection.WordVisitor;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.h2.CycleRows;
import org.cycledb.store.layout.Block;
import org.cycledb.store.layout.DatasetEntry;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Reads the cycles of one dataset, touching only the blocks that can hold what is wanted. */
public final class DatasetReader {
  private final Store store;
  private final DatasetEntry entry;

  private final @Nullable Filter filter;
  private final @Nullable Observer observer;
  private @Nullable List<Block> blocks;

  /**
   * What the observer gave for the cycles of a block within some bounds, since an estimate asks
   * twice.
   */
  private final Map<Map.Entry<Block, Bounds>, double[]> observed = new HashMap<>();

  /** Chooses among rows. */
  public interface Filter {
    /** The places, from 0, of those that it keeps of the rows with this range of ids. */
    BitSet matching(long firstId, long lastId);
  }

  DatasetReader(Store store, DatasetEntry entry) {
    this(store, entry, null, null);
  }

  private DatasetReader(
      Store store, DatasetEntry entry, @Nullable Filter filter, @Nullable Observer observer) {
    this.observer = observer;
    this.store = store;
    this.entry = entry;
    this.filter = filter;
  }

  /** A reader whose {@link #columns} and {@link #forEach} see only the rows that a filter keeps. */
  public DatasetReader only(Filter rows) {
    return new DatasetReader(store, entry, rows, observer);
  }

  /** A reader whose cycles have these sums in place of those that are stored. */
  public DatasetReader observing(Observer sums) {
    return new DatasetReader(store, entry, filter, sums);
  }

  private List<Block> blocks() {
    if (blocks == null) {
      blocks = store.call(engine -> engine.blocks().of(entry));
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
      boolean asStored = filter == null && observer == null;
      byte[] packed = asStored ? packed(block) : new byte[0];
      boolean needsRows = observables.length > 0 || translations > 1 || block.hasMultipliers();
      if (!asStored || (needsRows && !Packing.isWhole(packed))) {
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

  /** Up to so many of the least unstable cycles among those that were stored first. */
  public List<Cycle> leastUnstable(int count) {
    return blocks().stream()
        .limit(1)
        .flatMap(block -> read(block).stream())
        .sorted(Comparator.comparingDouble(Cycle::logStability))
        .limit(count)
        .toList();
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
    List<Cycle> all = chosen != null && chosen.isEmpty() ? List.of() : read(block);
    List<Cycle> cycles = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Cycle cycle = all.get(i);
      if (bounds.admits(cycle.period(), cycle.logStability())
          && (chosen == null || chosen.get(i))) {
        cycles.add(cycle);
      }
    }
    Observer sums = observer;
    (sums == null
            ? cycles
            : Observer.attach(
                cycles,
                observed.computeIfAbsent(Map.entry(block, bounds), unused -> sums.sums(cycles))))
        .forEach(action);
  }

  /**
   * Visits the cycles within the bounds that have symbols, with their first translation and these
   * observables.
   */
  public void forEachWord(Bounds bounds, int[] observables, WordVisitor visitor) {
    for (Block block : blocks()) {
      if (block.reaches(bounds) && observables.length == 0) {
        forEachPackedWord(block, bounds, visitor);
      } else if (block.reaches(bounds)) {
        CycleColumns columns =
            new CycleColumns(
                block.cycles(), entry.dataset().layout().translations() + observables.length);
        forEach(
            block,
            bounds,
            cycle -> {
              if (cycle.symbols() != null) {
                columns.add(cycle, observables);
                visitor.visit(cycle.symbols().toString(), columns, columns.size() - 1);
              }
            });
      }
    }
  }

  /**
   * Takes the numbers from the packed copy, which is several times faster than reading the rows.
   */
  private void forEachPackedWord(Block block, Bounds bounds, WordVisitor visitor) {
    CycleColumns columns = unpack(block);
    List<String> words = store.call(engine -> CycleRows.words(engine.tables(), block));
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
                .call(
                    engine ->
                        CycleRows.read(engine.tables(), block.firstId(), block.lastId(), id -> {}))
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
    byte[] packed = store.call(engine -> engine.blocks().packedColumns(block));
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

  /** Sends each cycle with its id, from those blocks whose least and greatest ln|Λ| pass a test. */
  public void forEachWithId(BiPredicate<Double, Double> range, ObjLongConsumer<Cycle> action) {
    for (Block block : blocks()) {
      List<Cycle> cycles =
          range.test(block.minLogStability(), block.maxLogStability()) ? read(block) : List.of();
      for (int i = 0; i < cycles.size(); i++) {
        action.accept(cycles.get(i), block.firstId() + i);
      }
    }
  }

  /** The cycle with this id; empty if the dataset has none. */
  public Optional<Cycle> withId(long id) {
    return blocks().stream()
        .filter(block -> block.firstId() <= id && id <= block.lastId())
        .findFirst()
        .map(block -> read(block).get((int) (id - block.firstId())));
  }
}
