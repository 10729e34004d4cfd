package org.cycledb.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Shard;
import org.cycledb.store.file.Engine;
import org.cycledb.store.layout.DatasetEntry;
import org.cycledb.support.Numbers;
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

  /** The datasets in the order in which they were made. */
  static List<DatasetEntry> entries(Engine engine) throws SQLException {
    return engine.select(row -> entry(engine, row), "SELECT * FROM dataset ORDER BY id");
  }

  static Optional<DatasetEntry> entry(Engine engine, String name) throws SQLException {
    List<DatasetEntry> found =
        engine.select(row -> entry(engine, row), "SELECT * FROM dataset WHERE name = ?", name);
    // Only a number with an exponent can have been stored in other digits.
    return found.isEmpty() && name.matches("(?s).*\\de-?\\d.*")
        ? entries(engine).stream()
            .filter(each -> Numbers.respelled(each.dataset().datasetName()).equals(name))
            .findAny()
        : found.stream().findAny();
  }

  /** An entry with a range past all others, and with a new id unless one is given. */
  static DatasetEntry reserve(
      Engine engine, @Nullable Integer id, Dataset empty, List<String> formulas)
      throws SQLException {
    long edits = engine.tables().outsideEdits();
    return engine
        .select(
            row ->
                DatasetEntry.empty(
                    id == null ? row.getInt(1) + 1 : id, empty, row.getLong(2), formulas, edits),
            "SELECT MAX(id), MAX(first_id) FROM dataset")
        .get(0);
  }

  /** Records that a dataset's blocks match its rows now. */
  static void vouch(Engine engine, int id) {
    engine
        .sql()
        .execute(
            "UPDATE dataset SET edits_seen = ? WHERE id = ?",
            Math.max(0, engine.tables().outsideEdits()),
            id);
  }

  private static DatasetEntry entry(Engine engine, ResultSet row) throws SQLException {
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
    Coverage own =
        new Coverage(
            engine.select(Catalog::bounds, "SELECT * FROM coverage WHERE dataset_id = ?", id));
    Dataset dataset = new Dataset(identity, layout, row.getLong("cycles"), own);

    return new DatasetEntry(
        id,
        dataset,
        row.getLong("first_id"),
        row.getLong("last_id"),
        List.of(row.getObject("formulas", String[].class)),
        row.getLong("edits_seen"));
  }

  static Metadata metadata(Engine engine, int id) throws SQLException {
    // Metadata puts them in order. With ORDER BY _ROWID_, H2 2.5.252 would give none of these rows.
    return new Metadata(
            engine.select(
                Catalog::excluded, "SELECT * FROM excluded_cycle WHERE dataset_id = ?", id),
            engine.select(Catalog::searched, "SELECT * FROM searched WHERE dataset_id = ?", id),
            engine.select(Catalog::share, "SELECT * FROM shard WHERE dataset_id = ?", id))
        .named(shortName(engine, id));
  }

  private static Excluded excluded(ResultSet row) throws SQLException {
    return new Excluded(
        row.getBoolean("stable"),
        row.getString("symbols"),
        row.getInt("period"),
        List.of(row.getObject("translation", Double[].class)),
        List.of(row.getObject("point", Double[].class)));
  }

  private static Metadata.Searched searched(ResultSet row) throws SQLException {

    return new Metadata.Searched(
        maxPeriod(row),
        limit(row, "max_duration"),
        limit(row, "max_stability"),
        row.getLong("steps"),
        row.getBoolean("rising"));
  }

  private static Metadata.Share share(ResultSet row) throws SQLException {
    return new Metadata.Share(new Shard(row.getInt("shard"), row.getInt("shards")), bounds(row));
  }

  /** Empty if it is unknown. */
  private static String shortName(Engine engine, int id) throws SQLException {
    String sql = "SELECT COALESCE(short_name, '') FROM dataset WHERE id = ?";
    return String.join("", engine.select(row -> row.getString(1), sql, id));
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

  static void save(Handle sql, DatasetEntry entry) {
    Dataset dataset = entry.dataset();
    Identity identity = dataset.identity();
    Layout layout = dataset.layout();
    if (sql.execute(
            "UPDATE dataset SET cycles = ?, last_id = ? WHERE id = ? AND first_id = ?",
            dataset.cycles(),
            entry.lastId(),
            entry.id(),
            entry.firstId())
        == 0) {
      sql.execute(
          "MERGE INTO dataset (id, name, kind, definition, alpha, translations, observables,"
              + " cycles, first_id, last_id, formulas, edits_seen) KEY (id) VALUES (?, ?, ?, ?, ?,"
              + " ?, ?, ?, ?, ?, ?, ?)",
          entry.id(),
          identity.name(),
          identity.kind(),
          identity.definition(),
          identity.alpha(),
          layout.translations(),
          layout.observables().toArray(String[]::new),
          dataset.cycles(),
          entry.firstId(),
          entry.lastId(),
          entry.formulas().toArray(String[]::new),
          Math.max(0, entry.editsSeen()));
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
          "INSERT INTO searched VALUES (?, ?, ?, ?, ?, ?)",
          id,
          orNull(search.maxPeriod()),
          orNull(search.maxDuration()),
          search.steps(),
          search.rising(),
          orNull(search.maxStability()));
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
