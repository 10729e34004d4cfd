package org.cycledb.collection;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;

/** Turns cycles into the bytes of a stored block, and those into {@link CycleColumns}. */
public final class Packing {
  private Packing() {}

  /**
   * Some cycles as little-endian bytes, in the form that databases store: their number, whether
   * they are in order, ln|Λ|, the flags, the periods, the durations and any first translations.
   *
   * @param whole whether to go on with the other translations and the observables, and to flag
   *     reciprocal multipliers. That is done only if it leaves out no multiplier, and is marked by
   *     a 2 added to the order.
   */
  public static byte[] pack(List<Cycle> cycles, boolean whole) {
    int count = cycles.size();
    Cycle first = cycles.get(0);
    boolean rich = whole && first.hasExtras();
    for (int i = 0; i < count && rich; i++) {
      Cycle cycle = cycles.get(i);
      rich =
          (cycle.multipliers().isEmpty() || CycleColumns.isReciprocal(cycle))
              && cycle.observables().length == first.observables().length
              && cycle.moreTranslations().length == first.moreTranslations().length;
    }
    int[] observables = IntStream.range(0, rich ? first.observables().length : 0).toArray();
    int translations =
        Double.isNaN(first.translation()) ? 0 : 1 + (rich ? first.moreTranslations().length : 0);
    CycleColumns columns = new CycleColumns(count, translations + observables.length);
    for (Cycle cycle : cycles) {
      if (rich) {
        columns.add(cycle, observables);
      } else {
        columns.addMain(cycle);
      }
    }
    ByteBuffer out =
        ByteBuffer.allocate((25 + 8 * columns.quantities().size()) * (count + 1))
            .order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(count).put((byte) ((columns.inOrder() ? 1 : 0) + (rich ? 2 : 0)));
    columns.logStabilities().write(out, count);
    out.put(columns.flags);
    columns.periods().write(out, count);
    columns.durations().write(out, count);
    columns.quantities().forEach(column -> column.write(out, count));
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Whether packed cycles have all their numbers. */
  public static boolean isWhole(byte[] packed) {
    return packed.length > 4 && packed[4] >= 2;
  }

  /**
   * Appends packed cycles, by bulk copies alone, with their translations and the observables at
   * these positions.
   */
  public static void unpack(byte[] packed, int[] observables, CycleColumns columns) {
    int size = columns.size();
    List<NumberColumn> quantities = columns.quantities();
    ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    int count = in.getInt();
    // The order among equal stabilities depends on the quantities.
    boolean ordered = in.get() == 1;
    columns.logStabilities().read(in, count, size);
    in.get(columns.flags, size, count);
    columns.periods().read(in, count, size);
    columns.durations().read(in, count, size);
    int translations = quantities.size() - observables.length;
    for (int i = 0; i < translations; i++) {
      quantities.get(i).read(in, count, size);
    }
    int start = in.position();
    for (int i = 0; i < observables.length; i++) {
      in.position(start);
      for (int skipped = 0; skipped < observables[i]; skipped++) {
        int bytes = in.get();
        in.position(in.position() + count * bytes);
      }
      quantities.get(translations + i).read(in, count, size);
    }
    columns.grow(count, ordered, !isWhole(packed));
  }
}
