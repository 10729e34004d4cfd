package org.cycledb.store.h2;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.db.MVPrimaryIndex;
import org.h2.mvstore.db.MVTable;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.schema.Schema;
import org.h2.schema.Sequence;
import org.h2.value.Value;
import org.h2.value.VersionedValue;

/**
 * The tables of cycles and blocks, as the trees in which H2 keeps their rows. Their names are in
 * capitals.
 */
public final class Tables {
  final SessionLocal session;
  private final Schema schema;

  public Tables(Connection connection) {
    session = Pages.session(connection);
    schema = session.getDatabase().getMainSchema();
  }

  /** A reader's H2 leaves out a table whose pages it cannot find, and says nothing. */
  public boolean has(String name) {
    return schema.findTableOrView(session, name) != null;
  }

  MVTable table(String name) {
    return (MVTable) schema.getTableOrView(session, name);
  }

  MVMap<Long, VersionedValue<SearchRow>> tree(String name) {
    return ((MVPrimaryIndex) table(name).getScanIndex(session)).getMVMap();
  }

  /**
   * Whether a user has added an index to it, which a change to the tree alone would leave behind.
   */
  boolean hasIndexes(String name) {
    return table(name).getIndexes().stream().anyMatch(index -> !index.isRowIdIndex());
  }

  /** The rows whose keys lie in a closed range, at a third of the cost of a query. */
  List<Row> rows(String name, long firstKey, long lastKey) {
    return rowsLater(name, firstKey, lastKey).get();
  }

  /** The same rows, as they are now, to be read once on any thread. */
  Supplier<List<Row>> rowsLater(String name, long firstKey, long lastKey) {
    MVTable table = table(name);
    SearchRow first = table.getTemplateRow();
    SearchRow last = table.getTemplateRow();
    first.setKey(firstKey);
    last.setKey(lastKey);
    Cursor cursor = table.getScanIndex(session).find(session, first, last, false);
    return () -> {
      List<Row> rows = new ArrayList<>();
      while (cursor.next()) {
        rows.add(cursor.get());
      }
      return rows;
    };
  }

  /** Whether any key lies in a closed range. */
  public boolean hasRows(String name, long firstKey, long lastKey) {
    Long next = tree(name).ceilingKey(firstKey);
    return next != null && next <= lastKey;
  }

  /** Removes up to so many rows that no view shows. Those need no undo log. */
  public void remove(String name, long firstKey, long lastKey, int most) {
    MVTable table = table(name);
    boolean indexed = hasIndexes(name);
    MVMap<Long, ?> tree = tree(name);
    Iterator<Long> keys = tree.cursor(firstKey, lastKey, false);
    for (int count = 0; count < most && keys.hasNext(); count++) {
      if (indexed) {
        table.removeRow(session, table.getRow(session, keys.next()));
      } else {
        tree.remove(keys.next());
      }
    }
    session.registerTableAsUpdated(table);
  }

  /** Adds a row without moving {@link #outsideEdits}. */
  void insert(String name, Value... values) {
    MVTable table = table(name);
    table.addRow(session, table.createRow(values, SearchRow.MEMORY_CALCULATE));
  }

  /**
   * The counter that each INSERT or UPDATE of a cycle or a block moves, by a CHECK constraint.
   * Those come from other programs alone. While it stands still and no row is missing, the blocks
   * are true copies of the rows.
   *
   * @return its value, from 1; −1 if a client has removed part of it
   */
  public long outsideEdits() {
    Sequence counter = schema.findSequence("OUTSIDE_EDITS");
    for (String table : List.of("CYCLE", "BLOCK", "BLOCK_DATA", "BLOCK_WORDS")) {
      if (schema.findConstraint(session, table + "_EDITS") == null) {
        return -1;
      }
    }
    return counter == null ? -1 : counter.getBaseValue();
  }
}
