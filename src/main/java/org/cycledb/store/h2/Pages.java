package org.cycledb.store.h2;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;

/** An open database as a file of pages. */
public final class Pages {
  public static final int BLOCK_BYTES = 4096;

  /** A file starts with two copies of its header. */
  public static final int HEADER_BYTES = 2 * BLOCK_BYTES;

  private static final int COPY_BYTES = 1 << 20;

  private final SessionLocal session;
  final Database database;
  final MVStore store;

  public Pages(Connection connection) {
    session = session(connection);
    database = session.getDatabase();
    store = database.getStore().getMvStore();
  }

  static SessionLocal session(Connection connection) {
    return (SessionLocal) ((JdbcConnection) connection).getSession();
  }

  public boolean isReadOnly() {
    return store.isReadOnly();
  }

  /** Whether the calling program has a connection of its own, which H2 has joined to this one. */
  public boolean shared() {
    return database.getSessionCount() > 1;
  }

  public Pages closeOtherConnections() {
    Stream.of(database.getSessions(false))
        .filter(other -> !other.equals(session))
        .forEach(SessionLocal::close);
    return this;
  }

  /**
   * The fault of a write on H2's own thread, which is reported nowhere else; null if there is none.
   */
  public @Nullable Exception failedWrite() {
    return store.getPanicException();
  }

  /** The path may lead to a newer file by now, so this asks the one that is open. */
  public long size() {
    return store.getFileStore().size();
  }

  /** How many of those bytes H2 may write over. */
  public long freeBytes() {
    return size() * (100 - store.getFillRate()) / 100;
  }

  /**
   * H2 opens a truncated file at the newest state that it still holds whole, and says nothing. The
   * header tells.
   */
  public boolean isWhole() {
    boolean whole =
        DataUtils.readHexLong(store.getStoreHeader(), "version", 0) <= store.getCurrentVersion();
    long blocks = size() / BLOCK_BYTES;
    for (Map.Entry<String, String> entry : store.getLayoutMap().entrySet()) {
      if (entry.getKey().startsWith("chunk.")) {
        Map<String, String> chunk = DataUtils.parseMap(entry.getValue());
        boolean live = DataUtils.readHexLong(chunk, "livePages", 1) > 0;
        whole &=
            !live
                || DataUtils.readHexLong(chunk, "block", 0) + DataUtils.readHexLong(chunk, "len", 0)
                    <= blocks;
      }
    }
    return whole;
  }

  /** Closing another channel to the file would drop H2's lock, so this reads through H2's own. */
  byte[] read(long position, int length) {
    byte[] bytes = new byte[length];
    store.getFileStore().readFully(null, position, length).get(bytes);
    return bytes;
  }

  /** Copies the file, byte for byte. */
  public void copyTo(Path copy) throws IOException {
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (long at = 0; at < size(); at += COPY_BYTES) {
        out.write(read(at, (int) Math.min(COPY_BYTES, size() - at)));
      }
    }
  }

  /**
   * Copies what is live in a file that is not open. Of a truncated one, that is its newest whole
   * state.
   */
  public static void copyLive(Path from, Path to) throws IOException {
    WarmUp.await();
    try {
      MVStore.compact(from.toString(), to.toString(), false, null);
    } catch (MVStoreException | CompletionException | DbException e) {
      throw new IOException(e);
    }
  }
}
