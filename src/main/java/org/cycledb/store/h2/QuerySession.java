package org.cycledb.store.h2;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.cycledb.store.layout.DatasetEntry;
import org.h2.api.ErrorCode;
import org.h2.command.Prepared;
import org.h2.command.query.Select;
import org.h2.engine.Database;
import org.h2.engine.DbObject;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.table.MetaTable;
import org.h2.util.HasSQL;

/**
 * A connection for one query of a user's, which can be cancelled. How it runs is decided from what
 * H2 has parsed.
 */
public final class QuerySession implements AutoCloseable {
  private static final Set<QuerySession> OPEN = ConcurrentHashMap.newKeySet();

  /** For each database that has sessions, what they have changed in it. */
  private static final Map<Database, Settings> CHANGED = new HashMap<>();

  /**
   * For {@code FETCH FIRST p PERCENT}, H2 2.5.252 sorts only the first p rows of a result that it
   * holds in memory. That is enough for this many, and a result on the disk is sorted whole.
   */
  private static final int ROWS_SORTED_RIGHTLY = 100;

  /** The settings that a database had before, and how many sessions are using it. */
  private record Settings(boolean readOnly, int memoryRows, AtomicInteger sessions) {}

  private final Connection connection;
  private final SessionLocal session;
  private final Database database;
  private final Supplier<ViewDatasets> datasets;
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread onExit = new Thread(this::abandon);
  private volatile boolean cancelled;
  private boolean streams;

  /**
   * Takes over a connection of the account that can only select.
   *
   * @param tables those of the same database, as its administrator sees them
   */
  public QuerySession(Connection connection, Tables tables, Supplier<List<DatasetEntry>> entries) {
    this.connection = connection;
    session = Pages.session(connection);
    database = session.getDatabase();
    datasets = () -> new ViewDatasets(tables, entries.get());
    // H2 holds every result of a read-only database in memory. Cleared, this flag lets large ones
    // spill to the system's temporary folder. The file itself stays open for reading alone.
    synchronized (CHANGED) {
      CHANGED
          .computeIfAbsent(
              database,
              unused ->
                  new Settings(
                      database.isReadOnly(), database.getMaxMemoryRows(), new AtomicInteger()))
          .sessions
          .incrementAndGet();
      database.setReadOnly(false);
    }
    OPEN.add(this);
    whileRunning(() -> Runtime.getRuntime().addShutdownHook(onExit));
  }

  /** Stops every query that this process is running. */
  public static void cancelAll() {
    OPEN.forEach(QuerySession::cancel);
  }

  /** Parses the session's query. */
  public PreparedStatement prepare(String sql) throws SQLException {
    try {
      SessionViews views = new SessionViews(session, datasets);
      Prepared parsed = session.prepare(sql);
      HashSet<DbObject> read = new HashSet<>();
      parsed.collectDependencies(read);
      if (read.stream().anyMatch(MetaTable.class::isInstance)) {
        // A query about the schema is to see the stored one.
        views.remove();
      }
      // H2 offers no walk through all subqueries, but writes each of them in one form.
      if (String.valueOf(parsed.getPlanSQL(HasSQL.DEFAULT_SQL_FLAGS))
          .contains(" PERCENT ROWS ONLY")) {
        database.setMaxMemoryRows(ROWS_SORTED_RIGHTLY);
      }
      streams = parsed instanceof Select query && isFlat(query);
    } catch (DbException e) {
      throw DbException.toSQLException(e);
    }
    return connection.prepareStatement(sql);
  }

  /**
   * Whether it can give each row as it finds it, and so does no work until the first is asked for.
   */
  private static boolean isFlat(Select query) {
    return !query.isGroupQuery()
        && !query.isWindowQuery()
        && !query.isAnyDistinct()
        && !query.hasOrder()
        && query.getOffset() == null
        && !query.isFetchPercent()
        && query.getForUpdate() == null
        && query.isReadOnly();
  }

  /**
   * Runs it. H2's lazy execution has faults in subqueries and windows, so only the outermost loop
   * of a flat query is lazy.
   */
  public ResultSet execute(PreparedStatement query) throws SQLException {
    requireNotCancelled();
    session.setLazyQueryExecution(streams);
    try {
      return query.executeQuery();
    } finally {
      session.setLazyQueryExecution(false);
    }
  }

  /** For the work between H2's own checks, such as printing rows. */
  public void requireNotCancelled() throws SQLException {
    if (cancelled) {
      throw new SQLException("cancelled", "57014", ErrorCode.STATEMENT_WAS_CANCELED);
    }
  }

  private void cancel() {
    cancelled = true;
    session.cancel();
  }

  /** On Ctrl-C. H2 deletes its spill files only when it closes in good order. */
  private void abandon() {
    cancel();
    try {
      // A query that is stuck behind a full pipe never ends, but it makes no new file either.
      boolean unused = ended.await(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    database.getTempFileDeleter().deleteAll();
  }

  private static void whileRunning(Runnable changeOfHooks) {
    try {
      changeOfHooks.run();
    } catch (IllegalStateException e) {
      // Java is already shutting down, and its hooks are fixed.
    }
  }

  @Override
  public void close() throws SQLException {
    OPEN.remove(this);
    synchronized (CHANGED) {
      Settings before = Objects.requireNonNull(CHANGED.get(database));
      if (before.sessions.decrementAndGet() == 0) {
        CHANGED.remove(database);
        database.setReadOnly(before.readOnly);
        database.setMaxMemoryRows(before.memoryRows);
      }
    }
    try {
      connection.close();
    } finally {
      ended.countDown();
      whileRunning(() -> Runtime.getRuntime().removeShutdownHook(onExit));
    }
  }
}
