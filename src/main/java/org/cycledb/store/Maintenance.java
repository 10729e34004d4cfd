package org.cycledb.store;

import java.io.IOException;
import java.nio.file.Files;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.support.Text;

/** Removes datasets, and what a killed writer left behind. */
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
      store.call(engine -> engine.pages().closeOtherConnections());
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
  public static void sweep(Store store) {
    long from = 0;
    String ranges = "SELECT first_id, last_id FROM dataset ORDER BY 1";
    for (long[] range :
        store.call(
            engine -> engine.select(row -> new long[] {row.getLong(1), row.getLong(2)}, ranges))) {
      deleteRange(store, from, range[0] - 1);
      from = range[1] + 1;
    }
    deleteRange(store, from, Long.MAX_VALUE);
  }

  private static void deleteRange(Store store, long from, long to) {
    delete(store, "BLOCK", from, to, ROWS_PER_DELETE);
    delete(store, "BLOCK_DATA", from, to, 64);
    delete(store, "BLOCK_WORDS", from, to, 256);
    delete(store, "CYCLE", from, to, ROWS_PER_DELETE);
  }

  private static void delete(Store store, String name, long from, long to, int rowsPerCommit) {
    while (store.call(engine -> engine.tables().hasRows(name, from, to))) {
      store.transact(engine -> engine.tables().remove(name, from, to, rowsPerCommit));
    }
  }
}
