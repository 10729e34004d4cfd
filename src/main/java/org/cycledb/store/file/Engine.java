package org.cycledb.store.file;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.db.MVPrimaryIndex;
import org.h2.mvstore.db.MVTable;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.value.VersionedValue;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/** One connection to a database's file, as its administrator. While it lasts, H2 locks the file. */
public final class Engine implements AutoCloseable {
  public static final int BLOCK_BYTES = 4096;

  /** The account that made the file. Its blank name spares H2 from loading a hash function. */
  static final String ADMINISTRATOR = "";

  private final DatabaseFile file;
  private final Connection connection;
  private final Database database;
  private final MVStore pages;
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
    database = session().getDatabase();
    pages = database.getStore().getMvStore();
  }

  /** Opens the file; null if another has it open in a way that rules this out. */
  static @Nullable Engine tryOpen(DatabaseFile file, boolean writing) {
    file.requireUsable(writing);
    WarmUp.await();
    try {
      Engine engine = new Engine(file, connect(file.url(writing), ADMINISTRATOR));
      if (writing && engine.pages.isReadOnly()) {
        // H2 has joined us to a connection that the calling program opened for reading.
        engine.close();
        return null;
      }
      engine.snapshots = writing ? new Snapshots(engine.database) : null;
      return engine;
    } catch (SQLException e) {
      if (e.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1) {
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

  private static Connection connect(String url, String user) throws SQLException {
    return new JdbcConnection(url + ";IFEXISTS=TRUE", new Properties(), user, "", false);
  }

  /** A further connection, as the account that can only select. */
  public Connection connectAsReader() throws SQLException {
    return connect(file.url(false).replace(";TRACE_LEVEL_FILE=0", ""), "reader");
  }

  public DatabaseFile file() {
    return file;
  }

  /** H2's own object, for what JDBC does not offer. */
  public Database database() {
    return database;
  }

  /** The connection as H2 itself sees it. */
  public SessionLocal session() {
    return (SessionLocal) ((JdbcConnection) connection).getSession();
  }

  /** One of the schema's tables, by its name in capitals. */
  public MVTable table(String name) {
    return (MVTable) database.getMainSchema().getTableOrView(session(), name);
  }

  /** The tree in which H2 keeps such a table's rows, by their keys. */
  public MVMap<Long, VersionedValue<SearchRow>> tree(String name) {
    return ((MVPrimaryIndex) table(name).getScanIndex(session())).getMVMap();
  }

  /**
   * Whether a user has added an index to it, which a change to the tree alone would leave behind.
   */
  public boolean hasIndexes(String name) {
    return table(name).getIndexes().stream().anyMatch(index -> !index.isRowIdIndex());
  }

  /**
   * The rows of such a table whose keys lie in a closed range, at a third of the cost of a query.
   */
  public List<Row> rows(String name, long firstKey, long lastKey) {
    return rowsLater(name, firstKey, lastKey).get();
  }

  /** The same rows, as they are now, to be read once on any thread. */
  public Supplier<List<Row>> rowsLater(String name, long firstKey, long lastKey) {
    MVTable table = table(name);
    SearchRow first = table.getTemplateRow();
    SearchRow last = table.getTemplateRow();
    first.setKey(firstKey);
    last.setKey(lastKey);
    Cursor cursor = table.getScanIndex(session()).find(session(), first, last, false);
    return () -> {
      List<Row> rows = new ArrayList<>();
      while (cursor.next()) {
        rows.add(cursor.get());
      }
      return rows;
    };
  }

  /** Jdbi, through which SQL goes. It is loaded at its first use. */
  public Handle sql() {
    if (handle == null) {
      handle = Jdbi.open(connection);
    }
    return handle;
  }

  /**
   * Plain JDBC, for where the benchmark shows that it pays: the rows of cycles, and the reading
   * that would otherwise make every short command wait for Jdbi to load.
   */
  public Connection jdbc() {
    return connection;
  }

  /** Whether the calling program has a connection of its own, which H2 has joined to this one. */
  boolean shared() {
    return database.getSessionCount() > 1;
  }

  public Engine closeOtherConnections() {

    Stream.of(database.getSessions(false))
        .filter(session -> !session.equals(session()))
        .forEach(SessionLocal::close);
    return this;
  }

  <T> T call(Work<T> work) {
    try {
      return work.run(this);
    } catch (SQLException | MVStoreException | DbException e) {
      throw file.failure(e);
    } catch (RuntimeException e) {
      throw handle != null && e instanceof JdbiException ? file.failure(e) : e;
    }
  }

  public Engine transact(Transaction work) throws SQLException {
    Objects.requireNonNull(snapshots, "the store is open for reading")
        .after(() -> sql().useTransaction(unused -> work.run(this)));
    return this;
  }

  /**
   * H2 opens a truncated file at the newest state that it still holds whole, and says nothing. The
   * header tells.
   */
  public void requireWhole() {
    long written = DataUtils.readHexLong(pages.getStoreHeader(), "version", 0);
    boolean whole = written <= pages.getCurrentVersion();
    // The path may lead to a newer file by now, so ask the one that is open.
    long blocks = pages.getFileStore().size() / BLOCK_BYTES;
    for (Map.Entry<String, String> entry : pages.getLayoutMap().entrySet()) {
      if (entry.getKey().startsWith("chunk.")) {
        Map<String, String> chunk = DataUtils.parseMap(entry.getValue());
        boolean live = DataUtils.readHexLong(chunk, "livePages", 1) > 0;
        whole &=
            !live
                || DataUtils.readHexLong(chunk, "block", 0) + DataUtils.readHexLong(chunk, "len", 0)
                    <= blocks;
      }
    }
    if (!whole) {
      throw file.unreadable(null);
    }
  }

  @Override
  public void close() {
    try (connection) {
      if (snapshots != null && !pages.isClosed()) {
        snapshots.awaitLast();
        pages.commit();
        if (shared()) {
          snapshots.handBack();
        }
      }
    } catch (SQLException | MVStoreException e) {
      throw file.failure(e);
    }
    // A write that failed on H2's own thread is reported nowhere else.
    if (snapshots != null && pages.getPanicException() != null) {
      throw file.failure(pages.getPanicException());
    }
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
