package org.cycledb.store.h2;

import java.sql.SQLException;
import java.util.Properties;
import org.h2.jdbc.JdbcConnection;

/** Starts H2 on another thread, while a command is still reading its arguments and its system. */
public final class WarmUp implements Runnable {
  private static final Thread THREAD = new Thread(new WarmUp(), "cycledb-warm-up");

  private WarmUp() {}

  /** Starts it, once in a process. */
  public static void start() {
    THREAD.setDaemon(true);
    THREAD.start();
  }

  /** H2's classes depend on each other, so two threads that initialised them could deadlock. */
  static void await() {
    try {
      THREAD.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    try {

      String url = "jdbc:h2:mem:;DB_CLOSE_ON_EXIT=FALSE";
      new JdbcConnection(url, new Properties(), Driver.ADMINISTRATOR, "", false).close();

    } catch (SQLException e) {
      // The real connection will say what is wrong.
    }
  }
}
