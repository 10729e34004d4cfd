package org.cycledb.store;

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
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Shard;
import org.cycledb.store.file.Engine;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The tables that describe datasets. They are read on every command's way to its first result, so
 * by plain JDBC.
 */
final class Catalog {
  private static final List<String> METADATA_TABLES =
      List.of("excluded_cycle", "searched", "shard");

  private Catalog() {}

  private interface Mapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  /** The datasets in the order in which they were made. */
  static List<DatasetEntry> entries(Engine engine) throws SQLException {
    List<Map.Entry<Integer, Bounds>> covered =
        select(
            engine,
            "SELECT * FROM coverage",
            row -> Map.entry(row.getInt("dataset_id"), bounds(row)));
    Map<Integer, List<Bounds>> coverage = new HashMap<>();
    for (Map.Entry<Integer, Bounds> each : covered) {
      coverage.computeIfAbsent(each.getKey(), unused -> new ArrayList<>()).add(each.getValue());
    }
    return select(engine, "SELECT * FROM dataset ORDER BY id", row -> entry(row, coverage));
  }

  private static DatasetEntry entry(ResultSet row, Map<Integer, List<Bounds>> coverage)
      throws SQLException {
    int id = row.getInt("id");
    Identity identity =
        new Identity(
            row.getString("name"),
            row.getString("kind"),
            row.getString("definition"),
            row.getObject("alpha", Double.class));
    Layout layout =
        new Layout(
            row.getInt("translations"), List.of(row.getObject("observables", String[].class)));
    Dataset dataset =
        new Dataset(
            identity,
            layout,
            row.getLong("cycles"),
            new Coverage(coverage.getOrDefault(id, List.of())));
    return new DatasetEntry(id, dataset, row.getLong("first_id"), row.getLong("last_id"));
  }

  static Metadata metadata(Engine engine, int id) throws SQLException {
    // Metadata puts them in order. With ORDER BY _ROWID_, H2 2.5.252 would give none of these rows.
    String own = " WHERE dataset_id = " + id;
    return new Metadata(
        select(
            engine,
            "SELECT * FROM excluded_cycle" + own,
            row ->
                new Excluded(
                    row.getBoolean("stable"),
                    row.getString("symbols"),
                    row.getInt("period"),
                    List.of(row.getObject("translation", Double[].class)),
                    List.of(row.getObject("point", Double[].class)))),
        select(
            engine,
            "SELECT * FROM searched" + own,
            row ->
                new Metadata.Searched(
                    maxPeriod(row),
                    limit(row, "max_duration"),
                    row.getLong("steps"),
                    row.getBoolean("rising"))),
        select(
            engine,
            "SELECT * FROM shard" + own,
            row ->
                new Metadata.Share(
                    new Shard(row.getInt("shard"), row.getInt("shards")), bounds(row))));
  }

  /** Empty if it is unknown. */
  static String shortName(Engine engine, int id) throws SQLException {
    return String.join(
        "",
        select(
            engine,
            "SELECT short_name FROM dataset WHERE short_name IS NOT NULL AND id = " + id,
            row -> row.getString(1)));
  }

  private static Bounds bounds(ResultSet row) throws SQLException {
    return new Bounds(limit(row, "max_stability"), maxPeriod(row));
  }

  private static double limit(ResultSet row, String column) throws SQLException {
    return row.getObject(column) == null ? Double.POSITIVE_INFINITY : row.getDouble(column);
  }

  private static int maxPeriod(ResultSet row) throws SQLException {
    return row.getObject("max_period") == null ? Bounds.ANY_PERIOD : row.getInt("max_period");
  }

  private static <T> List<T> select(Engine engine, String sql, Mapper<T> mapper)
      throws SQLException {
    List<T> values = new ArrayList<>();
    try (Statement statement = engine.jdbc().createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(mapper.map(rows));
      }
    }
    return values;
  }

  static void save(Handle sql, DatasetEntry entry) {
    Dataset dataset = entry.dataset();
    Identity identity = dataset.identity();
    Layout layout = dataset.layout();
    if (sql.execute(
            "UPDATE dataset SET cycles = ?, last_id = ? WHERE id = ?",
            dataset.cycles(),
            entry.lastId(),
            entry.id())
        == 0) {
      sql.execute("DELETE FROM dataset WHERE name = ?", identity.name());
      sql.execute(
          "INSERT INTO dataset VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)",
          entry.id(),
          identity.name(),
          identity.kind(),
          identity.definition(),
          identity.alpha(),
          layout.translations(),
          layout.observables().toArray(String[]::new),
          dataset.cycles(),
          entry.firstId(),
          entry.lastId());
    }
    sql.execute("DELETE FROM coverage WHERE dataset_id = ?", entry.id());
    for (Bounds bounds : dataset.coverage().bounds()) {
      sql.execute(
          "INSERT INTO coverage VALUES (?, ?, ?)",
          entry.id(),
          orNull(bounds.maxStability()),
          orNull(bounds.maxPeriod()));
    }
  }

  static void save(Handle sql, int id, Metadata metadata) {
    METADATA_TABLES.forEach(
        table -> sql.execute("DELETE FROM " + table + " WHERE dataset_id = ?", id));
    sql.execute(
        "UPDATE dataset SET short_name = COALESCE(NULLIF(?, ''), short_name) WHERE id = ?",
        metadata.shortName(),
        id);
    for (Excluded cycle : metadata.excluded()) {
      sql.execute(
          "INSERT INTO excluded_cycle VALUES (?, ?, ?, ?, ?, ?)",
          id,
          cycle.stable(),
          cycle.symbols(),
          cycle.period(),
          cycle.translation().toArray(Double[]::new),
          cycle.point().toArray(Double[]::new));
    }
    for (Metadata.Searched search : metadata.searches()) {
      sql.execute(
          "INSERT INTO searched VALUES (?, ?, ?, ?, ?)",
          id,
          orNull(search.maxPeriod()),
          orNull(search.maxDuration()),
          search.steps(),
          search.rising());
    }
    for (Metadata.Share share : metadata.shares()) {
      sql.execute(
          "INSERT INTO shard VALUES (?, ?, ?, ?, ?)",
          id,
          share.shard().index(),
          share.shard().count(),
          orNull(share.bounds().maxStability()),
          orNull(share.bounds().maxPeriod()));
    }
  }

  private static @Nullable Double orNull(double limit) {
    return Double.isFinite(limit) ? limit : null;
  }

  private static @Nullable Integer orNull(int maxPeriod) {
    return maxPeriod == Bounds.ANY_PERIOD ? null : maxPeriod;
  }
}
