package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cycledb.cycle.Cycle;

/**
 * Finds rows without symbols whose numbers are those of another row, or a whole multiple of them.
 */
final class SuspectedDuplicates {
  private static final int MOST_REPEATS = 12;
  private static final int NEIGHBOURS = 16;

  /** Solvers give times far more exactly than multipliers. */
  private static final double TIME_TOLERANCE = 1e-6;

  private static final double LOG_TOLERANCE = 1e-4;

  private record Entry(long line, double log, double duration, double translation) {}

  private final List<Entry> entries = new ArrayList<>();

  /** Takes a cycle; line 0 stands for one that is stored already. */
  void add(long line, Cycle cycle) {
    entries.add(new Entry(line, cycle.logStability(), cycle.duration(), cycle.translation()));
  }

  /** Describes each suspect row. After the sort, each number of repeats takes one linear sweep. */
  void describe(Consumer<Supplier<String>> suspects) {
    entries.sort(Comparator.comparingDouble(Entry::log));
    BitSet reported = new BitSet();
    for (int repeats = 1; repeats <= MOST_REPEATS; repeats++) {
      int low = 0;
      for (int i = 0; i < entries.size(); i++) {
        Entry entry = entries.get(i);
        double log = entry.log / repeats;
        while (entries.get(low).log < log * (1 - LOG_TOLERANCE)) {
          low++;
        }
        for (int j = repeats == 1 ? Math.max(low, i - NEIGHBOURS) : low;
            j < Math.min(i, repeats == 1 ? i : low + NEIGHBOURS) && !reported.get(i);
            j++) {
          Entry other = entries.get(j);
          if (entry.line + other.line > 0
              && other.log <= log * (1 + LOG_TOLERANCE)
              && multiple(entry.duration, other.duration, repeats)
              // A repeat's shift may have wrapped round the cell, so only a duplicate's must agree.
              && (repeats > 1
                  || !(Math.abs(entry.translation - other.translation)
                      > TIME_TOLERANCE * (1 + Math.abs(entry.translation))))) {
            String relation =
                repeats == 1
                    ? " looks like a duplicate of "
                    : " looks like " + repeats + " repeats of ";
            suspects.accept(() -> name(entry) + relation + name(other));
            reported.set(i);
          }
        }
      }
    }
  }

  /** True also where the number is unknown. */
  private static boolean multiple(double whole, double part, int repeats) {
    return !(Math.abs(whole - repeats * part) > TIME_TOLERANCE * Math.abs(whole));
  }

  private static String name(Entry entry) {
    return entry.line == 0 ? "a stored cycle" : "line " + entry.line;
  }
}
