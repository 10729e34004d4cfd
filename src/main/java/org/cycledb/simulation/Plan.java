package org.cycledb.simulation;

import java.util.List;
import java.util.stream.LongStream;
import org.cycledb.system.Iterated;

/**
 * What one simulation records, and when.
 *
 * @param checkpoints the numbers of steps that were asked for, in ascending order
 * @param windowEnds those and a ladder of early times, at which a repeller still has survivors
 * @param decay the power of time with which a bias is known to fall; 1 if no marginal point makes
 *     it slower
 */
record Plan(
    int components,
    int exponents,
    List<String> averages,
    long[] checkpoints,
    long[] windowEnds,
    double decay) {
  static Plan of(Iterated system, SimulateOptions options, List<String> averages, double decay) {
    long[] checkpoints =
        options.steps.stream().mapToLong(Long::longValue).distinct().sorted().toArray();
    LongStream ladder =
        LongStream.iterate(
            3,
            time -> !system.conserved() && time < checkpoints[checkpoints.length - 1],
            time -> time + 1 + time / 3);
    return new Plan(
        system.layout().translations(),
        system.exponents(),
        averages,
        checkpoints,
        LongStream.concat(LongStream.of(checkpoints), ladder).distinct().sorted().toArray(),
        decay);
  }

  /**
   * The first third, or half of a short run, is left for the trajectories to forget their start.
   */
  static long windowStart(long end) {
    return Math.max(end / 3, Math.min(end / 2, 30));
  }

  /**
   * The number of sums: each exponent's, then those of the first 1, 2, … together, then the
   * averages'.
   */
  int sums() {
    return 2 * exponents + averages.size();
  }

  /** Those of one trajectory, and then its displacement. */
  double[] read(Iterated.Ensemble ensemble, int trajectory) {
    double[] sums = new double[sums() + components];
    for (int i = 0; i < exponents; i++) {
      sums[i] = ensemble.stretch(trajectory, i);
      sums[exponents + i] = sums[i] + (i == 0 ? 0 : sums[exponents + i - 1]);
    }
    for (int i = 0; i < averages.size(); i++) {
      sums[2 * exponents + i] = ensemble.sum(trajectory, i);
    }
    for (int i = 0; i < components; i++) {
      sums[sums() + i] = ensemble.displacement(trajectory, i);
    }
    return sums;
  }

  /** Where the two halves of a window meet. */
  static long windowMiddle(long end) {
    return (windowStart(end) + end) / 2;
  }

  /** Every time at which the sums are read, in order. */
  long[] times() {
    LongStream windows =
        LongStream.of(windowEnds).flatMap(end -> LongStream.of(windowStart(end), end));
    return LongStream.concat(windows, LongStream.of(checkpoints).flatMap(Settling::times))
        .distinct()
        .sorted()
        .toArray();
  }

  /**
   * Whether a sum is one of the simulation's own, whose names start with a space. Those grow in
   * fits.
   */
  boolean isHidden(int sum) {
    return sum >= 2 * exponents && averages.get(sum - 2 * exponents).startsWith(" ");
  }
}
