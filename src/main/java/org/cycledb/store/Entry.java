package org.cycledb.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;

/** A dataset with the range of ids that its rows have. */
record Entry(int id, Dataset dataset, long firstId, long lastId) {
  private static final int SERIAL_BITS = 40;

  static Entry empty(int id, Identity identity, Layout layout) {
    long first = (long) id << SERIAL_BITS;
    return new Entry(id, new Dataset(identity, layout, 0, Coverage.NONE), first, first - 1);
  }

  /**
   * The datasets in the order in which they were made. Plain JDBC keeps Jdbi's start-up out of
   * {@code expand}.
   */
  static List<Entry> readAll(Connection connection) throws SQLException {
    Map<Integer, List<Bounds>> coverage = new HashMap<>();
    List<Entry> entries = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      try (ResultSet rows =
          statement.executeQuery("SELECT dataset_id, max_stability, max_period FROM coverage")) {
        while (rows.next()) {
          double stability =
              rows.getObject(2) == null ? Double.POSITIVE_INFINITY : rows.getDouble(2);
          int period = rows.getObject(3) == null ? Bounds.ANY_PERIOD : rows.getInt(3);
          coverage
              .computeIfAbsent(rows.getInt(1), unused -> new ArrayList<>())
              .add(new Bounds(stability, period));
        }
      }
      try (ResultSet rows = statement.executeQuery("SELECT * FROM dataset ORDER BY id")) {
        while (rows.next()) {
          int id = rows.getInt("id");
          Identity identity =
              new Identity(
                  rows.getString("name"),
                  rows.getString("kind"),
                  rows.getString("definition"),
                  rows.getObject("alpha", Double.class));
          Layout layout =
              new Layout(
                  rows.getInt("translations"),
                  List.of(rows.getObject("observables", String[].class)));
          Dataset dataset =
              new Dataset(
                  identity,
                  layout,
                  rows.getLong("cycles"),
                  new Coverage(coverage.getOrDefault(id, List.of())));
          entries.add(new Entry(id, dataset, rows.getLong("first_id"), rows.getLong("last_id")));
        }
      }
    }
    return entries;
  }
}
