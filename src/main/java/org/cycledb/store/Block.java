package org.cycledb.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.cycledb.collection.PackedWords;
import org.cycledb.collection.Packing;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.store.file.Engine;
import org.cycledb.support.Hash;
import org.h2.result.Row;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2.value.ValueInteger;
import org.h2.value.ValueVarbinary;
import org.jspecify.annotations.Nullable;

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

  static List<Block> list(Engine engine, DatasetEntry entry) {
    List<Block> blocks = new ArrayList<>();
    for (Row row : engine.rows("BLOCK", entry.firstId(), entry.lastId())) {
      blocks.add(
          new Block(
              row.getKey(),
              row.getValue(1).getInt(),
              row.getValue(2).getDouble(),
              row.getValue(3).getDouble(),
              row.getValue(4).getInt(),
              row.getValue(5).getBoolean(),
              row.getValue(6).getLong()));
    }
    return blocks;
  }

  long lastId() {
    return firstId + cycles - 1;
  }

  boolean reaches(Bounds bounds) {
    return bounds.admits(minPeriod, minLogStability);
  }

  /** The packed columns, and then their CRC-32. */
  static byte[] pack(List<Cycle> cycles, boolean whole) {
    return sealed(Packing.pack(cycles, whole));
  }

  /** The packed words, and then their CRC-32; no bytes if they are not packed. */
  static byte[] packWords(List<Cycle> cycles) {
    byte[] words = PackedWords.pack(cycles);
    return words.length == 0 ? words : sealed(words);
  }

  private static byte[] sealed(byte[] columns) {
    return ByteBuffer.allocate(columns.length + 4)
        .put(columns)
        .putInt(checksum(columns, columns.length))
        .array();
  }

  /** Whether these are bytes that {@link #pack} made, for as many cycles as this block has. */
  boolean vouchesFor(byte[] packed) {
    return isSealed(packed) && Integer.reverseBytes(ByteBuffer.wrap(packed).getInt()) == cycles;
  }

  private static boolean isSealed(byte[] packed) {
    int end = packed.length - 4;
    return end > 4 && ByteBuffer.wrap(packed).getInt(end) == checksum(packed, end);
  }

  boolean liesWithin(Bounds bounds) {
    return !bounds.limitsPeriod() && maxLogStability <= bounds.logLimit();
  }

  /** The packed bytes; none if they are missing. */
  byte[] read(Engine engine) {
    return read(engine, "BLOCK_DATA");
  }

  /** The bytes of its packed words; none if it has none, as in an older schema. */
  byte[] readWords(Engine engine) {
    return engine.database().getMainSchema().findTableOrView(null, "BLOCK_WORDS") == null
        ? new byte[0]
        : read(engine, "BLOCK_WORDS");
  }

  /** Null if they must be read from the rows. */
  @Nullable PackedWords words(Engine engine) {
    byte[] packed = readWords(engine);
    return isSealed(packed) ? new PackedWords(packed, cycles) : null;
  }

  void insertWords(Engine engine, byte[] packed) {
    if (packed.length > 0) {
      OutsideEdits.insertUncounted(
          engine, "BLOCK_WORDS", ValueBigint.get(firstId), ValueVarbinary.getNoCopy(packed));
    }
  }

  private byte[] read(Engine engine, String table) {
    List<Row> rows = engine.rows(table, firstId, firstId);
    return rows.isEmpty() ? new byte[0] : rows.get(0).getValue(1).getBytesNoCopy();
  }

  void insert(Engine engine, byte[] packed, byte[] words) {
    insertWords(engine, words);
    OutsideEdits.insertUncounted(
        engine,
        "BLOCK",
        ValueBigint.get(firstId),
        ValueInteger.get(cycles),
        ValueDouble.get(minLogStability),
        ValueDouble.get(maxLogStability),
        ValueInteger.get(minPeriod),
        ValueBoolean.get(hasMultipliers),
        ValueBigint.get(digest));
    OutsideEdits.insertUncounted(
        engine, "BLOCK_DATA", ValueBigint.get(firstId), ValueVarbinary.getNoCopy(packed));
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
