package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.jspecify.annotations.Nullable;

/**
 * How far some cycles can be trusted to be complete, and the rising cutoffs that lead there.
 *
 * @param period the greatest for an expansion by length; 0 if there can be none
 * @param stability the bounds for an expansion by stability; null if there can be none
 * @param knownLog the ln|Λ| of a stability bound that is known, and not inferred; 0 if none is
 */
public record CompleteRange(int period, @Nullable Bounds stability, double knownLog) {
  /** The greatest period that a ladder of lengths climbs to. */
  public static final int LONGEST = 1000;

  /** A stability ladder has this many rungs to a decade, and this many decades. */
  static final int RUNGS_PER_DECADE = 8;

  private static final int DECADES = 4;

  /** The share of the weight near a stability bound that the two longest periods may have. */
  private static final double LONGEST_SHARE = 0.15;

  /**
   * From what is known, and from the cycles themselves for the rest.
   *
   * @param period that to which cycles of any stability are there; 0 if none is known
   * @param stability bounds with a stability within which they all are; null if none is known
   * @param proven whether those are proven or declared, and not only searched
   */
  public static CompleteRange of(
      CycleColumns cycles, int period, @Nullable Bounds stability, boolean proven) {
    boolean unknown = period == 0 && stability == null;
    int length = unknown ? commonestPeriod(cycles) : period;
    double log = length > 0 ? logWithin(cycles, length) : Double.POSITIVE_INFINITY;
    log = proven || (stability != null && period == 0) ? log : Math.min(log, densestLog(cycles));
    Bounds inferred =
        log > 0 && Double.isFinite(log)
            ? new Bounds(Math.exp(Math.min(log, 60)), length > 0 ? length : Bounds.ANY_PERIOD)
            : null;
    boolean further =
        inferred != null
            && (stability == null || inferred.maxStability() > stability.maxStability());
    return new CompleteRange(
        length, further ? inferred : stability, stability == null ? 0 : stability.logLimit());
  }

  /**
   * The period that has most cycles. A complete set has more at each period than at the last, so a
   * table is taken to be complete up to there.
   */
  private static int commonestPeriod(CycleColumns cycles) {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    IntStream.range(0, cycles.size()).forEach(i -> counts.merge(cycles.period(i), 1, Integer::sum));
    return counts.containsKey(0)
        ? 0
        : Math.min(
            LONGEST, Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey());
  }

  /** The middle of the unit of ln|Λ| that has most cycles, for the same reason. */
  private static double densestLog(CycleColumns cycles) {
    int densest = 0;
    int most = 0;
    for (int last = 0, first = 0; last < cycles.size(); last++) {
      while (cycles.logStability(last) - cycles.logStability(first) > 1) {
        first++;
      }
      densest = last - first >= most ? (first + last) / 2 : densest;
      most = Math.max(most, last - first);
    }
    return cycles.logStability(densest);
  }

  /** The greatest ln|Λ| at which the cycles longer than this period would still be few. */
  private static double logWithin(CycleColumns cycles, int period) {
    double log = 0;
    int within = 0;
    int longest = 0;
    for (int last = 0, first = 0; last < cycles.size(); last++) {
      within += cycles.period(last) <= period ? 1 : 0;
      longest += isLongest(cycles, last, period);
      for (; cycles.logStability(last) - cycles.logStability(first) > 1; first++) {
        within -= cycles.period(first) <= period ? 1 : 0;
        longest -= isLongest(cycles, first, period);
      }
      if (longest > 3 && longest > 2 * LONGEST_SHARE * within) {
        break;
      }
      log =
          longest <= LONGEST_SHARE * within && cycles.period(last) <= period
              ? cycles.logStability(last)
              : log;
    }
    return log;
  }

  private static int isLongest(CycleColumns cycles, int index, int period) {
    return cycles.period(index) == period || cycles.period(index) == period - 1 ? 1 : 0;
  }

  /** How much of the reach it takes to have a cycle: at most 1 for one within it. */
  double share(int length, double log) {
    return Math.min(log / knownLog, (double) length / period);
  }

  /** The share of the reach that a decade of stability is, or its like in length. */
  double decade() {
    return knownLog > 0 ? Math.log(10) / knownLog : Math.max(1.0 / 6, 1.5 / period);
  }

  Bounds known() {
    return knownLog > 0 && stability != null && knownLog == stability.logLimit()
        ? stability
        : Bounds.ofPeriod(Math.max(1, period));
  }

  List<Bounds> lengths() {
    return IntStream.rangeClosed(1, period).mapToObj(Bounds::ofPeriod).toList();
  }

  /**
   * The last decades of stability. A period bound falls with them, or else the ladder would level
   * off where that bound takes over, and seem to have converged.
   */
  List<Bounds> stabilities() {
    Bounds top = stability;
    List<Bounds> cutoffs = new ArrayList<>();
    for (int rung = -DECADES * RUNGS_PER_DECADE; rung <= 0 && top != null; rung++) {
      double bound = top.maxStability() * Math.pow(10, (double) rung / RUNGS_PER_DECADE);
      long length = Math.round(top.maxPeriod() * Math.log(bound) / Math.log(top.maxStability()));
      if (bound >= 1) {
        cutoffs.add(
            new Bounds(bound, top.limitsPeriod() ? (int) Math.max(1, length) : Bounds.ANY_PERIOD));
      }
    }
    return cutoffs;
  }
}
