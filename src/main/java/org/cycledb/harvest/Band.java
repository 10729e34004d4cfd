package org.cycledb.harvest;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleBuffer;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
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

  private final Bounds bounds;
  private final Coverage covered;
  private final double floor;
  private final Layout layout;
  private final Reporter reporter;

  /** The coverage's limit for each short period, as finders ask for it at every node. */
  private final double[] coveredLimits;

  private final Queue<Excluded> excluded = new ConcurrentLinkedQueue<>();
  private CycleBuffer cycles = new CycleBuffer();
  private long capacity;
  private volatile double ceiling;

  /** The capacity is in the units of {@link CycleBuffer#weight}. */
  Band(
      Bounds bounds,
      Coverage covered,
      double floor,
      long capacity,
      Layout layout,
      Reporter reporter) {
    this.bounds = bounds;
    this.covered = covered;
    this.floor = floor;
    this.capacity = capacity;
    this.layout = layout;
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
  public void accept(Cycle cycle) {
    if (cycle.period() == 0 && bounds.limitsPeriod()) {
      throw new InputException(
          cycle + " has no period, so `maxPeriod` cannot apply. Use `maxStability` alone.");
    }
    int translations = Double.isNaN(cycle.translation()) ? 0 : 1 + cycle.moreTranslations().length;
    if (translations != layout.translations()
        || cycle.observables().length != layout.observables().size()) {
      throw InputException.of(
          "%s has %s translation components and %s observables, but the finder's layout() promises"
              + " %s.",
          cycle, translations, cycle.observables().length, layout);
    }
    if (cycle.period() <= bounds.maxPeriod() && cycle.logStability() > floor(cycle.period())) {
      keep(cycle);
    }
  }

  private synchronized void keep(Cycle cycle) {
    if (cycle.logStability() <= ceiling) {
      cycles.add(cycle);
    }
    if (cycles.weight() >= capacity) {
      CycleBuffer all = cycles;
      all.sort();
      ceiling = all.logStability(all.size() / 2);
      cycles = new CycleBuffer();
      for (int i = 0; i < all.size() && all.logStability(i) <= ceiling; i++) {
        cycles.add(all.get(i));
      }
      // Cycles of equal stability cannot be parted, however many they are.
      capacity = Math.max(capacity, 3 * cycles.weight() / 2);
    }
  }

  @Override
  public void note(String message) {
    reporter.note(message);
  }

  @Override
  public void exclude(Excluded cycle) {
    excluded.add(cycle);
  }

  Metadata metadata() {
    return Metadata.of(excluded);
  }

  synchronized CycleBuffer cycles() {
    return cycles;
  }

  /** Whether nothing under the bounds was left for a later band. */
  boolean reachedBounds() {
    return ceiling == bounds.logLimit();
  }

  /** The coverage earned once the first {@code count} of the sorted cycles are stored. */
  Coverage earned(int count) {
    CycleBuffer sorted = cycles();
    if (count == sorted.size() && reachedBounds()) {
      return Coverage.of(bounds);
    }
    double log = count < sorted.size() ? sorted.logStability(count) : ceiling;
    double stability = Math.min(1e300, Math.exp(log - 1e-9));
    double tidy =
        new BigDecimal(stability).round(new MathContext(6, RoundingMode.DOWN)).doubleValue();
    return tidy < 1
        ? Coverage.NONE
        : Coverage.of(new Bounds(tidy, bounds.maxPeriod()).intersect(bounds));
  }
}
