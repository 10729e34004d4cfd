package org.cycledb.system.lorentz;

/**
 * How often and how closely each word has been met, by a key that is well mixed and not 0. A key
 * and its record lie side by side in one array, since waiting for memory is a search's main cost.
 */
final class Meetings {
  /** The record of a word whose one orbit is known. Any other is a count, and then a float miss. */
  private static final long SETTLED = -1;

  private long[] slots = new long[1 << 16];
  private int size;

  private int find(long key) {
    int mask = slots.length - 2;
    int slot = (int) (key >>> 32) & mask;
    while (slots[slot] != 0 && slots[slot] != key) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  boolean isOpen(long key) {
    return slots[find(key) + 1] != SETTLED;
  }

  /** Closes a word that has been met. */
  void settle(long key) {
    slots[find(key) + 1] = SETTLED;
  }

  /** Counts a meeting of an open word, and says whether the word is due for another try. */
  boolean meet(long key, float miss) {
    if (size > slots.length / 3) {
      grow();
    }
    int slot = find(key);
    int count = (int) (slots[slot + 1] >>> 32) + 1;
    float closest = count == 1 ? miss : Float.intBitsToFloat((int) slots[slot + 1]);
    boolean due = Integer.bitCount(count) == 1 || miss < closest / 2;
    size += count == 1 ? 1 : 0;
    slots[slot] = key;
    slots[slot + 1] =
        (long) count << 32 | Float.floatToIntBits(due ? Math.min(closest, miss) : closest);
    return due;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (int i = 0; i < old.length; i += 2) {
      if (old[i] != 0) {
        System.arraycopy(old, i, slots, find(old[i]), 2);
      }
    }
  }
}
