package org.cycledb.store;

import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.zip.CRC32;
import org.cycledb.collection.Packing;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.store.file.Engine;
import org.cycledb.support.Hash;
import org.h2.index.Cursor;
import org.h2.result.SearchRow;
import org.h2.value.ValueBigint;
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

  static List<Block> list(Engine engine, DatasetEntry entry) throws SQLException {
    String sql = "SELECT * FROM block WHERE first_id BETWEEN ? AND ? ORDER BY first_id";
    return engine.select(Block::of, sql, entry.firstId(), entry.lastId());
  }

  private static Block of(ResultSet row) throws SQLException {
    return new Block(
        row.getLong(1),
        row.getInt(2),
        row.getDouble(3),
        row.getDouble(4),
        row.getInt(5),
        row.getBoolean(6),
        row.getLong(7));
  }

  long lastId() {
    return firstId + cycles - 1;
  }

  boolean reaches(Bounds bounds) {
    return bounds.admits(minPeriod, minLogStability);
  }

  /** The packed columns, and then their CRC-32. */
  static byte[] pack(List<Cycle> cycles, boolean whole) {
    byte[] columns = Packing.pack(cycles, whole);
    return ByteBuffer.allocate(columns.length + 4)
        .put(columns)
        .putInt(checksum(columns, columns.length))
        .array();
  }

  /** Whether these are bytes that {@link #pack} made, for as many cycles as this block has. */
  boolean vouchesFor(byte[] packed) {
    int end = packed.length - 4;
    return end > 4
        && ByteBuffer.wrap(packed).getInt(end) == checksum(packed, end)
        && Integer.reverseBytes(ByteBuffer.wrap(packed).getInt()) == cycles;
  }

  boolean liesWithin(Bounds bounds) {
    return !bounds.limitsPeriod() && maxLogStability <= bounds.logLimit();
  }

  /**
   * The packed bytes; none if they are missing. A query for each block would cost more than this.
   */
  byte[] read(Engine engine) {
    SearchRow key = engine.table("BLOCK_DATA").getTemplateRow();
    key.setKey(firstId);
    key.setValue(0, ValueBigint.get(firstId));
    Cursor row =
        engine
            .table("BLOCK_DATA")
            .getScanIndex(engine.session())
            .find(engine.session(), key, key, false);
    return row.next() ? row.get().getValue(1).getBytesNoCopy() : new byte[0];
  }

  void insert(Handle sql, byte[] packed) {
    sql.execute(
        "INSERT INTO block VALUES (?, ?, ?, ?, ?, ?, ?)",
        firstId,
        cycles,
        minLogStability,
        maxLogStability,
        minPeriod,
        hasMultipliers,
        digest);
    sql.execute("INSERT INTO block_data VALUES (?, ?)", firstId, packed);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
