package org.cycledb.store.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The small file through which processes take turns. A writer makes it and deletes it, and readers
 * use it only if it is there. Three of its bytes are locked, and none is written while it is in
 * use.
 *
 * <p>Closing any channel to a file drops every lock that the process has on it. So there is one of
 * these objects for each database, and it has one channel at a time.
 */
final class LockFile {
  /** Held by the one writer from its start to its end, even while it lets readers in. */
  private static final long CLAIM = 0;

  /** Held, shared, by readers who found the database locked. */
  private static final long KNOCK = 1;

  /** Held by a writer who waits for readers to leave, so that new ones hold back. */
  private static final long GATE = 2;

  private final Path path;
  private final ReentrantLock guard = new ReentrantLock(true);
  private @Nullable FileChannel claimed;
  private @Nullable FileLock gate;

  private interface Use {
    boolean on(FileChannel channel) throws IOException;
  }

  LockFile(Path path) {
    this.path = path;
  }

  /** Tries to become the one writer. Where the folder allows no new file, H2's lock must do. */
  boolean claim() throws IOException {
    guard.lock();
    try {
      Object before = identity();
      if (before == null) {
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE).close();
        before = identity();
      }
      FileChannel channel =
          FileChannel.open(
              path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      try {
        // The last writer may have deleted the file since it was opened. It then has a byte in it.
        if (channel.tryLock(CLAIM, 1, false) != null
            && channel.size() == 0
            && before != null
            && before.equals(identity())) {
          claimed = channel;
        }
      } finally {
        if (claimed == null) {
          channel.close();
        }
      }
      return claimed != null;
    } catch (AccessDeniedException e) {
      return true;
    } finally {
      guard.unlock();
    }
  }

  /** What tells this file from a later one of the same name; null if there is none. */
  private @Nullable Object identity() throws IOException {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(path, BasicFileAttributes.class).fileKey(), path);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  void release() {
    guard.lock();
    try (FileChannel channel = claimed) {
      claimed = null;
      gate = null;
      if (channel != null) {
        Files.delete(path);
        channel.write(ByteBuffer.allocate(1), GATE + 1);
      }
    } catch (IOException e) {
      // The lock has gone with the channel, and the next writer takes over a file that is left.
    } finally {
      guard.unlock();
    }
  }

  /** For the writer: whether a reader in another process is waiting. */
  boolean knocked() {
    return asWriter(channel -> taken(channel, KNOCK, false));
  }

  /** For the writer: asks new readers to hold back, or stops asking. */
  void setGate(boolean shut) {
    asWriter(
        channel -> {
          if (shut && gate == null) {
            gate = channel.tryLock(GATE, 1, false);
          } else if (!shut && gate != null) {
            gate.release();
            gate = null;
          }
          return gate != null;
        });
  }

  /** For a reader: whether a writer in another process is waiting to get in. */
  boolean gateShut() {
    return asReader(channel -> taken(channel, GATE, true));
  }

  /** For a reader: knocks for as long as the pause takes. False if no writer is there to hear. */
  boolean knock(Runnable pause) {
    return asReader(
        channel -> {
          if (!taken(channel, CLAIM, true)) {
            return false;
          }
          // Closing the channel ends the knock.
          channel.tryLock(KNOCK, 1, true);
          pause.run();
          return true;
        });
  }

  private static boolean taken(FileChannel channel, long position, boolean shared)
      throws IOException {
    try (FileLock lock = channel.tryLock(position, 1, shared)) {
      return lock == null;
    }
  }

  private boolean asWriter(Use use) {
    guard.lock();
    try {
      return claimed != null && use.on(claimed);
    } catch (IOException e) {
      return false; // These signals are a courtesy. H2's own lock keeps the file safe.
    } finally {
      guard.unlock();
    }
  }

  private boolean asReader(Use use) {
    guard.lock();
    try (FileChannel channel =
        claimed == null && Files.exists(path) ? FileChannel.open(path) : null) {
      return channel != null && use.on(channel);
    } catch (IOException e) {
      return false;
    } finally {
      guard.unlock();
    }
  }
}
