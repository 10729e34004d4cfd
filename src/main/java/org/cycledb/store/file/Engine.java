package org.cycledb.store.file;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.BlockRows;
import org.cycledb.store.h2.Driver;
import org.cycledb.store.h2.Fault;
import org.cycledb.store.h2.Pages;
import org.cycledb.store.h2.Snapshots;
import org.cycledb.store.h2.Tables;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/** One connection to a database's file, as its administrator. While it lasts, H2 locks the file. */
public final class Engine implements AutoCloseable {
  /**
   * The stamps of files in which H2 found nothing whole. It tries to write a first user there,
   * fails, and keeps its lock, so that they then seem to be in use.
   */
  private static final Set<List<Object>> FOUND_EMPTY = ConcurrentHashMap.newKeySet();

  private final DatabaseFile file;
  private final Connection connection;
  private final Pages pages;
  private final Tables tables;
  private @Nullable Snapshots snapshots;
  private @Nullable Handle handle;

  /** Work that may fail as JDBC does. */
  public interface Work<T> {
    T run(Engine engine) throws SQLException;
  }

  /** Statements that are committed together. */
  public interface Transaction {
    void run(Engine engine) throws SQLException;
  }

  private Engine(DatabaseFile file, Connection connection) {
    this.file = file;
    this.connection = connection;
    pages = new Pages(connection);
    tables = new Tables(connection);
  }

  /** Opens the file; null if another has it open in a way that rules this out. */
  static @Nullable Engine tryOpen(DatabaseFile file, boolean writing) {
    return tryOpen(file, writing, "");
  }

  /** The same, with further settings for H2. */
  static @Nullable Engine tryOpen(DatabaseFile file, boolean writing, String settings) {
    file.requireUsable(writing);
    try {
      String url = file.url(writing) + ";IFEXISTS=TRUE" + settings;
      Engine engine = new Engine(file, Driver.connect(url, Driver.ADMINISTRATOR));
      if (writing && engine.pages.isReadOnly()) {
        // H2 has joined us to a connection that the calling program opened for reading.
        engine.close();
        return null;
      }
      engine.snapshots = writing ? new Snapshots(engine.pages) : null;
      return engine;
    } catch (SQLException e) {
      if (Fault.of(e) == Fault.READ_ONLY_FILE) {
        FOUND_EMPTY.add(file.stamp());
      }
      if (Fault.of(e) == Fault.FILE_IN_USE && !FOUND_EMPTY.contains(file.stamp())) {
        return null;
      }
      throw writing ? file.failure(e) : file.unreadable(e);
    }
  }

  /** Opens a file that no other should have open. */
  public static Engine open(DatabaseFile file, boolean writing) {
    Engine engine = tryOpen(file, writing);
    if (engine == null) {
      throw file.inUse();
    }
    return engine;
  }

  /** A further connection, as the account that can only select. */
  public Connection connectAsReader() throws SQLException {
    return Driver.connect(
        file.url(false).replace(";TRACE_LEVEL_FILE=0", ";IFEXISTS=TRUE"), "reader");
  }

  public DatabaseFile file() {
    return file;
  }

  public Pages pages() {
    return pages;
  }

  public Tables tables() {
    return tables;
  }

  public BlockRows blocks() {
    return new BlockRows(tables);
  }

  Snapshots snapshots() {
    return Objects.requireNonNull(snapshots, "the store is open for reading");
  }

  /** Jdbi, through which SQL goes. It is loaded at its first use. */
  public Handle sql() {
    if (handle == null) {
      handle = Jdbi.open(connection);
    }
    return handle;
  }

  /**
   * Plain JDBC, for the reading that would otherwise make every short command wait for Jdbi to
   * load.
   */
  public Connection jdbc() {
    return connection;
  }

  <T> T call(Work<T> work) {
    try {
      return work.run(this);
    } catch (SQLException e) {
      throw failure(e);
    } catch (RuntimeException e) {
      throw Fault.isUnchecked(e) || (handle != null && e instanceof JdbiException) ? failure(e) : e;
    }
  }

  /** After a write has failed, H2 says only that the file is closed. */
  private StoreException failure(Exception met) {
    return file.failure(Objects.requireNonNullElse(pages.failedWrite(), met));
  }

  public Engine transact(Transaction work) throws SQLException {
    snapshots().after(() -> sql().useTransaction(unused -> work.run(this)));
    return this;
  }

  /** Returns when all that was committed is in the file, and throws if it could not be written. */
  Engine flush() {
    snapshots().flush();
    return requireWritten();
  }

  private Engine requireWritten() {
    Exception fault = snapshots == null ? null : pages.failedWrite();
    if (fault != null) {
      throw file.failure(fault);
    }
    return this;
  }

  @Override
  public void close() {
    call(
        engine -> {
          try (connection) {
            if (snapshots != null) {
              snapshots.finish();
            }
          }
          return requireWritten();
        });
  }

  /** Reads one row of a result. */
  public interface Mapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  /** The rows of a query, by plain JDBC. */
  public <T> List<T> select(Mapper<T> mapper, String sql, Object... parameters)
      throws SQLException {
    List<T> values = new ArrayList<>();
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        query.setObject(i + 1, parameters[i]);
      }
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          values.add(mapper.map(rows));
        }
      }
    }
    return values;
  }
}
