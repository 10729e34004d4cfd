package org.cycledb.store;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Weighing;
import org.cycledb.store.file.Schema;
import org.cycledb.store.layout.DatasetEntry;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A dataset's stored weights. They are written in one commit. */
public record Weighings(Store store, Dataset dataset) {
  /** The first schema that has them. A reader takes an older file as it is. */
  private static final int FIRST_SCHEMA = 4;

  private List<byte[]> packed() {
    int id = store.entry(dataset).id();
    return store.call(
        engine ->
            Schema.version(engine) < FIRST_SCHEMA
                ? List.of()
                : engine.select(
                    row -> row.getBytes(1),
                    "SELECT packed FROM weighing WHERE dataset_id = ?",
                    id));
  }

  /** They may be stale. Damaged ones count as none. */
  public Optional<Weighing> load() {
    return packed().stream().findFirst().flatMap(Weighing::unpack);
  }

  /** Replaces any that it has, and logs any action. */
  public void save(Weighing weighing, @Nullable Action action) {
    DatasetEntry entry = store.entry(dataset);
    Map<Long, Cycle> cycles = weighed(weighing);
    store.transact(
        engine -> {
          Handle sql = engine.sql();
          sql.execute("DELETE FROM weighing WHERE dataset_id = ?", entry.id());
          sql.execute(
              "INSERT INTO weighing VALUES (?, ?, ?, ?)",
              entry.id(),
              entry.firstId(),
              weighing.cycles(),
              weighing.pack());
          cycles.forEach(
              (id, cycle) ->
                  sql.execute(
                      "INSERT INTO weight VALUES (?, ?, ?, ?)",
                      entry.id(),
                      id,
                      Objects.toString(cycle.symbols(), null),
                      weighing.weights().get(Weighing.key(cycle))));
          if (action != null) {
            action.log(sql, entry.id(), 0);
          }
        });
  }

  /** Takes those that came with copied cycles, unless it has its own that are not stale. */
  public void adopt(Weighing theirs) {
    if (load().filter(own -> own.cycles() == store.entry(dataset).dataset().cycles()).isEmpty()) {
      save(theirs, null);
    }
  }

  /** Gives the weights the new ids of cycles that have been written again. */
  public void renumber() {
    load().ifPresent(weighing -> save(weighing, null));
  }

  private Map<Long, Cycle> weighed(Weighing weighing) {
    Map<Long, Cycle> cycles = new LinkedHashMap<>();
    Set<Long> left = new HashSet<>(weighing.weights().keySet());
    store
        .reader(dataset)
        .forEachWithId(
            (least, greatest) -> !left.isEmpty(),
            (cycle, id) -> {
              if (left.remove(Weighing.key(cycle))) {
                cycles.put(id, cycle);
              }
            });
    return cycles;
  }

  /** What is wrong with them, if anything; empty if there are none. Stale ones are not wrong. */
  public Optional<List<String>> faults() {
    Weighing weighing = load().orElse(null);
    if (weighing == null) {
      return packed().stream()
          .findAny()
          .map(unused -> List.of("the weights do not match their checksum"));
    }
    Map<Long, Double> expected = new HashMap<>();
    weighed(weighing)
        .forEach((id, cycle) -> expected.put(id, weighing.weights().get(Weighing.key(cycle))));
    Set<Map.Entry<Long, Double>> shown =
        Set.copyOf(
            store.<List<Map.Entry<Long, Double>>>call(
                engine ->
                    engine.select(
                        row -> Map.entry(row.getLong(1), row.getDouble(2)),
                        "SELECT id, weight FROM cycle_weights WHERE dataset = ?",
                        dataset.datasetName())));
    boolean sound =
        weighing.cycles() != dataset.cycles()
            || (expected.size() == weighing.weights().size() && shown.equals(expected.entrySet()));
    return Optional.of(
        sound
            ? List.of()
            : List.of("the rows of cycle_weights are not the weights that were fitted"));
  }
}
