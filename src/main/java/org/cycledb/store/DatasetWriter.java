package org.cycledb.store;

import java.sql.SQLException;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.jdbi.v3.core.Handle;

/**
 * Appends cycles to one dataset. Whenever the process dies, the dataset is as its last commit left
 * it.
 */
public final class DatasetWriter {
  /**
   * The most cycles that one call takes. Small transactions end before H2 writes their undo log.
   */
  public static final int BATCH = Block.MOST_CYCLES;

  private final Store store;
  private final CycleRows rows;
  private Entry entry;
  private long staged;

  DatasetWriter(Store store, Entry entry) {
    this.store = store;
    this.entry = entry;
    rows = new CycleRows(store.connection());
  }

  /** The dataset as it was last committed. */
  public Dataset dataset() {
    return entry.dataset();
  }

  /** Reads what was last committed. */
  public DatasetReader reader() {
    return new DatasetReader(store, entry);
  }

  /**
   * Writes rows past the end of the dataset, where nothing sees them until the next {@link
   * #commit}.
   */
  public void stage(List<Cycle> cycles) {
    store.transact(handle -> append(handle, cycles));
  }

  /** Adds these cycles, those staged, and the coverage that they earn, all at once. */
  public void commit(List<Cycle> cycles, Coverage earned) {
    Dataset old = entry.dataset();
    long added = staged + cycles.size();
    Dataset grown =
        new Dataset(
            old.identity(), old.layout(), old.cycles() + added, old.coverage().union(earned));
    Entry next = new Entry(entry.id(), grown, entry.firstId(), entry.lastId() + added);
    store.transact(
        handle -> {
          append(handle, cycles);
          save(handle, next);
        });
    entry = next;
    staged = 0;
  }

  private void append(Handle handle, List<Cycle> cycles) throws SQLException {
    if (!cycles.isEmpty()) {
      long firstId = entry.lastId() + staged + 1;
      rows.insert(firstId, cycles);
      Block.of(firstId, cycles).insert(handle, cycles);
      staged += cycles.size();
    }
  }

  static void save(Handle handle, Entry entry) {
    Dataset dataset = entry.dataset();
    Identity identity = dataset.identity();
    if (handle.execute(
            "UPDATE dataset SET cycles = ?, last_id = ? WHERE id = ?",
            dataset.cycles(),
            entry.lastId(),
            entry.id())
        == 0) {
      handle
          .createUpdate(
              "INSERT INTO dataset VALUES (:id, :name, :kind, :definition, :alpha, :translations,"
                  + " :observables, :cycles, :first, :last)")
          .bind("id", entry.id())
          .bind("name", identity.name())
          .bind("kind", identity.kind())
          .bind("definition", identity.definition())
          .bind("alpha", identity.alpha())
          .bind("translations", dataset.layout().translations())
          .bind(
              "observables",
              (position, statement, context) ->
                  statement.setObject(
                      position, dataset.layout().observables().toArray(String[]::new)))
          .bind("cycles", dataset.cycles())
          .bind("first", entry.firstId())
          .bind("last", entry.lastId())
          .execute();
    }
    handle.execute("DELETE FROM coverage WHERE dataset_id = ?", entry.id());
    for (Bounds bounds : dataset.coverage().bounds()) {
      handle
          .createUpdate("INSERT INTO coverage VALUES (?, ?, ?)")
          .bind(0, entry.id())
          .bind(1, bounds.limitsStability() ? Double.valueOf(bounds.maxStability()) : null)
          .bind(2, bounds.limitsPeriod() ? Integer.valueOf(bounds.maxPeriod()) : null)
          .execute();
    }
  }
}
