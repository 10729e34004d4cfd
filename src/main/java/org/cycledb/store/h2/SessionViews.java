package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.schema.Schema;
import org.h2.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plain names of the views of cycles mean their {@link IndexedView}s, for one connection.
 * Nothing of them reaches the file.
 */
final class SessionViews {
  /**
   * H2 looks for a name in the current schema, then among the session's tables, and then along the
   * path. So this one is empty.
   */
  private static final String EMPTY_SCHEMA = "CYCLEDB";

  private final SessionLocal session;
  private final Supplier<ViewDatasets> source;
  private final List<Table> added = new ArrayList<>();
  private @Nullable ViewDatasets datasets;

  /** The datasets are asked for only if a query reads cycles. */
  SessionViews(SessionLocal session, Supplier<ViewDatasets> source) {
    this.session = session;
    this.source = source;
    Database database = session.getDatabase();
    List<String> known = Stream.of(ViewColumn.values()).map(ViewColumn::name).toList();
    for (View view : View.values()) {
      // A client may have dropped or replaced it.
      Table stored = database.getMainSchema().findTableOrView(session, view.name());
      if (stored != null
          && Stream.of(stored.getColumns()).allMatch(column -> known.contains(column.getName()))) {
        added.add(new IndexedView(view, stored, this::datasets));
      }
    }
    added.forEach(session::addLocalTempTable);
    synchronized (database) {
      if (database.findSchema(EMPTY_SCHEMA) == null) {
        // With the id 0 it is not stored.
        database.addDatabaseObject(
            session, new Schema(database, 0, EMPTY_SCHEMA, database.getSystemUser(), true));
        database.unlockMeta(session);
      }
    }
    session.setCurrentSchemaName(EMPTY_SCHEMA);
    session.setSchemaSearchPath(new String[] {"PUBLIC"});
  }

  private ViewDatasets datasets() {
    if (datasets == null) {
      datasets = source.get();
    }
    return datasets;
  }

  /** Gives the names back to the stored views. */
  void remove() {
    added.forEach(session::removeLocalTempTable);
    added.clear();
    session.setCurrentSchemaName("PUBLIC");
  }
}
