package org.cycledb.simulation;

import org.cycledb.output.Uncertain;

/**
 * The rate at which a sum along the trajectories grows, between an early time and a late one.
 *
 * <p>Among the trajectories that are still there at time t, the sum's mean is rate·t + constant.
 * The constant holds all that is untypical: the start, and on a repeller the last steps before the
 * escape. So the difference of the means at two times gives the rate with no such bias.
 */
final class GrowthRate {
  private static final double ROUNDING = 1e-14;

  /** The early sums of all that were there then. */
  private final Scatter early = new Scatter();

  /** The early sums, and the gains since, of those that were still there later. */
  private final Scatter late = new Scatter();

  /** Means and sums of squares of two numbers, merged as by Chan, Golub and LeVeque. */
  private static final class Scatter {
    double count;
    double start;
    double gain;
    double startSquares;
    double gainSquares;
    double cross;

    void add(double more, double otherStart, double otherGain) {
      double startStep = otherStart - start;
      double gainStep = otherGain - gain;
      double share = more == 0 ? 0 : more / (count + more);
      start += share * startStep;
      gain += share * gainStep;
      startSquares += count * share * startStep * startStep;
      gainSquares += count * share * gainStep * gainStep;
      cross += count * share * startStep * gainStep;
      count += more;
    }

    void add(Scatter other) {
      add(other.count, other.start, other.gain);
      startSquares += other.startSquares;
      gainSquares += other.gainSquares;
      cross += other.cross;
    }
  }

  private boolean crushed;

  /**
   * Takes a trajectory that was there at the early time; its late sum counts only if it survived.
   */
  void add(double earlySum, double lateSum, boolean survived) {
    crushed |= lateSum == Double.NEGATIVE_INFINITY;
    early.add(1, earlySum, 0);
    if (survived) {
      late.add(1, earlySum, lateSum - earlySum);
    }
  }

  void add(GrowthRate other) {
    crushed |= other.crushed;
    early.add(other.early);
    late.add(other.late);
  }

  /** The variance is the sum of the squares of each trajectory's influence on the difference. */
  Uncertain rate(long steps) {
    if (crushed || late.count == 0) {
      return crushed ? Uncertain.of(Double.NEGATIVE_INFINITY, Double.NaN) : Uncertain.NONE;
    }
    double weight = 1 / late.count - 1 / early.count;
    double variance =
        late.gainSquares / (late.count * late.count)
            + 2 * weight * late.cross / late.count
            + weight * weight * late.startSquares
            + (weight == 0
                ? 0
                : (early.startSquares - late.startSquares) / (early.count * early.count));
    double rate = (late.gain + late.start - early.start) / steps;
    double error = Math.sqrt(Math.max(0, variance) * late.count / (late.count - 1)) / steps;
    return Uncertain.of(rate, error + ROUNDING * Math.abs(rate));
  }
}
