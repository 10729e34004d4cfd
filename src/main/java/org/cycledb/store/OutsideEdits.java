package org.cycledb.store;

import java.util.List;
import java.util.Objects;
import org.cycledb.store.file.Engine;
import org.h2.mvstore.db.MVTable;
import org.h2.result.SearchRow;
import org.h2.schema.Sequence;
import org.h2.value.Value;

/**
 * The counter that each INSERT or UPDATE of a cycle or a block moves, by a CHECK constraint. Those
 * come from other programs alone. While it stands still and no row is missing, the blocks are true
 * copies of the rows.
 */
final class OutsideEdits {
  private OutsideEdits() {}

  /**
   * Its value, from 1; −1 if the file is too old to have it, or a client has removed part of it.
   */
  static long count(Engine engine) {
    var schema = engine.database().getMainSchema();
    Sequence counter = schema.findSequence("OUTSIDE_EDITS");
    for (String table : List.of("CYCLE", "BLOCK", "BLOCK_DATA", "BLOCK_WORDS")) {
      if (counter == null || schema.findConstraint(engine.session(), table + "_EDITS") == null) {
        return -1;
      }
    }
    return Objects.requireNonNull(counter).getBaseValue();
  }

  /** Adds a row without moving it. */
  static void insertUncounted(Engine engine, String tableName, Value... values) {
    MVTable table = engine.table(tableName);
    table.addRow(engine.session(), table.createRow(values, SearchRow.MEMORY_CALCULATE));
  }

  /** Records that a dataset's blocks match its rows now. */
  static void vouch(Engine engine, int datasetId) {
    engine
        .sql()
        .execute(
            "UPDATE dataset SET edits_seen = ? WHERE id = ?",
            Math.max(0, count(engine)),
            datasetId);
  }
}
