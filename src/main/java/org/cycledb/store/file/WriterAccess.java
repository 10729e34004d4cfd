package org.cycledb.store.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.Savepoint;
import org.jspecify.annotations.Nullable;

/**
 * The one writer's hold. Between two calls it closes the file for readers who are waiting, and the
 * next call opens it again when they have left.
 */
public final class WriterAccess implements FileAccess {
  /** The writer keeps the file at least this long, so that a crowd of readers only slows it. */
  private static final Duration TURN = Duration.ofMillis(800);

  /** How long the file stays closed for those who knocked. */
  private static final Duration OPEN_DOOR = Duration.ofMillis(200);

  /**
   * Work that can be undone leaves this much free space in the file unused, but fills more first.
   */
  private static final long SMALL_HOLES = 8 << 20;

  private final DatabaseFile file;
  private final AccessQueue queue;
  private final Reporter reporter;
  private final ReentrantLock busy = new ReentrantLock(true);
  private final Thread doorman = new Thread(this::admitReaders, "cycledb-doorman");

  private volatile boolean closed;
  private volatile long enteredAt;
  private volatile @Nullable Engine engine;

  /** What the file held when it was last lent out. */
  private @Nullable Inventory left;

  private @Nullable RuntimeException failure;

  /** For work that is all or nothing, the file's size at its start; otherwise −1. */
  private long sizeBefore = -1;

  private @Nullable Savepoint savepoint;

  /** The file as this writer last closed it. */
  private List<Object> stamp = List.of();

  /** Claims the database, but does not open it yet. */
  public WriterAccess(DatabaseFile file, Reporter reporter) {
    this.file = file;
    this.reporter = reporter;
    queue = AccessQueue.of(file);
    queue.claim(file);
    doorman.setDaemon(true);
    doorman.start();
  }

  @Override
  public <T> T call(Engine.Work<T> work) {
    busy.lock();
    try {
      Engine open = enter();
      if (sizeBefore >= 0
          && savepoint == null
          && (open.pages().size() > sizeBefore || open.pages().freeBytes() < SMALL_HOLES)) {
        savepoint = open.call(engine -> engine.snapshots().savepoint());
      }
      return open.call(work);
    } finally {
      busy.unlock();
    }
  }

  /**
   * Runs work that ends in one commit. If it fails, the file is cut back to where it began to grow.
   * A full disk has no room for any other way of giving the space back.
   */
  public void allOrNothing(Runnable work) {
    call(open -> sizeBefore = open.pages().size());
    try {
      work.run();
      call(Engine::flush);
    } catch (RuntimeException | Error e) {
      whileBusy(() -> rollBack(e));
      throw e;
    } finally {
      whileBusy(this::dropSavepoint);
    }
  }

  private void whileBusy(Runnable work) {
    busy.lock();
    try {
      work.run();
    } finally {
      busy.unlock();
    }
  }

  private void dropSavepoint() {
    sizeBefore = -1;
    savepoint = null;
    Engine open = engine;
    if (open != null) {
      open.snapshots().reuseSpace();
    }
  }

  private void rollBack(Throwable cause) {
    Savepoint start = savepoint;
    Engine open = engine;
    if (start == null
        || (open != null && open.pages().failedWrite() == null && open.pages().shared())) {
      return;
    }
    try {
      leave();
    } catch (StoreException same) {
      cause.addSuppressed(same);
    }
    left = null;
    queue.enterAlone(() -> tryRestore(start, cause), this::sayWaiting);
    queue.leaveAlone();
  }

  /**
   * Empty while another process reads. A file that another has changed, or that this program holds
   * open, is left as it is.
   */
  private Optional<Savepoint> tryRestore(Savepoint start, Throwable cause) {
    try (FileChannel channel = FileChannel.open(file.path(), StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        return Optional.empty();
      }
      if (stamp.equals(file.stamp())) {
        start.restore(channel);
      }
    } catch (IOException | OverlappingFileLockException e) {
      cause.addSuppressed(e);
    }
    return Optional.of(start);
  }

  /** Runs work on the file itself, while no thread of this process has it open. */
  public void whileClosed(Runnable work) {
    whileBusy(
        () -> {
          leave();
          queue.enterAlone(() -> Optional.of(work), this::sayWaiting);
          try {
            work.run();
          } finally {
            queue.leaveAlone();
          }
        });
  }

  private Engine enter() {
    if (failure != null) {
      throw failure;
    }
    Engine open = engine;
    if (open == null) {
      open = queue.enterAlone(this::tryOpen, this::sayWaiting);
      enteredAt = System.nanoTime();
      engine = open;
      // The claim binds neither an SQL client nor a writer who came by a hard link.
      if (left != null && !left.equals(open.call(Inventory::of))) {
        failure =
            new StoreException(
                "another program changed the database "
                    + file.path()
                    + " while this one was writing to it. What was committed is kept. Run this"
                    + " again.",
                null,
                null);
        throw failure;
      }
      left = null;
    }
    return open;
  }

  private Optional<Engine> tryOpen() {
    if (savepoint != null && !stamp.equals(file.stamp())) {
      dropSavepoint();
    }
    return Optional.ofNullable(
        Engine.tryOpen(file, true, savepoint == null ? "" : ";REUSE_SPACE=FALSE"));
  }

  private void sayWaiting() {
    reporter.note(
        "waiting for a reader to close the database "
            + file.path()
            + ". A pager or an SQL client may be holding it open. The work then goes on.");
  }

  private void leave() {
    Engine open = engine;
    engine = null;
    if (open != null) {
      try {
        open.close();
      } finally {
        queue.leaveAlone();
        stamp = savepoint == null ? List.of() : file.stamp();
      }
    }
  }

  private void admitReaders() {
    while (!closed) {
      queue.pause(AccessQueue.POLL);
      if (engine != null && AccessQueue.past(enteredAt, TURN) && queue.wanted()) {
        lend();
      }
    }
  }

  private void lend() {
    busy.lock();
    try {
      Engine open = engine;
      if (open != null) {
        left = open.call(Inventory::of);
        leave();
        queue.pause(OPEN_DOOR);
      }
    } catch (RuntimeException e) {
      failure = e;
    } finally {
      busy.unlock();
    }
  }

  @Override
  public void close() {
    busy.lock();
    try {
      closed = true;
      leave();
      if (failure != null) {
        // Closing is the last chance to report a write that failed as the file was lent out.
        throw new StoreException(String.valueOf(failure.getMessage()), failure, null);
      }
    } finally {
      queue.releaseClaim();
      busy.unlock();
    }
  }
}
