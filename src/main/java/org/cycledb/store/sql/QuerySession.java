package org.cycledb.store.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cycledb.store.StoreException;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.h2.api.ErrorCode;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;

/** A connection for a user's SQL, whose large results spill to disk and which can be cancelled. */
public final class QuerySession implements AutoCloseable {
  private static final Set<QuerySession> OPEN = ConcurrentHashMap.newKeySet();

  /** For each read-only database whose flag is cleared, how many sessions need it so. */
  private static final Map<Database, Integer> SPILLING = new HashMap<>();

  private final Connection connection;
  private final Database database;
  private final DatabaseFile file;
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread onExit = new Thread(this::abandon);
  private volatile boolean cancelled;

  /** Joins a store that is open for reading. */
  QuerySession(Engine engine) throws SQLException {
    connection = engine.connectAsReader();
    database = engine.database();
    file = engine.file();
    // H2 holds every result of a read-only database in memory. Cleared, this flag lets large ones
    // spill to the system's temporary folder. The file itself stays open for reading alone. The
    // calling program may have it open for writing, and then there is nothing to set or put back.
    synchronized (SPILLING) {
      if (database.isReadOnly() || SPILLING.containsKey(database)) {
        SPILLING.merge(database, 1, Integer::sum);
        database.setReadOnly(false);
      }
    }
    OPEN.add(this);
    whileRunning(() -> Runtime.getRuntime().addShutdownHook(onExit));
  }

  /** Stops every query that this process is running. Each throws a {@link StoreException}. */
  public static void cancelAll() {
    OPEN.forEach(QuerySession::cancel);
  }

  Connection connection() {
    return connection;
  }

  /** The connection as H2 itself sees it. */
  SessionLocal local() {
    return (SessionLocal) ((JdbcConnection) connection).getSession();
  }

  DatabaseFile file() {
    return file;
  }

  /** For the work between H2's own checks, such as printing rows. */
  void requireNotCancelled() throws SQLException {
    if (cancelled) {
      throw new SQLException("cancelled", "57014", ErrorCode.STATEMENT_WAS_CANCELED);
    }
  }

  private void cancel() {
    cancelled = true;
    local().cancel();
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
  public void close() {
    OPEN.remove(this);
    synchronized (SPILLING) {
      if (SPILLING.containsKey(database) && SPILLING.merge(database, -1, Integer::sum) == 0) {
        SPILLING.remove(database);
        database.setReadOnly(true);
      }
    }
    try {
      connection.close();
    } catch (SQLException e) {
      throw file.failure(e);
    } finally {
      ended.countDown();
      whileRunning(() -> Runtime.getRuntime().removeShutdownHook(onExit));
    }
  }
}
