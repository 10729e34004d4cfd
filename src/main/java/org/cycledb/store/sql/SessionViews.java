package org.cycledb.store.sql;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.store.Store;
import org.cycledb.store.ViewRows;
import org.cycledb.support.Resources;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.schema.Schema;
import org.h2.table.Table;
import org.h2.table.TableView;

/**
 * The views that one connection sees besides the stored ones, or in their place. Nothing of them
 * reaches the file.
 */
final class SessionViews {
  /**
   * H2 looks for a name in the current schema, then among the session's tables, and then along the
   * path. So this one is empty.
   */
  private static final String EMPTY_SCHEMA = "CYCLEDB";

  /** The first schema that has all the views. */
  private static final int ALL_VIEWS = 3;

  private static final String NO_HISTORY =
      "SELECT name AS dataset, CAST(NULL AS TIMESTAMP(9) WITH TIME ZONE) AS started, alpha AS"
          + " seconds, name AS version, name AS action, name AS details, cycles AS added FROM"
          + " dataset WHERE FALSE";

  private SessionViews() {}

  /**
   * Shows a file of an older schema the views of the present one, from the migration that makes
   * them.
   */
  static void addMissing(SessionLocal session, Store store, SqlText text) {
    if (store.version() >= ALL_VIEWS) {
      return;
    }
    String migration =
        Objects.requireNonNull(
            Resources.read("org/cycledb/migrations", ".sql").get("V3__questions"));
    Matcher view = Pattern.compile("CREATE VIEW (\\w+) AS([^;]*);").matcher(migration);
    while (view.find()) {
      String name = view.group(1).toUpperCase(Locale.ROOT);
      if ((text.mentions(name) || text.mentions("INFORMATION_SCHEMA") || text.mentions("SHOW"))
          && session.findLocalTempTable(name) == null) {
        String query = name.equals("HISTORY") ? NO_HISTORY : view.group(2);
        Table made =
            new TableView(session.getDatabase().getMainSchema(), 0, name, query, null, session);
        made.setTemporary(true);
        session.addLocalTempTable(made);
      }
    }
  }

  /** Makes the plain names of the views of cycles mean their {@link IndexedView}s. */
  static void addIndexed(SessionLocal session, Store store, SqlText text) {
    if ((!text.mentions("CYCLES") && !text.mentions("CYCLE_DETAILS"))
        || text.mentions("INFORMATION_SCHEMA")
        || text.mentions("SHOW")) {
      return;
    }
    Database database = session.getDatabase();
    List<ViewRows> datasets = ViewRows.of(store);
    for (String name : List.of("CYCLES", "CYCLE_DETAILS")) {
      Table view = database.getMainSchema().findTableOrView(session, name);
      if (view != null) {
        session.addLocalTempTable(
            new IndexedView(
                view,
                datasets,
                text.mentions("LIMIT") || text.mentions("FETCH") || text.mentions("TOP"),
                text.singleScan()));
      }
    }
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
}
