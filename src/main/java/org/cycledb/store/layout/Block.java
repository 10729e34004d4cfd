package org.cycledb.store.layout;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32;
import org.cycledb.collection.PackedWords;
import org.cycledb.collection.Packing;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.support.Hash;

/** A run of rows with consecutive ids, whose main columns are also stored packed. */
public record Block(
    long firstId,
    int cycles,
    double minLogStability,
    double maxLogStability,
    int minPeriod,
    boolean hasMultipliers,
    long digest) {
  public static final int MOST_CYCLES = 4096;

  public static Block of(long firstId, List<Cycle> cycles) {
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

  public long lastId() {
    return firstId + cycles - 1;
  }

  public boolean reaches(Bounds bounds) {
    return bounds.admits(minPeriod, minLogStability);
  }

  /** The packed columns, and then their CRC-32. */
  public static byte[] pack(List<Cycle> cycles, boolean whole) {
    return sealed(Packing.pack(cycles, whole));
  }

  /** The packed words, and then their CRC-32; no bytes if they are not packed. */
  public static byte[] packWords(List<Cycle> cycles) {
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
  public boolean vouchesFor(byte[] packed) {
    return isSealed(packed) && Integer.reverseBytes(ByteBuffer.wrap(packed).getInt()) == cycles;
  }

  /** Whether packed bytes end in their own CRC-32. */
  public static boolean isSealed(byte[] packed) {
    int end = packed.length - 4;
    return end > 4 && ByteBuffer.wrap(packed).getInt(end) == checksum(packed, end);
  }

  public boolean liesWithin(Bounds bounds) {
    return !bounds.limitsPeriod() && maxLogStability <= bounds.logLimit();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
