package org.cycledb.store.h2;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import javax.sql.DataSource;
import org.h2.jdbc.JdbcConnection;
import org.h2.jdbcx.JdbcDataSource;

/** Connects to H2 without DriverManager, whose search for drivers would slow every command. */
public final class Driver {
  /** The account that made the file. Its blank name spares H2 from loading a hash function. */
  public static final String ADMINISTRATOR = "";

  private Driver() {}

  /** No account has a password. */
  public static Connection connect(String url, String user) throws SQLException {
    WarmUp.await();
    return new JdbcConnection(url, new Properties(), user, "", false);
  }

  /** The same connections, for Flyway. */
  public static DataSource source(String url, String user) {
    WarmUp.await();
    JdbcDataSource source = new JdbcDataSource();
    source.setURL(url);
    source.setUser(user);
    return source;
  }
}
