package org.cycledb.testing;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.zip.GZIPInputStream;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.Store;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;

/** Opens stores directly, for tests of what lies beneath the front door. */
public final class Stores {
  private Stores() {}

  public static Store write(DatabaseFile file) {
    return Store.write(file, Reporter.SILENT, (dataset, cycles) -> Metadata.NONE);
  }

  /** The metadata that the file itself holds for a dataset. */
  public static Metadata metadata(Path database, String name) {
    try (Store store = read(database)) {
      return store.metadata(store.find(name).orElseThrow());
    }
  }

  /** Changes a database as a plain SQL client would, and returns how many rows that touched. */
  public static int execute(Path database, String sql) throws SQLException {
    try (Connection connection = connect(database, "");
        Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  public static Connection connect(Path database, String settings) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:h2:" + database.toString().replace(".mv.db", "") + settings, "sa", "");
  }

  /** Puts a database from the test resources in place. */
  public static void unpack(String resource, Path database) throws IOException {
    try (InputStream in = new GZIPInputStream(Stores.class.getResourceAsStream(resource))) {
      Files.copy(in, database);
    }
  }

  public static Store read(Path database) {
    return Store.read(
        DatabaseFile.at(database), Reporter.SILENT, (dataset, cycles) -> Metadata.NONE);
  }

  /** H2's own object for an open store. */
  public static Database h2(Store store) {
    return ((SessionLocal) ((JdbcConnection) store.call(Engine::jdbc)).getSession()).getDatabase();
  }
}
