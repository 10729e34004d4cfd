package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Numbers;
import org.cycledb.store.DatabaseFile;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.CycleSink;

/** Judges a harvest before anything is written, and splits it into steps. Internal. */
public final class HarvestPlan {
  /** A harvest estimated above this many cycles must be asked for expressly. */
  public static final double MOST_CYCLES = 2e8;

  /** A smaller step is not worth a pass of its own. */
  private static final double LEAST_STEP = 20_000;

  private HarvestPlan() {}

  /**
   * Refuses bounds that admit no cycle or too many, and estimates the bytes that the harvest will
   * add.
   */
  public static double check(CycleFinder finder, Bounds bounds, long stored, boolean allowHuge) {
    bounds.requireBounded();
    double cycles = finder.estimateCycles(bounds);
    double bytes = Math.max(0, cycles - stored) * finder.estimateBytesPerCycle(bounds);
    if (cycles > MOST_CYCLES && !allowHuge) {
      String amount =
          Double.isFinite(bytes)
              ? "about " + Numbers.rounded(cycles, 2) + " cycles and " + size(bytes)
              : "more than 1e300 cycles";
      throw new InputException(
          finder.datasetName()
              + " under "
              + bounds
              + " is estimated at "
              + amount
              + ", past the limit of 2e8 cycles. Lower the bound, or add --allow-huge.");
    }
    // Only bounds that admit a handful at most can admit none, and those are quick to search.
    if (cycles > 0 && cycles < 100 && !admitsAny(finder, bounds)) {
      throw new InputException(
          bounds + " admits no cycle of " + finder.datasetName() + ". Raise the bound.");
    }
    return bytes;
  }

  /** Refuses harvests that would not fit on the disk. */
  public static void requireSpace(double bytes, DatabaseFile file) {
    if (bytes > file.freeBytes()) {
      throw new InputException(
          "the harvest is estimated at "
              + size(bytes)
              + ", but the disk has "
              + size((double) file.freeBytes())
              + " free. Lower the bound, or put --db on a larger disk.");
    }
  }

  private static boolean admitsAny(CycleFinder finder, Bounds bounds) {
    AtomicBoolean found = new AtomicBoolean();
    finder.find(
        bounds,
        new CycleSink() {
          @Override
          public void accept(Cycle cycle) {
            if (bounds.admits(cycle.period(), cycle.logStability())) {
              found.set(true);
            }
          }

          @Override
          public double logCeiling() {
            return found.get() ? 0 : bounds.logLimit();
          }
        });
    return found.get();
  }

  private static String size(double bytes) {
    return bytes < 1e9
        ? Numbers.rounded(bytes / 1e6, 3) + " MB"
        : Numbers.rounded(bytes / 1e9, 3) + " GB";
  }

  /**
   * Growing bounds that end at the target. Steps double, so that walking the tree again costs
   * little, until they are as large as a band.
   */
  static List<Bounds> steps(CycleFinder finder, Bounds target, int bandSize) {
    List<Bounds> steps = new ArrayList<>();
    double total = finder.estimateCycles(target);
    if (target.limitsStability()) {
      double count = Math.min(LEAST_STEP, bandSize);
      while (count * 1.2 < total) {
        steps.add(admitting(finder, target, count));
        count += Math.min(2 * count, bandSize);
      }
    } else {
      for (int period = target.maxPeriod() - 1;
          period > 0 && finder.estimateCycles(Bounds.ofPeriod(period)) > LEAST_STEP;
          period--) {
        steps.add(0, Bounds.ofPeriod(period));
      }
    }
    steps.add(target);
    return steps;
  }

  /** The stability bound, by bisection, under which the estimate is this count. */
  private static Bounds admitting(CycleFinder finder, Bounds target, double count) {
    double low = 0;
    double high = Math.log(target.maxStability());
    for (int i = 0; i < 40; i++) {
      double middle = (low + high) / 2;
      if (finder.estimateCycles(new Bounds(Math.exp(middle), target.maxPeriod())) < count) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Bounds(Double.parseDouble(Numbers.rounded(Math.exp(low), 5)), target.maxPeriod())
        .intersect(target);
  }
}
