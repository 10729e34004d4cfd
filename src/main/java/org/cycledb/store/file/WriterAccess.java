package org.cycledb.store.file;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.StoreException;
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
      return enter().call(work);
    } finally {
      busy.unlock();
    }
  }

  /** Runs work on the file itself, while no thread of this process has it open. */
  public void whileClosed(Runnable work) {
    busy.lock();
    try {
      leave();
      queue.enterAlone(() -> Optional.of(work), this::sayWaiting);
      try {
        work.run();
      } finally {
        queue.leaveAlone();
      }
    } finally {
      busy.unlock();
    }
  }

  private Engine enter() {
    if (failure != null) {
      throw failure;
    }
    Engine open = engine;
    if (open == null) {
      open =
          queue.enterAlone(() -> Optional.ofNullable(Engine.tryOpen(file, true)), this::sayWaiting);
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
