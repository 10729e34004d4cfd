package org.cycledb.harvest;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.system.CycleSink;

/**
 * Gathers the least unstable cycles that are still missing under some bounds, and no more than fit
 * in memory.
 *
 * <p>When it fills, it lowers its ceiling and forgets what lies above; the next band starts there.
 * So at the end it holds every missing cycle between its floor and its ceiling, whatever the
 * finder.
 */
final class Band implements CycleSink {
  /** Keeps rounding in a finder's own bounds from hiding a cycle. */
  private static final double SLACK = 1 + 1e-9;

  /**
   * Total, so that rows are the same on any number of threads, and the same as the order in which
   * expansions sum.
   */
  private static final Comparator<Cycle> ORDER =
      (first, second) -> {
        int order = Double.compare(first.logStability(), second.logStability());
        if (order == 0) {
          order = Integer.compare(first.period(), second.period());
        }
        if (order == 0) {
          order = Double.compare(first.translation(), second.translation());
        }
        return order == 0 ? Long.compare(first.digest(), second.digest()) : order;
      };

  private final Bounds bounds;
  private final Coverage covered;
  private final double floor;
  private final Reporter reporter;

  /** The coverage's limit for each short period, as finders ask for it at every node. */
  private final double[] coveredLimits;

  private final List<Cycle> cycles = new ArrayList<>();
  private int capacity;
  private volatile double ceiling;

  Band(Bounds bounds, Coverage covered, double floor, int capacity, Reporter reporter) {
    this.bounds = bounds;
    this.covered = covered;
    this.floor = floor;
    this.capacity = capacity;
    this.reporter = reporter;
    ceiling = bounds.logLimit();
    coveredLimits = IntStream.range(0, 64).mapToDouble(covered::logLimit).toArray();
  }

  private double floor(int period) {
    return Math.max(
        floor, period < coveredLimits.length ? coveredLimits[period] : covered.logLimit(period));
  }

  @Override
  public double logCeiling() {
    return ceiling;
  }

  @Override
  public boolean wants(int period, double logLow, double logHigh) {
    return period <= bounds.maxPeriod()
        && logLow <= ceiling * SLACK
        && logHigh * SLACK > floor(period);
  }

  @Override
  public synchronized void accept(Cycle cycle) {
    if (cycle.period() == 0 && bounds.limitsPeriod()) {
      throw new InputException(
          cycle + " has no period, so --max-period cannot apply. Use --max-stability alone.");
    }
    if (cycle.period() > bounds.maxPeriod()
        || cycle.logStability() > ceiling
        || cycle.logStability() <= floor(cycle.period())) {
      return;
    }
    cycles.add(cycle);
    if (cycles.size() >= capacity) {
      sort();
      ceiling = cycles.get(capacity / 2).logStability();
      cycles.removeIf(held -> held.logStability() > ceiling);
      // Cycles of equal stability cannot be parted, however many they are.
      capacity = Math.max(capacity, 3 * cycles.size() / 2);
    }
  }

  @Override
  public void note(String message) {
    reporter.note(message);
  }

  /**
   * Puts the cycles in order. Sorting primitive keys first leaves the comparator, which chases
   * pointers, almost nothing to do.
   */
  synchronized void sort() {
    Cycle[] found = cycles.toArray(Cycle[]::new);
    long positionBits = 2L * Integer.highestOneBit(found.length + 1) - 1;
    long[] keys = new long[found.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (Double.doubleToRawLongBits(found[i].logStability()) & ~positionBits) | i;
    }
    Arrays.sort(keys);
    for (int i = 0; i < keys.length; i++) {
      cycles.set(i, found[(int) (keys[i] & positionBits)]);
    }
    int start = 0;
    for (int end = 1; end <= keys.length; end++) {
      if (end == keys.length || (keys[end] ^ keys[start]) > positionBits) {
        cycles.subList(start, end).sort(ORDER);
        start = end;
      }
    }
  }

  synchronized List<Cycle> cycles() {
    return cycles;
  }

  /** Whether nothing under the bounds was left for a later band. */
  boolean reachedBounds() {
    return ceiling == bounds.logLimit();
  }

  /** The coverage earned once the first {@code count} cycles are stored. */
  Coverage earned(int count) {
    List<Cycle> sorted = cycles();
    if (count == sorted.size() && reachedBounds()) {
      return Coverage.of(bounds);
    }
    double log = count < sorted.size() ? sorted.get(count).logStability() : ceiling;
    double stability = Math.min(1e300, Math.exp(log - 1e-9));
    double tidy =
        new BigDecimal(stability).round(new MathContext(6, RoundingMode.DOWN)).doubleValue();
    return tidy < 1
        ? Coverage.NONE
        : Coverage.of(new Bounds(tidy, bounds.maxPeriod()).intersect(bounds));
  }
}
