package org.cycledb.store;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cycledb.cycle.InputException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.h2.jdbcx.JdbcDataSource;

/** Makes new databases, and checks the version of existing ones without loading Flyway. */
final class Schema {
  /** The last migration in {@code migrations/}. */
  static final int VERSION = 1;

  private Schema() {}

  /**
   * Builds the file under another name and then links it into place, because DDL is not
   * transactional.
   */
  static void create(DatabaseFile file) {
    Path target = file.path();
    Path draft =
        target.resolveSibling(
            ".draft-" + Long.toHexString(new SplittableRandom().nextLong()) + ".mv.db");
    try {
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.createFile(draft);
      try {
        Migration.run(DatabaseFile.at(draft));
        requireWritten(DatabaseFile.at(draft), file);
        publish(draft, target);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw InputException.cannot("create the database", target, e);
    }
  }

  /** H2 says nothing if its last write, on closing, finds the disk full. */
  private static void requireWritten(DatabaseFile draft, DatabaseFile target) {
    try {
      Store.read(draft).close();
    } catch (InputException e) {
      throw target.failure(new IOException("the new file could not be written whole"));
    }
  }

  /** A link, unlike a rename, cannot replace a database that another process has just made. */
  private static void publish(Path draft, Path target) throws IOException {
    try {
      Files.createLink(target, draft);
    } catch (IOException | UnsupportedOperationException e) {
      if (!Files.exists(target)) {
        Files.move(draft, target);
      }
    }
  }

  static void requireCurrent(Connection connection, DatabaseFile file) {
    String sql =
        "SELECT \"version\" FROM \"flyway_schema_history\" WHERE \"success\" AND \"version\" IS NOT"
            + " NULL";
    BigDecimal newest = BigDecimal.ZERO;
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        newest = newest.max(new BigDecimal(rows.getString(1).replaceFirst("(\\.\\d+)\\..*", "$1")));
      }
      if (newest.compareTo(BigDecimal.valueOf(VERSION)) > 0) {
        throw new InputException(
            "the database "
                + file.path()
                + " has schema version "
                + newest
                + ", from a newer cycledb; this one knows up to "
                + VERSION
                + ". It was left untouched. Upgrade cycledb.");
      }
      if (newest.compareTo(BigDecimal.valueOf(VERSION)) < 0) {
        throw file.unreadable(null);
      }
      // Another program's Flyway history would pass the test above.
      statement.execute("SELECT first_id FROM dataset WHERE FALSE");
    } catch (SQLException | NumberFormatException e) {
      throw file.unreadable(e);
    }
  }

  /** A class of its own, so that Flyway is loaded only when it runs. */
  private static final class Migration {
    static void run(DatabaseFile file) {
      JdbcDataSource source = new JdbcDataSource();
      source.setURL(file.url(true));
      try (Connection holdsFileOpen = source.getConnection()) {
        Flyway.configure(Schema.class.getClassLoader())
            .dataSource(source)
            .locations("classpath:org/cycledb/migrations")
            .failOnMissingLocations(true)
            .loggers("slf4j")
            .load()
            .migrate();
        requireCurrent(holdsFileOpen, file);
      } catch (SQLException | FlywayException e) {
        throw file.failure(e);
      }
    }
  }
}
