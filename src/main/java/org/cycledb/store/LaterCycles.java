package org.cycledb.store;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.store.h2.Remains;
import org.cycledb.store.layout.DatasetEntry;
import org.jspecify.annotations.Nullable;

/** Adds to what is saved of a damaged file the cycles that only its {@link Remains} have. */
final class LaterCycles {
  private final Store store;
  private final Remains remains;
  private final Function<Identity, Metadata> unfinished;

  /** The newest row of each dataset, by its name. */
  private final Map<String, DatasetEntry> newest = new HashMap<>();

  /** The name of the dataset that has or once had each range of ids. */
  private final Map<Long, String> owners = new HashMap<>();

  private final Map<Long, Optional<Range>> ranges = new TreeMap<>();

  /** The last snapshot that is known to have committed anything. */
  private long lastCommit;

  /**
   * Where the cycles of one range of ids go.
   *
   * @param saved the last id that the store has already
   */
  private record Range(DatasetWriter writer, long saved, BitSet taken) {}

  LaterCycles(Store store, Remains remains, Function<Identity, Metadata> unfinished) {
    this.store = store;
    this.remains = remains;
    this.unfinished = unfinished;
  }

  /** Returns a sentence on each dataset that the store then has. */
  List<String> add() {
    remains.forEachDataset(
        (snapshot, key, entry) -> {
          lastCommit = Math.max(lastCommit, snapshot);
          newest.putIfAbsent(entry.dataset().datasetName(), entry);
          owners.putIfAbsent(DatasetEntry.range(entry.firstId()), entry.dataset().datasetName());
        });
    remains.forEachCycle(this::take);
    ranges.values().stream()
        .flatMap(Optional::stream)
        .forEach(range -> range.writer.commit(Coverage.NONE, Metadata.NONE));
    Stream<String> gone =
        newest.keySet().stream()
            .filter(name -> store.find(name).isEmpty())
            .sorted()
            .map(name -> "none of the cycles of " + name + " is saved.");
    List<Dataset> saved = store.datasets();
    return saved.isEmpty()
        ? List.of()
        : Stream.concat(saved.stream().map(this::describe), gone).toList();
  }

  private void take(long snapshot, long id, Cycle cycle) {
    // A row that an older snapshot has past the end of its range is from a write that was given up.
    DatasetEntry entry = newest.get(owners.get(DatasetEntry.range(id)));
    if (snapshot < lastCommit && (entry == null || id > entry.lastId())) {
      return;
    }
    Range range =
        ranges
            .computeIfAbsent(DatasetEntry.range(id), number -> open(number, entry, cycle))
            .orElse(null);
    if (range != null && id > range.saved && !range.taken.get((int) id)) {
      range.taken.set((int) id);
      range.writer.add(cycle);
    }
  }

  /** Empty if its dataset has since moved to another range, as {@code observe} makes it do. */
  private Optional<Range> open(long number, @Nullable DatasetEntry entry, Cycle first) {
    if (entry == null) {
      List<String> sums =
          IntStream.rangeClosed(1, first.observables().length).mapToObj(i -> "sum_" + i).toList();
      int translations =
          Double.isNaN(first.translation()) ? 0 : 1 + first.moreTranslations().length;
      return Optional.of(
          fresh(Identity.ofTable(nameless(number)), new Layout(translations, sums), List.of()));
    }
    Dataset dataset = entry.dataset();
    DatasetEntry stored = store.find(dataset.datasetName()).map(store::entry).orElse(null);
    if (DatasetEntry.range(entry.firstId()) != number) {
      return Optional.empty();
    }
    if (stored == null) {
      return Optional.of(fresh(dataset.identity(), dataset.layout(), entry.formulas()));
    }
    return stored.firstId() == entry.firstId()
        ? Optional.of(new Range(new DatasetWriter(store, stored), stored.lastId(), new BitSet()))
        : Optional.empty();
  }

  private Range fresh(Identity identity, Layout layout, List<String> formulas) {
    DatasetWriter writer = store.fresh(identity, layout, formulas);
    // This takes its id and its range before the next dataset asks for them.
    writer.commit(Coverage.NONE, unfinished.apply(identity));
    return new Range(writer, 0, new BitSet());
  }

  private String nameless(long number) {
    String name = "salvaged-" + number;
    return newest.containsKey(name) ? nameless(number + 1000) : name;
  }

  private String describe(Dataset dataset) {
    String name = dataset.datasetName();
    DatasetEntry known = newest.get(name);
    if (known == null) {
      return dataset.cycles()
          + " cycles whose name and system are lost are saved as the table "
          + name
          + ".";
    }
    long had = known.dataset().cycles();
    return name
        + " keeps "
        + dataset.cycles()
        + " cycles"
        + (had > dataset.cycles() ? " of " + had + " or more" : "")
        + (dataset.coverage().bounds().isEmpty()
            ? ", and is not known to be complete."
            : ", and is complete for " + dataset.coverage() + ".");
  }
}
