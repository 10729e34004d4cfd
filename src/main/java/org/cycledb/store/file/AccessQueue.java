package org.cycledb.store.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.cycledb.cycle.InputException;

/**
 * Who may have one database open, among the threads of this process and, through its {@link
 * LockFile}, among processes.
 *
 * <p>H2 admits many readers or one writer, and would let the threads of a process share the file
 * unchecked. Here one writer at a time has a claim. It takes the file when the readers have left,
 * and lends it back to those who knock.
 */
public final class AccessQueue {
  /** How long to wait for one who will not make way: another writer, or an SQL client. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** How long a reader waits for a writer that should make way, but may have been suspended. */
  private static final Duration LONG_PATIENCE = Duration.ofSeconds(60);

  /** A wait longer than this is worth a note. It is also how long a reader defers to a writer. */
  private static final Duration MOMENT = Duration.ofSeconds(1);

  static final Duration POLL = Duration.ofMillis(40);

  private static final int SEATS = 1 << 20;
  private static final Map<Path, AccessQueue> BY_REAL_PATH = new ConcurrentHashMap<>();

  /** A reader takes one seat, and a writer all. */
  private final Semaphore seats = new Semaphore(SEATS, true);

  private final Semaphore claim = new Semaphore(1, true);
  private final Queue<Thread> readers = new ConcurrentLinkedQueue<>();
  private final DatabaseFile file;
  private final LockFile lockFile;

  private AccessQueue(DatabaseFile file) {
    this.file = file;
    lockFile = new LockFile(file.companion(".lock"));
  }

  public static AccessQueue of(DatabaseFile file) {
    return BY_REAL_PATH.computeIfAbsent(file.realPath(), unused -> new AccessQueue(file));
  }

  /** Opens the file beside other readers. {@link #leaveReading} must follow its closing. */
  public Engine enterReading(DatabaseFile named) {
    while (!acquire(seats, 1, MOMENT)) {
      Thread.onSpinWait(); // A writer of this process is rewriting the file, which ends by itself.
    }
    readers.add(Thread.currentThread());
    try {
      long start = System.nanoTime();
      while (lockFile.gateShut() && !past(start, MOMENT)) {
        pause(POLL);
      }
      for (long heard = System.nanoTime(); ; ) {
        Engine engine = Engine.tryOpen(named, false);
        if (engine != null) {
          return engine;
        }
        if (lockFile.knock(() -> pause(POLL))) {
          heard = System.nanoTime();
        } else {
          pause(POLL);
        }
        if (past(heard, PATIENCE) || past(start, LONG_PATIENCE)) {
          throw named.inUse();
        }
      }
    } catch (RuntimeException | Error e) {
      leaveReading();
      throw e;
    }
  }

  public void leaveReading() {
    readers.remove(Thread.currentThread());
    seats.release();
  }

  /** Makes the caller the one writer, until {@link #releaseClaim}. */
  void claim(DatabaseFile named) {
    long start = System.nanoTime();
    // A thread that is reading would wait for itself.
    if (readers.contains(Thread.currentThread()) || !acquire(claim, 1, PATIENCE)) {
      throw named.inUse();
    }
    try {
      Files.createDirectories(Objects.requireNonNull(named.realPath().getParent()));
      while (!lockFile.claim()) {
        if (past(start, PATIENCE)) {
          throw named.inUse();
        }
        pause(POLL);
      }
    } catch (IOException e) {
      claim.release();
      throw DatabaseFile.isFromLocking(e)
          ? named.lacksLocks(e)
          : InputException.cannot("write beside the database", named.path(), e);
    } catch (RuntimeException e) {
      claim.release();
      throw e;
    }
  }

  void releaseClaim() {
    lockFile.release();
    claim.release();
  }

  /**
   * For the writer: waits, however long it takes, until no thread reads and the attempt gives
   * something. {@link #leaveAlone} must follow.
   */
  <T> T enterAlone(Supplier<Optional<T>> attempt, Runnable onLongWait) {
    long start = System.nanoTime();
    try {
      for (boolean told = false; ; pause(POLL)) {
        lockFile.setGate(true);
        if (acquire(seats, SEATS, MOMENT)) {
          T entered = null;
          try {
            entered = attempt.get().orElse(null);
          } finally {
            seats.release(entered == null ? SEATS : 0);
          }
          if (entered != null) {
            return entered;
          }
        }
        if (!told && past(start, MOMENT)) {
          told = true;
          onLongWait.run();
        }
      }
    } finally {
      lockFile.setGate(false);
    }
  }

  void leaveAlone() {
    seats.release(SEATS);
  }

  /** For the writer: whether a reader is waiting. */
  boolean wanted() {
    return seats.hasQueuedThreads() || lockFile.knocked();
  }

  static boolean past(long startNanos, Duration time) {
    return System.nanoTime() - startNanos > time.toNanos();
  }

  void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
    if (Thread.currentThread().isInterrupted()) {
      throw file.inUse();
    }
  }

  private boolean acquire(Semaphore permits, int count, Duration time) {
    try {
      return permits.tryAcquire(count, time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw file.inUse();
    }
  }
}
