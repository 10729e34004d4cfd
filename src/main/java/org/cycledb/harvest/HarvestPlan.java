package org.cycledb.harvest;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.InputException;
import org.cycledb.numerics.Roots;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleFinder;

/** Judges a harvest before anything is written, and splits it into steps. */
final class HarvestPlan {
  /** A harvest estimated above this many cycles must be asked for expressly. */
  static final double MOST_CYCLES = 2e8;

  /** A smaller step is not worth a pass of its own. */
  private static final double LEAST_STEP = 20_000;

  private HarvestPlan() {}

  /**
   * Refuses bounds that admit no cycle or too many, and estimates the bytes that the harvest will
   * add.
   */
  static double check(CycleFinder finder, Job job, Bounds bounds, long stored) {
    double cycles = finder.estimateCycles(bounds) / job.shard().count();
    double bytes = Math.max(0, cycles - stored) * finder.estimateBytesPerCycle(bounds);
    if (cycles > MOST_CYCLES && !job.allowHuge()) {
      String amount =
          Double.isFinite(bytes)
              ? "about " + Numbers.rounded(cycles, 2) + " cycles and " + size(bytes)
              : "more than 1e300 cycles";
      throw InputException.of(
          "%s under %s is estimated at %s, past the limit of 2e8 cycles. Lower the bound, or add"
              + " `withHugeHarvests`.",
          finder.datasetName(), bounds.describe(), amount);
    }
    finder.requireCycles(bounds);
    return bytes;
  }

  /**
   * Whether the system has cycles within each of the bounds, and can prove that it has them all.
   */
  static boolean hasAnswer(CycleFinder finder, List<Bounds> bounds) {
    try {
      bounds.forEach(finder::requireCycles);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  /** Refuses harvests that would not fit on the disk. */
  static void requireSpace(double bytes, DatabaseFile file) {
    if (bytes > file.freeBytes()) {
      throw InputException.of(
          "the harvest is estimated at %s, but the disk has %s free. Lower the bound, or put `path`"
              + " on a larger disk.",
          size(bytes), size((double) file.freeBytes()));
    }
  }

  private static String size(double bytes) {
    return bytes < 1e9
        ? Numbers.rounded(bytes / 1e6, 3) + " MB"
        : Numbers.rounded(bytes / 1e9, 3) + " GB";
  }

  /**
   * The bounds to reach next on the way to the target. Steps grow geometrically, so that walking
   * the tree again costs little, until they fill a band that has room for this many cycles.
   */
  static Bounds nextStep(CycleFinder finder, Bounds target, Coverage covered, double room) {
    double total = finder.estimateCycles(target);
    if (total <= Math.min(LEAST_STEP, room) || covered.covers(target)) {
      return target;
    }
    if (!target.limitsStability()) {
      return IntStream.range(1, target.maxPeriod())
          .mapToObj(Bounds::ofPeriod)
          .filter(step -> !covered.covers(step) && finder.estimateCycles(step) > LEAST_STEP)
          .findFirst()
          .orElse(target);
    }
    double done =
        finder.estimateCycles(
            new Bounds(
                Math.max(1, Math.exp(covered.logLimit(target.maxPeriod()))), target.maxPeriod()));
    double stride = Math.min(room, Math.max(LEAST_STEP, 2 * done));
    // The steps are aimed to end at the target, since a short last one would walk the whole tree
    // for little.
    double stepsLeft = Math.rint(Math.log(total / (done + stride)) / Math.log(3));
    stride = Math.min(room, total / Math.pow(3, stepsLeft) - done);
    Bounds step = done + 1.2 * stride >= total ? target : admitting(finder, target, done + stride);
    return covered.covers(step) ? target : step;
  }

  /** The stability bound under which the estimate is this count. */
  private static Bounds admitting(CycleFinder finder, Bounds target, double count) {
    double log =
        Roots.crossing(
            trial -> finder.estimateCycles(new Bounds(Math.exp(trial), target.maxPeriod())) - count,
            0,
            Math.log(target.maxStability()),
            1e-10);
    return new Bounds(Double.parseDouble(Numbers.rounded(Math.exp(log), 5)), target.maxPeriod())
        .intersect(target);
  }
}
