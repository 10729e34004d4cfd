package org.cycledb.store.file;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.sql.DataSource;
import org.cycledb.cycle.InputException;
import org.cycledb.store.h2.Driver;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.output.ValidateResult;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** The schema, which Flyway makes, upgrades and validates. Only its version is read without it. */
public final class Schema {
  /** The last migration in {@code migrations/}. */
  public static final int VERSION = 4;

  /**
   * A reader takes a file of this version or a later one as it is, with no copy. So every later
   * migration may only add tables and views, which a reader can do without.
   */
  public static final int OLDEST_READ_IN_PLACE = 3;

  private Schema() {}

  /**
   * Builds the file under another name and then links it into place, because DDL is not
   * transactional.
   */
  public static void create(DatabaseFile file) {
    DatabaseFile draft = file.draft();

    try {
      Files.createFile(draft.path());
      try {
        migrate(draft, file);
        Rewrite.requireWritten(draft, file);
        publish(draft.path(), file.realPath());
      } finally {
        Files.deleteIfExists(draft.path());
      }
    } catch (IOException e) {
      throw InputException.cannot("create the database", file.path(), e);
    }
  }

  /** A link, unlike a rename, cannot replace a database that another program has just made. */
  private static void publish(Path draft, Path target) throws IOException {
    try {
      Files.createLink(target, draft);
    } catch (IOException | UnsupportedOperationException e) {
      if (!Files.exists(target)) {
        Files.move(draft, target);
      }
    }
  }

  /**
   * The file's version; an {@link InputException} unless it is whole, and this program can read it.
   */
  public static int version(Engine engine) {
    DatabaseFile file = engine.file();
    if (!engine.pages().isWhole()) {
      throw file.unreadable(null);
    }
    String sql =
        "SELECT \"version\" FROM \"flyway_schema_history\" WHERE \"success\" AND \"version\" IS NOT"
            + " NULL";
    BigDecimal newest = BigDecimal.ZERO;
    try (Statement statement = engine.jdbc().createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        newest = newest.max(new BigDecimal(rows.getString(1).replaceFirst("(\\.\\d+)\\..*", "$1")));
      }
      if (newest.compareTo(BigDecimal.valueOf(VERSION)) > 0) {
        throw InputException.of(
            "the database %s has schema version %s, from a newer cycledb; this one knows up to %s."
                + " It was left untouched. Upgrade cycledb.",
            file.path(), newest, VERSION);
      }
      if (newest.intValue() < 1) {
        throw file.unreadable(null);
      }
      // Another program's Flyway history would pass the tests above.
      statement.execute("SELECT first_id FROM dataset WHERE FALSE");
      for (String table : List.of("COVERAGE", "CYCLE", "BLOCK", "BLOCK_DATA")) {
        if (!engine.tables().has(table)) {
          throw file.unreadable(null);
        }
      }
      return newest.intValue();
    } catch (SQLException | NumberFormatException e) {
      throw file.unreadable(e);
    }
  }

  /** Brings a draft to the current version, and blames the file that it is the draft of. */
  public static void migrate(DatabaseFile draft, DatabaseFile file) {
    Migrations.migrate(draft, file);
  }

  /**
   * How the file's history of migrations differs from this program's. It must be open for reading.
   */
  public static List<String> faults(DatabaseFile file) {
    return Migrations.validate(file);
  }

  /** A class of its own, so that Flyway is loaded only when it runs. */
  private static final class Migrations {
    static void migrate(DatabaseFile draft, DatabaseFile file) {
      DataSource source = Driver.source(draft.url(true), Driver.ADMINISTRATOR);
      try (Connection holdsFileOpen = source.getConnection()) {
        flyway(source).migrate();
        // A failure to write shows here, where closing would hide it.
        Jdbi.open(holdsFileOpen).execute("CHECKPOINT");
      } catch (SQLException | FlywayException | JdbiException e) {
        throw file.failure(e);
      }
    }

    static List<String> validate(DatabaseFile file) {
      DataSource source = Driver.source(file.url(false), "sa");
      try {
        ValidateResult result = flyway(source).validateWithResult();
        return result.validationSuccessful
            ? List.of()
            : result.invalidMigrations.stream()
                .map(fault -> fault.errorDetails.errorMessage.lines().findFirst().orElse(""))
                .toList();
      } catch (FlywayException e) {
        return List.of(String.valueOf(e.getMessage()).strip().lines().findFirst().orElse(""));
      }
    }

    private static Flyway flyway(DataSource source) {
      return Flyway.configure(Schema.class.getClassLoader())
          .dataSource(source)
          .locations("classpath:org/cycledb/migrations")
          .failOnMissingLocations(true)
          // A writer has validated the history by now, and a reader is to read in spite of it.
          .validateOnMigrate(false)
          .ignoreMigrationPatterns("*:pending")
          .loggers("slf4j")
          .load();
    }
  }
}
