package org.cycledb.cycle;

import org.cycledb.support.Hash;

/**
 * One of several even shares of a system's cycles.
 *
 * @param index from 1 to {@code count}, or 0 for the job that they share
 */
public record Shard(int index, int count) {
  private static final int MOST = 4096;

  public static final Shard WHOLE = new Shard(1, 1);

  /** Refuses an index that is not from 1 to the count. */
  public static Shard of(long index, long count) {
    if (index < 1 || index > count || count > MOST) {
      throw InputException.of(
          "`shard` is %s/%s, but must be K/N with 1 ≤ K ≤ N ≤ %s, such as 3/16.",
          index, count, MOST);
    }
    return new Shard((int) index, (int) count);
  }

  /** Whether it has the thing with this hash. Exactly one shard does. */
  public boolean owns(long hash) {
    return Long.remainderUnsigned(Hash.mix(count, hash), count) == index - 1;
  }

  /**
   * Whether it has the words that start with this many of these letters. Exactly one shard does.
   */
  public boolean owns(int[] word, int length) {
    long hash = length;
    for (int i = 0; i < length && count > 1; i++) {
      hash = Hash.mix(hash, word[i]);
    }
    return Long.remainderUnsigned(hash, count) == index - 1;
  }

  /** For the end of a sentence; empty for a job that is not cut. */
  public String describe() {
    return equals(WHOLE) ? "" : ", shard " + index + " of " + count;
  }
}
