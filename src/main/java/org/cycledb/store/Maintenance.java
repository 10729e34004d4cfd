package org.cycledb.store;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.support.Text;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.db.MVTable;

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
  public static void sweep(Store store) {
    long from = 0;
    List<DatasetEntry> entries = new ArrayList<>(store.entries());
    entries.sort(Comparator.comparingLong(DatasetEntry::firstId));
    for (DatasetEntry entry : entries) {
      deleteRange(store, from, entry.firstId() - 1);
      from = entry.lastId() + 1;
    }
    deleteRange(store, from, Long.MAX_VALUE);
  }

  private static void deleteRange(Store store, long from, long to) {
    delete(store, "BLOCK", from, to, ROWS_PER_DELETE);
    delete(store, "BLOCK_DATA", from, to, 64);
    delete(store, "BLOCK_WORDS", from, to, 256);
    delete(store, "CYCLE", from, to, ROWS_PER_DELETE);
  }

  /**
   * Nothing sees these rows, so as they were inserted they are removed: straight from H2's tree,
   * with no undo log.
   */
  private static void delete(Store store, String name, long from, long to, int rowsPerCommit) {
    while (store.call(engine -> engine.tree(name).cursor(from, to, false).hasNext())) {
      store.transact(
          engine -> {
            MVTable table = engine.table(name);
            boolean indexed = engine.hasIndexes(name);
            MVMap<Long, ?> tree = engine.tree(name);
            Iterator<Long> ids = tree.cursor(from, to, false);
            for (int count = 0; count < rowsPerCommit && ids.hasNext(); count++) {
              if (indexed) {
                table.removeRow(engine.session(), table.getRow(engine.session(), ids.next()));
              } else {
                tree.remove(ids.next());
              }
            }
            engine.session().registerTableAsUpdated(table);
          });
    }
  }
}
