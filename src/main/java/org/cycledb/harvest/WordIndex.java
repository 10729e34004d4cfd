package org.cycledb.harvest;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.table.CycleFile;

/**
 * Tells the repeats and rotations among cycles with symbols, and holds their numbers to each other.
 *
 * <p>It keeps 32 bytes for each prime word, in one open-addressed table of longs, so that millions
 * fit in a small heap.
 */
final class WordIndex {
  /** What became of a row. */
  enum Verdict {
    NEW,
    STORED,
    DUPLICATE,
    REPEAT
  }

  private static final int FIELDS = 4;

  /** Enough for a table printed to five digits. */
  private static final double TOLERANCE = 1e-4;

  private final String file;
  private final int slots;

  /**
   * For each slot: the fingerprint; ln|Λ| and the duration; the weighted sum of the other
   * quantities and its scale; the line, the repeats and the sign.
   */
  private final long[] table;

  private long earlierLine;

  WordIndex(String file, long words) {
    this.file = file;
    slots = Math.toIntExact(words + words / 4 + 16);
    table = new long[Math.multiplyExact(slots, FIELDS)];
  }

  /** Takes a row; line 0 stands for a cycle that is stored already. */
  Verdict add(CycleFile.Row row, Symbols root) {
    long key = root.fingerprint() == 0 ? 1 : root.fingerprint();
    int at = FIELDS * (int) Long.remainderUnsigned(key, slots);
    while (table[at] != 0 && table[at] != key) {
      at = (at + FIELDS) % table.length;
    }
    Cycle cycle = row.cycle();
    double[] sums = quantities(cycle);
    double repeats = row.repeats();

    long first = pack(cycle.logStability() / repeats, cycle.duration() / repeats);
    long second = pack(sums[0] / repeats, sums[1] / repeats);
    long third =
        row.line() << 3
            | (repeats > 1 ? 4 : 0)
            | (repeats % 2 == 0 ? 2 : 0)
            | (cycle.stability() < 0 ? 1 : 0);
    boolean seen = table[at] != 0;
    boolean primeSeen = seen && (table[at + 3] & 4) == 0;
    if (seen) {
      earlierLine = table[at + 3] >> 3;
      requireAgreement(row, at, first, second, third);
    }
    if (!seen || (!primeSeen && repeats == 1)) {
      table[at] = key;
      table[at + 1] = first;
      table[at + 2] = second;
      table[at + 3] = third;
    }
    if (repeats > 1) {
      return Verdict.REPEAT;
    }
    return !primeSeen ? Verdict.NEW : earlierLine == 0 ? Verdict.STORED : Verdict.DUPLICATE;
  }

  /** The line that the last duplicate duplicates. */
  long earlierLine() {
    return earlierLine;
  }

  /** The lines of repeats whose prime cycle never came. */
  List<Long> orphans() {
    return IntStream.range(0, slots)
        .mapToLong(slot -> table[FIELDS * slot + 3])
        .filter(flags -> (flags & 4) != 0)
        .map(flags -> flags >> 3)
        .sorted()
        .boxed()
        .toList();
  }

  private void requireAgreement(CycleFile.Row row, int at, long first, long second, long third) {
    String differs = null;
    if (Math.abs(high(first) - high(table[at + 1])) > TOLERANCE + 1e-5 * high(first)) {
      differs =
          String.format(
              "stabilities disagree: once round, ln|Λ| is %s against %s",
              Numbers.rounded(high(first), 6), Numbers.rounded(high(table[at + 1]), 6));
    } else if (((third | table[at + 3]) & 2) == 0 && ((third ^ table[at + 3]) & 1) != 0) {
      differs = "stabilities disagree in sign";
    } else if (Math.abs(low(first) - low(table[at + 1])) > TOLERANCE * low(first)) {
      differs =
          String.format(
              "durations disagree: once round, %s against %s",
              Numbers.rounded(low(first), 6), Numbers.rounded(low(table[at + 1]), 6));
    } else if (Math.abs(high(second) - high(table[at + 2])) > TOLERANCE * low(second) + 1e-9) {
      differs = "translations or observables disagree";
    }
    if (differs != null) {
      throw InputException.of(
          "%s, line %s: %s is the same cycle as %s, but their %s. Remove or mend the wrong one.",
          file,
          row.line(),
          Text.quote(row.word()),
          earlierLine == 0 ? "one that is stored" : "line " + earlierLine,
          differs);
    }
  }

  /**
   * One sum that changes if any translation or observable does, and the sum of the sizes of its
   * terms.
   */
  private static double[] quantities(Cycle cycle) {
    double first = Double.isNaN(cycle.translation()) ? 0 : cycle.translation();
    double[] sums = {first, Math.abs(first)};
    int place = 0;
    for (double[] values : List.of(cycle.moreTranslations(), cycle.observables())) {
      for (double value : values) {
        place++;
        sums[0] += value * Math.log(place + 2);
        sums[1] += Math.abs(value) * Math.log(place + 2);
      }
    }
    return sums;
  }

  private static long pack(double high, double low) {
    return (long) Float.floatToRawIntBits((float) high) << 32
        | Integer.toUnsignedLong(Float.floatToRawIntBits((float) low));
  }

  private static double high(long pair) {
    return Float.intBitsToFloat((int) (pair >> 32));
  }

  private static double low(long pair) {
    return Float.intBitsToFloat((int) pair);
  }
}
