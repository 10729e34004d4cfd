package org.cycledb.store.sql;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.cycledb.output.Column;
import org.cycledb.output.ResultSink;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.Store;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.store.h2.QuerySession;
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
          + " 'CYCLE_MULTIPLIERS', 'CYCLE_WEIGHTS', 'HISTORY') AND table_schema = 'PUBLIC'";

  static final String WHERE_START =
      "SELECT id FROM cycle_details cycles WHERE id BETWEEN ? AND ? AND (\n";
  static final String WHERE_END = "\n)";

  private final QuerySession session;
  private final DatabaseFile file;

  /** For one query or one condition. */
  public UserSql(Store store) {
    session =
        store.call(
            engine -> new QuerySession(engine.connectAsReader(), engine.tables(), store::entries));
    file = store.call(Engine::file);
  }

  /** Streams the rows of one query, with text values for its {@code :name} parameters. */
  public static ResultSink query(
      Store store, String sql, Map<String, @Nullable String> parameters, ResultSink sink) {
    try (UserSql user = new UserSql(store)) {
      user.execute(new SqlText(sql), parameters, sink);
      return sink;
    }
  }

  private void execute(SqlText text, Map<String, @Nullable String> parameters, ResultSink sink) {
    List<String> names = List.copyOf(parameters.keySet());
    try (PreparedStatement query = session.prepare(text.query(names))) {
      for (int i = 0; i < names.size(); i++) {
        query.setString(i + 1, parameters.get(names.get(i)));
      }
      copy(session.execute(query), text, sink);
    } catch (SQLException e) {
      throw SqlFaults.explain(e, "the SQL", file);
    }
  }

  /** The rows that meet a condition, which is judged at once. */
  public DatasetReader.Filter filter(String where) {
    try {
      PreparedStatement query =
          session.prepare(WHERE_START + new SqlText(where).condition() + WHERE_END);
      return (firstId, lastId) -> matching(query, firstId, lastId);
    } catch (SQLException e) {
      throw SqlFaults.explain(e, "`where`", file);
    }
  }

  private BitSet matching(PreparedStatement query, long firstId, long lastId) {
    BitSet chosen = new BitSet();
    try {
      query.setLong(1, firstId);
      query.setLong(2, lastId);
      try (ResultSet rows = session.execute(query)) {
        while (rows.next()) {
          chosen.set((int) (rows.getLong(1) - firstId));
        }
      }
    } catch (SQLException e) {
      throw SqlFaults.explain(e, "`where`", file);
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
    try {
      session.close();
    } catch (SQLException e) {
      throw file.failure(e);
    }
  }
}
