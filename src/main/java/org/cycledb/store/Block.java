package org.cycledb.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Hash;
import org.jdbi.v3.core.Handle;

/** A run of rows with consecutive ids, whose main columns are also stored packed. */
record Block(
    long firstId,
    int cycles,
    double minLogStability,
    double maxLogStability,
    int minPeriod,
    boolean hasMultipliers,
    long digest) {
  static final int MOST_CYCLES = 4096;

  /** How a packed column is written: the tag, then that many bytes for each cycle. */
  private static final byte AS_BYTES = 1;

  private static final byte AS_SHORTS = 2;
  private static final byte AS_DOUBLES = 8;

  static Block of(long firstId, List<Cycle> cycles) {
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    int period = Integer.MAX_VALUE;
    boolean multipliers = false;
    long digest = 0;
    for (Cycle cycle : cycles) {
      low = Math.min(low, cycle.logStability());
      high = Math.max(high, cycle.logStability());
      period = Math.min(period, cycle.period());
      multipliers |= !cycle.multipliers().isEmpty();
      digest = Hash.mix(digest, cycle.digest());
    }
    return new Block(firstId, cycles.size(), low, high, period, multipliers, digest);
  }

  static List<Block> list(Connection connection, Entry entry) throws SQLException {
    List<Block> blocks = new ArrayList<>();
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT first_id, cycles, min_log_stability, max_log_stability, min_period,"
                + " has_multipliers, digest FROM block WHERE first_id BETWEEN ? AND ? ORDER BY"
                + " first_id")) {
      query.setLong(1, entry.firstId());
      query.setLong(2, entry.lastId());
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          blocks.add(
              new Block(
                  rows.getLong(1),
                  rows.getInt(2),
                  rows.getDouble(3),
                  rows.getDouble(4),
                  rows.getInt(5),
                  rows.getBoolean(6),
                  rows.getLong(7)));
        }
      }
    }
    return blocks;
  }

  long lastId() {
    return firstId + cycles - 1;
  }

  boolean reaches(Bounds bounds) {
    return bounds.admits(minPeriod, minLogStability);
  }

  /**
   * Four columns and a CRC-32: ln|Λ| with the sign of Λ, the period, the duration and the
   * translation.
   */
  static byte[] pack(List<Cycle> cycles) {
    double[][] columns = new double[4][cycles.size()];
    for (int i = 0; i < cycles.size(); i++) {
      Cycle cycle = cycles.get(i);
      columns[0][i] = Math.copySign(cycle.logStability(), cycle.stability());
      columns[1][i] = cycle.period();
      columns[2][i] = cycle.duration();
      columns[3][i] = cycle.translation() + 0.0;
    }
    ByteBuffer buffer =
        ByteBuffer.allocate(4 * (1 + 8 * cycles.size()) + 4).order(ByteOrder.LITTLE_ENDIAN);
    for (double[] column : columns) {
      byte tag = AS_BYTES;
      for (double value : column) {
        if ((byte) value != value) {
          tag = (byte) Math.max(tag, (short) value == value ? AS_SHORTS : AS_DOUBLES);
        }
      }
      buffer.put(tag);
      for (double value : column) {
        switch (tag) {
          case AS_BYTES -> buffer.put((byte) value);
          case AS_SHORTS -> buffer.putShort((short) value);
          default -> buffer.putDouble(value);
        }
      }
    }
    buffer.putInt(checksum(buffer.array(), buffer.position()));
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  /** Fills the four columns; false if the bytes are not those that were packed. */
  boolean unpack(byte[] packed, double[][] columns) {
    ByteBuffer buffer = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    int end = packed.length - 4;
    if (end < 0 || cycles > MOST_CYCLES || buffer.getInt(end) != checksum(packed, end)) {
      return false;
    }
    int at = 0;
    for (double[] column : columns) {
      int tag = at < end ? packed[at++] : 0;
      if (tag <= 0 || at + tag * cycles > end) {
        return false;
      }
      if (tag == AS_DOUBLES) {
        buffer.position(at).asDoubleBuffer().get(column, 0, cycles);
      } else {
        readWhole(packed, at, tag, column);
      }
      at += tag * cycles;
    }
    return at == end;
  }

  private void readWhole(byte[] packed, int at, int tag, double[] column) {
    for (int i = 0; i < cycles; i++) {
      column[i] =
          tag == AS_BYTES
              ? packed[at + i]
              : (packed[at + 2 * i] & 0xFF) | packed[at + 2 * i + 1] << 8;
    }
  }

  /** The packed bytes; none if they are missing. */
  byte[] read(Connection connection) throws SQLException {
    try (PreparedStatement query =
        connection.prepareStatement("SELECT packed FROM block_data WHERE first_id = ?")) {
      query.setLong(1, firstId);
      try (ResultSet row = query.executeQuery()) {
        return row.next() ? row.getBytes(1) : new byte[0];
      }
    }
  }

  void insert(Handle handle, List<Cycle> rows) {
    handle.execute(
        "INSERT INTO block VALUES (?, ?, ?, ?, ?, ?, ?)",
        firstId,
        cycles,
        minLogStability,
        maxLogStability,
        minPeriod,
        hasMultipliers,
        digest);
    handle
        .createUpdate("INSERT INTO block_data VALUES (?, ?)")
        .bind(0, firstId)
        .bind(1, pack(rows))
        .execute();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
