package org.cycledb.store;

import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.support.Internal;
import org.cycledb.support.Text;

/** Removes datasets, and what a killed writer left behind. */
@Internal
public final class Maintenance {
  private static final int ROWS_PER_DELETE = 16_384;

  private Maintenance() {}

  /**
   * Removes a dataset and gives its space back. One commit removes it; the rest is tidying that a
   * later writer can finish.
   */
  public static Dataset drop(Store store, Dataset dataset) {
    int id = store.entry(dataset).id();
    store.transact(engine -> engine.sql().execute("DELETE FROM dataset WHERE id = ?", id));
    try {
      sweep(store);
      // The calling program's own connections would go on writing to the file that is replaced.
      store.call(Engine::closeOtherConnections);
      store.compact();
      return dataset;
    } catch (StoreException e) {
      throw new StoreException(
          Text.quote(dataset.datasetName())
              + " is dropped, but its space is not back yet: "
              + e.getMessage(),
          e,
          Remedy.of(Remedy.Action.COMPACT, null));
    }
  }

  static void deleteDraft(DatabaseFile file) {
    try {
      Files.deleteIfExists(file.draft().path());
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Deletes the rows and blocks in the gaps between the datasets' ranges. */
  static void sweep(Store store) {
    long from = 0;
    for (DatasetEntry entry : store.entries()) {
      deleteRange(store, from, entry.firstId() - 1);
      from = entry.lastId() + 1;
    }
    deleteRange(store, from, Long.MAX_VALUE);
  }

  private static void deleteRange(Store store, long from, long to) {
    delete(store, "block", "first_id", from, to, ROWS_PER_DELETE);
    delete(store, "block_data", "first_id", from, to, 64);
    delete(store, "cycle", "id", from, to, ROWS_PER_DELETE);
  }

  private static void delete(
      Store store, String table, String key, long from, long to, int rowsPerCommit) {
    String sql =
        String.format(
            "DELETE FROM %s WHERE %s BETWEEN ? AND ? FETCH FIRST %s ROWS ONLY",
            table, key, rowsPerCommit);
    AtomicInteger deleted = new AtomicInteger();
    do {
      store.transact(engine -> deleted.set(engine.sql().execute(sql, from, to)));
    } while (deleted.get() == rowsPerCommit);
  }
}
