package org.cycledb.store.h2;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import org.h2.engine.Database;
import org.h2.mvstore.MVStore;

/**
 * Decides when H2 writes its state to the file: after a transaction, and never inside one.
 *
 * <p>H2 takes a snapshot table by table. One that another thread takes during a commit can hold
 * half of it, which H2 2.5.252 neither finishes nor undoes, and the next insert of such a key spins
 * for ever. Its timer would take such snapshots, and so would its shutdown hook on Ctrl-C, even
 * with {@code DB_CLOSE_ON_EXIT=FALSE}.
 */
public final class Snapshots {
  /**
   * A snapshot lists its forerunner as in use even if it has replaced all of it. H2 would write the
   * next over that forerunner, and a kill amid that write would spoil both. So their space is kept
   * for a few snapshots more.
   */
  private static final int VERSIONS_KEPT = 4;

  /** What was written is forced to the disk this often, so that a power cut loses little. */
  private static final Duration SYNC_INTERVAL = Duration.ofSeconds(3);

  private long syncedAt = System.nanoTime();
  private final Pages file;
  private final Database database;
  private final MVStore pages;
  private final int usualDelay;
  private final int usualCacheMegabytes;
  private final int usualVersions;

  /**
   * H2 holds this lock to take a snapshot, and offers no public way to hold it without stalling its
   * writer.
   */
  private final Lock lock;

  /** Takes over a database that is open for writing. None of the settings is stored in it. */
  public Snapshots(Pages file) {
    this.file = file;
    database = file.database;
    pages = file.store;
    tellShutdownHook("unregister");
    usualDelay = pages.getAutoCommitDelay();
    usualCacheMegabytes = pages.getCacheSize();
    usualVersions = pages.getVersionsToKeep();
    pages.setVersionsToKeep(VERSIONS_KEPT);
    try {
      Field field = MVStore.class.getDeclaredField("storeLock");
      field.setAccessible(true);
      lock = (Lock) field.get(pages);
    } catch (ReflectiveOperationException e) {
      throw otherH2(e);
    }
    // The timer never rings. A delay of 0 would also do that, but would write on the caller's
    // thread.
    pages.setAutoCommitDelay(Integer.MAX_VALUE);
    // Written pages are not read again, and in the cache they would only burden the collector.
    pages.setCacheSize(1024);
  }

  /**
   * The hook's snapshot would not wait for the last one to reach the file. H2 has no setting that
   * turns it off.
   */
  private void tellShutdownHook(String change) {
    try {
      Method method =
          Class.forName("org.h2.engine.OnExitDatabaseCloser")
              .getDeclaredMethod(change, Database.class);
      method.setAccessible(true);
      method.invoke(null, database);
    } catch (ReflectiveOperationException e) {
      throw otherH2(e);
    }
  }

  static LinkageError otherH2(ReflectiveOperationException cause) {
    return new LinkageError("this version of H2 is not the one that cycledb was built for", cause);
  }

  /** Puts H2's own settings back, for a connection that outlasts ours. */
  private void handBack() {
    tellShutdownHook("register");
    pages.setAutoCommitDelay(usualDelay);
    pages.setVersionsToKeep(usualVersions);
    pages.setCacheSize(1024 * usualCacheMegabytes);
  }

  /** A whole transaction, with its commit. */
  public interface Commit {
    void run() throws SQLException;
  }

  /** Runs a transaction with snapshots held off, and then starts to write one. */
  public void after(Commit transaction) throws SQLException {
    lock.lock();
    try {
      transaction.run();
      awaitLast();
      if (System.nanoTime() - syncedAt > SYNC_INTERVAL.toNanos()) {
        pages.sync();
        syncedAt = System.nanoTime();
      }
      pages.tryCommit();
    } finally {
      lock.unlock();
    }
  }

  /**
   * A snapshot lists only those before it that have reached the file. One that overtook the last
   * would lack its pages, and a kill before the next would leave a file that cannot be opened.
   */
  private void awaitLast() {
    pages.executeFilestoreOperation(() -> {});
  }

  /** Returns when all that was committed is in the file. */
  public void flush() {
    awaitLast();
    pages.commit();
  }

  /** Marks the present state. H2 then only appends, until {@link #reuseSpace}. */
  public Savepoint savepoint() {
    flush();
    pages.setReuseSpace(false);
    return new Savepoint(file.read(0, Pages.HEADER_BYTES), file.size());
  }

  public void reuseSpace() {
    pages.setReuseSpace(true);
  }

  /** The last step before the connection closes. */
  public void finish() {
    if (!pages.isClosed()) {
      flush();
      if (file.shared()) {
        handBack();
      }
    }
  }
}
