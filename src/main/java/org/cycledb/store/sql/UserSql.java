package org.cycledb.store.sql;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Column;
import org.cycledb.output.ResultSink;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.Store;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Schema;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.statement.TemplateEngine;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's SQL. It cannot write, three times over: it must be a query, the account may only
 * select, and the file is open for reading.
 */
public final class UserSql implements AutoCloseable {
  /** A query for the names of the views and of their columns. */
  public static final String VIEW_COLUMNS =
      "SELECT table_name, column_name FROM information_schema.columns WHERE table_name IN"
          + " ('CYCLES', 'CYCLE_DETAILS', 'DATASETS', 'PARAMETERS', 'CYCLE_OBSERVABLES',"
          + " 'CYCLE_MULTIPLIERS', 'HISTORY') AND table_schema = 'PUBLIC'";

  static final String WHERE_START =
      "SELECT id FROM cycle_details cycles WHERE id BETWEEN ? AND ? AND (\n";
  static final String WHERE_END = "\n)";

  private final Store store;
  private final QuerySession session;
  private final Connection connection;

  public UserSql(Store store) {
    this.store = store;
    session = store.call(QuerySession::new);
    connection = session.connection();
  }

  /** Streams the rows of one query, with text values for its {@code :name} parameters. */
  public static ResultSink query(
      Store store, String sql, Map<String, @Nullable String> parameters, ResultSink sink) {
    try (UserSql user = new UserSql(store)) {
      user.execute(sql, parameters, sink);
      return sink;
    }
  }

  private void execute(String sql, Map<String, @Nullable String> parameters, ResultSink sink) {
    SqlText text = new SqlText(sql);
    String query = text.query();
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET LAZY_QUERY_EXECUTION " + new SqlText(query).singleScan());
      SessionViews.addMissing(session.local(), store, text);
      SessionViews.addIndexed(session.local(), store, text);
      if (parameters.isEmpty()) {
        statement.setEscapeProcessing(false);
        copy(statement.executeQuery(query), text, sink);
      } else {
        executeNamed(query, parameters, sink);
      }
    } catch (SQLException e) {
      throw SqlFaults.explain(e, "the SQL", session.file());
    }
  }

  private void executeNamed(String sql, Map<String, @Nullable String> parameters, ResultSink sink)
      throws SQLException {
    try (Handle handle = Jdbi.open(connection);
        Query query = handle.createQuery(sql).setTemplateEngine(TemplateEngine.NOP)) {
      parameters.forEach(query::bind);
      query.scanResultSet(
          (results, context) -> {
            copy(results.get(), new SqlText(sql), sink);
            return sink;
          });
    } catch (JdbiException e) {
      if (e.getCause() instanceof SQLException cause) {
        throw cause;
      }
      throw new InputException(
          "the query's parameters are faulty: "
              + String.valueOf(e.getMessage()).split(" \\[statement", -1)[0]
              + ". Write each as :name.",
          e);
    }
  }

  /**
   * Refuses a faulty condition before a harvest is spent on it. With no database yet, it tries a
   * scratch one.
   */
  public static void check(DatabaseFile file, String where) {
    if (file.exists()) {
      try (Store store = Store.read(file);
          UserSql user = new UserSql(store)) {
        user.filter(where);
      }
      return;
    }
    try {
      Path folder = Files.createTempDirectory("cycledb");
      DatabaseFile scratch = DatabaseFile.at(folder.resolve("scratch"));
      try {
        Schema.create(scratch);
        check(scratch, where);
      } finally {
        Files.deleteIfExists(scratch.path());
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** The rows that meet a condition, which is judged at once. */
  public DatasetReader.Filter filter(String where) {
    SessionViews.addMissing(session.local(), store, new SqlText(where));
    matching(where, 0, -1);
    return (firstId, lastId) -> matching(where, firstId, lastId);
  }

  private BitSet matching(String where, long firstId, long lastId) {
    BitSet chosen = new BitSet();
    try (PreparedStatement query =
        connection.prepareStatement(WHERE_START + new SqlText(where).condition() + WHERE_END)) {
      session.requireNotCancelled();
      query.setLong(1, firstId);
      query.setLong(2, lastId);
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          chosen.set((int) (rows.getLong(1) - firstId));
        }
      }
    } catch (SQLException e) {
      throw SqlFaults.explain(e, "`where`", session.file());
    }
    return chosen;
  }

  private void copy(ResultSet rows, SqlText text, ResultSink sink) throws SQLException {
    ResultSetMetaData meta = rows.getMetaData();
    List<Column> columns = new ArrayList<>();
    for (int i = 1; i <= meta.getColumnCount(); i++) {
      columns.add(Column.named(text.label(meta.getColumnLabel(i))));
    }
    // A lazy query does its work here, so most faults come before any output.
    boolean more = rows.next();
    sink.describe(columns);
    while (more) {
      session.requireNotCancelled();
      List<@Nullable Object> cells = new ArrayList<>(columns.size());
      for (int i = 1; i <= columns.size(); i++) {
        cells.add(cell(rows, meta, i));
      }
      if (text.explains()) {
        // A row for each line, without the quotes and schema that H2 puts on every name.
        String.valueOf(cells.get(0))
            .replace("\"PUBLIC\".", "")
            .replaceAll("\"([A-Z_]+)\"", "$1")
            .lines()
            .forEach(line -> sink.row(List.of(line)));
      } else {
        sink.row(cells);
      }
      more = rows.next();
    }
    sink.finish();
  }

  private static @Nullable Object cell(ResultSet rows, ResultSetMetaData meta, int column)
      throws SQLException {
    if (meta.getColumnType(column) == Types.NUMERIC) {
      // A DECFLOAT may be infinite, which a BigDecimal cannot.
      String digits = rows.getString(column);
      if (digits != null && !Character.isDigit(digits.charAt(digits.length() - 1))) {
        return Double.valueOf(digits);
      }
    }
    Object value = rows.getObject(column);
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value == null || value instanceof Number || value instanceof Boolean
        ? value
        : rows.getString(column);
  }

  @Override
  public void close() {
    session.close();
  }
}
