package org.cycledb.expansion;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/**
 * An expansion under stability bounds, all in one pass.
 *
 * <p>A pseudo-cycle is a head times its most unstable factor. With the cycles sorted, the factors
 * that can follow a head are a range, whose sum is a difference of two {@link PrefixSums}. So only
 * the heads are visited, and they are few. The ordering is that of Dettmann and Cvitanović,
 * arXiv:chao-dyn/9708011.
 */
final class PseudoCycleSums {
  private static final long MOST_HEADS = 20_000_000;
  private static final int MOST_FACTORS = 40;
  private static final int MOST_REPEATS = 5000;

  private final Terms terms;
  private final CycleColumns cycles;
  private final double[] limits;
  private final double limit;
  private final int maxPeriod;
  private final int size;

  /** By period where the period bound matters; otherwise all under the key 0. */
  private final NavigableMap<Integer, PrefixSums> groups = new TreeMap<>();

  private final Map<Integer, double[]> coefficients = new HashMap<>();
  private final Jet.Sum[] totals;
  private final double[] before;
  private final double[] range;
  private final double[] product;
  private long heads;

  private PseudoCycleSums(Terms terms, double[] limits, int maxPeriod) {
    this.terms = terms;
    this.cycles = terms.cycles();
    this.limits = limits;
    this.limit = limits[limits.length - 1];
    this.maxPeriod = maxPeriod;
    size = cycles.countUpTo(limit);
    if (maxPeriod == Bounds.ANY_PERIOD) {
      groups.put(0, new PrefixSums(terms, null, size));
    } else {
      Map<Integer, IntStream.Builder> byPeriod = new HashMap<>();
      for (int i = 0; i < size; i++) {
        if (cycles.period(i) <= maxPeriod) {
          byPeriod.computeIfAbsent(cycles.period(i), unused -> IntStream.builder()).add(i);
        }
      }
      byPeriod.forEach(
          (period, positions) -> {
            int[] members = positions.build().toArray();
            groups.put(period, new PrefixSums(terms, members, members.length));
          });
    }
    totals = new Jet.Sum[limits.length];
    for (int i = 0; i < totals.length; i++) {
      totals[i] = new Jet.Sum(terms.width());
    }
    before = new double[terms.width()];
    range = new double[terms.width()];
    product = new double[terms.width()];
  }

  /** The expansion at each of these ascending limits on the logarithm of the product of |Λ|. */
  static double[][] sums(Terms terms, double[] limits, int maxPeriod) {
    PseudoCycleSums pass = new PseudoCycleSums(terms, limits, maxPeriod);
    double[] one = Jet.one(terms.width());
    pass.addTerm(one, 0);
    pass.visit(one, 0, 0, 0, 0);
    double[][] sums = new double[limits.length][];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = pass.totals[i].value();
    }
    return sums;
  }

  /** Adds every pseudo-cycle that extends this head by cycles from position {@code from} on. */
  private void visit(double[] head, double log, long period, int from, int factors) {
    if (++heads > MOST_HEADS || factors > MOST_FACTORS) {
      throw tooMany();
    }
    addLastFactors(head, log, period, from);
    for (int cycle = from; cycle < size && log + 2 * cycles.logStability(cycle) <= limit; cycle++) {
      double[] powers = coefficients(cycle);
      for (int repeats = 1; repeats < powers.length; repeats++) {
        double longerLog = log + repeats * cycles.logStability(cycle);
        long longerPeriod = period + (long) repeats * cycles.period(cycle);
        if (longerLog > limit || longerPeriod > maxPeriod) {
          break;
        }
        double[] longer = new double[head.length];
        Arrays.fill(range, 0);
        terms.add(cycle, repeats, powers[repeats], range);
        Jet.multiply(head, range, longer);
        if (repeats > 1) {
          addTerm(longer, longerLog);
        }
        if (cycle + 1 < size && longerLog + cycles.logStability(cycle + 1) <= limit) {
          visit(longer, longerLog, longerPeriod, cycle + 1, factors + 1);
        }
      }
    }
  }

  private void addLastFactors(double[] head, double log, long period, int from) {
    if (from >= size) {
      return;
    }
    int firstLimit = firstLimit(log + cycles.logStability(from));
    for (PrefixSums group : groups.headMap((int) (maxPeriod - period), true).values()) {
      int start = group.countBefore(from);
      int end = start;
      for (int i = firstLimit; i < limits.length; i++) {
        int reached = group.countUpTo(limits[i] - log, end);
        if (reached > end) {
          if (end == start) {
            group.sum(start, before);
          }
          end = reached;
          group.sum(end, range);
          for (int j = 0; j < range.length; j++) {
            range[j] -= before[j];
          }
          Jet.multiply(head, range, product);
        }
        if (end > start) {
          totals[i].add(product);
        }
      }
    }
  }

  private void addTerm(double[] term, double log) {
    for (int i = firstLimit(log); i < limits.length; i++) {
      totals[i].add(term);
    }
  }

  private int firstLimit(double log) {
    int found = Arrays.binarySearch(limits, log);
    return found >= 0 ? found : -found - 1;
  }

  /**
   * One cycle's factor as a series in its t: 1 − t for the zeta function, and all powers for the
   * determinant.
   */
  private double[] coefficients(int cycle) {
    if (terms.weight().function() == CycleFunction.ZETA) {
      return new double[] {1, -1};
    }
    return coefficients.computeIfAbsent(cycle, this::series);
  }

  private double[] series(int cycle) {
    double order = Math.min(limit / cycles.logStability(cycle), maxPeriod) + 1;
    if (order > MOST_REPEATS) {
      throw tooMany();
    }
    return terms.weight().factor(cycles.multipliers(cycle), (int) order);
  }

  private InputException tooMany() {
    return InputException.of(
        "the stability bound %s admits too many products of cycles to sum; the least |Λ| is %s."
            + " Lower the bound, or use `maxPeriod` alone.",
        Numbers.rounded(Math.exp(limit), 6), Numbers.rounded(Math.exp(cycles.logStability(0)), 6));
  }
}
