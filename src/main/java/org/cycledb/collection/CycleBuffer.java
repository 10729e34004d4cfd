package org.cycledb.collection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;

/**
 * Many cycles on their way to the store.
 *
 * <p>A plain cycle with a short word is four longs in one array. As objects, a million sorted
 * cycles would cost the garbage collector and the processor's cache as much time as H2 takes to
 * write them.
 */
public final class CycleBuffer {
  /**
   * The bits of ln|Λ|; the period and the translation; the packed word, or a digest; and the bits
   * of Λ, or a place in {@link #others}.
   */
  private static final int FIELDS = 4;

  private static final long IS_OTHER = 1L << 63;

  /** How many packed cycles' worth of memory an object takes, without and with further fields. */
  private static final int PLAIN_WEIGHT = 3;

  private static final int RICH_WEIGHT = 6;

  private final List<Cycle> others = new ArrayList<>();
  private long[] rows = new long[FIELDS * 256];
  private int size;
  private long weight;

  public void add(Cycle cycle) {
    if (FIELDS * size == rows.length) {
      rows = Arrays.copyOf(rows, FIELDS * (size + size / 2 + 1));
    }
    Symbols symbols = cycle.symbols();
    long word = symbols == null ? 0 : symbols.packed();
    float translation = (float) cycle.translation();
    boolean packs =
        word != 0
            && !cycle.hasExtras()
            && cycle.duration() == cycle.period()
            && translation == cycle.translation();
    int at = FIELDS * size++;
    rows[at] = Double.doubleToRawLongBits(cycle.logStability());
    rows[at + 1] =
        (packs ? 0 : IS_OTHER)
            | (long) cycle.period() << 32
            | Integer.toUnsignedLong(Float.floatToRawIntBits(translation));
    rows[at + 2] = packs ? word : cycle.digest();
    rows[at + 3] = packs ? Double.doubleToRawLongBits(cycle.stability()) : others.size();
    if (!packs) {
      others.add(cycle);
    }
    weight += packs ? 1 : cycle.hasExtras() ? RICH_WEIGHT : PLAIN_WEIGHT;
  }

  public int size() {
    return size;
  }

  /** The memory held, in units of one packed cycle. */
  public long weight() {
    return weight;
  }

  public double logStability(int index) {
    return Double.longBitsToDouble(rows[FIELDS * index]);
  }

  public Cycle get(int index) {
    int at = FIELDS * index;
    if (rows[at + 1] < 0) {
      return others.get((int) rows[at + 3]);
    }
    return Cycle.builder()
        .symbols(Symbols.ofPacked(rows[at + 2]))
        .period(period(index))
        .translation(translation(index))
        .stability(Double.longBitsToDouble(rows[at + 3]), logStability(index))
        .build();
  }

  private int period(int index) {
    return (int) (rows[FIELDS * index + 1] >> 32) & Integer.MAX_VALUE;
  }

  private float translation(int index) {
    return Float.intBitsToFloat((int) rows[FIELDS * index + 1]);
  }

  /**
   * Sorts by stability. The order is total, so rows do not depend on the number of threads, and it
   * is the one in which expansions sum.
   */
  public void sort() {
    // The leading bits of ln|Λ| and the position make one primitive key, which sorts all but near
    // ties.
    long positionBits = 2L * Integer.highestOneBit(size + 1) - 1;
    long[] keys = new long[size];
    for (int i = 0; i < size; i++) {
      keys[i] = (rows[FIELDS * i] & ~positionBits) | i;
    }
    Arrays.sort(keys);
    long[] sorted = new long[FIELDS * size];
    for (int i = 0; i < size; i++) {
      copy(rows, (int) (keys[i] & positionBits), sorted, i);
    }
    rows = sorted;
    int start = 0;
    for (int end = 1; end <= size; end++) {
      if (end == size || (keys[end] ^ keys[start]) > positionBits) {
        sortTies(start, end);
        start = end;
      }
    }
  }

  private void sortTies(int from, int to) {
    if (to - from < 2 || (to - from == 2 && compare(from, from + 1) <= 0)) {
      return;
    }
    Integer[] order = new Integer[to - from];
    Arrays.setAll(order, i -> from + i);
    Arrays.sort(order, this::compare);
    long[] tied = Arrays.copyOfRange(rows, FIELDS * from, FIELDS * to);
    for (int i = 0; i < order.length; i++) {
      copy(tied, order[i] - from, rows, from + i);
    }
  }

  private static void copy(long[] source, int from, long[] target, int to) {
    for (int field = 0; field < FIELDS; field++) {
      target[FIELDS * to + field] = source[FIELDS * from + field];
    }
  }

  private int compare(int first, int second) {
    int order = Long.compare(rows[FIELDS * first], rows[FIELDS * second]);
    if (order == 0) {
      order = Integer.compare(period(first), period(second));
    }
    if (order == 0) {
      order = Float.compare(translation(first), translation(second));
    }
    return order == 0 ? Long.compare(rows[FIELDS * first + 2], rows[FIELDS * second + 2]) : order;
  }
}
