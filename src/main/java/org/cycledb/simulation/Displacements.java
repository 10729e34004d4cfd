package org.cycledb.simulation;

import org.cycledb.output.Uncertain;

/** The sums of the powers of one component of the trajectories' displacements, at one time. */
final class Displacements {
  /** Σ(n − origin)^k for k = 0 … 4. */
  private final double[] powers = new double[5];

  /** One trajectory's displacement, taken from all, so that a drift does not swamp the variance. */
  private double origin;

  void add(double displacement) {
    add(new double[] {1, 0, 0, 0, 0}, displacement);
  }

  void add(Displacements other) {
    add(other.powers, other.origin);
  }

  private void add(double[] sums, double from) {
    if (powers[0] == 0) {
      origin = from;
    }
    double[] shifted = shift(sums, from - origin);
    for (int k = 0; k < shifted.length; k++) {
      powers[k] += shifted[k];
    }
  }

  /** From the sums of x^k, those of (x + by)^k. */
  private static double[] shift(double[] sums, double by) {
    double[] shifted = sums.clone();
    for (int pass = 1; pass < shifted.length; pass++) {
      for (int k = shifted.length - 1; k >= pass; k--) {
        shifted[k] += by * shifted[k - 1];
      }
    }
    return shifted;
  }

  Uncertain meanSquare() {
    double[] raw = shift(powers, origin);
    return Uncertain.of(raw[2] / powers[0], barOfSquare(raw));
  }

  /** The variance over twice the time. */
  Uncertain diffusion(double time, boolean driftless) {
    double count = powers[0];
    double[] central = shift(powers, driftless ? origin : -powers[1] / count);
    double variance = central[2] / (driftless ? count : count - 1);
    return Bars.over(Uncertain.of(variance, barOfSquare(central)), 2 * time);
  }

  /** Squares are skewed, so a low mean of them has too small a scatter, by about its own share. */
  private static double barOfSquare(double[] sums) {
    double count = sums[0];
    double error =
        Math.sqrt(Math.max(0, sums[4] - sums[2] * sums[2] / count) / count / (count - 1));
    return Bars.of(error * (1 + (error > 0 ? 2 * error * count / sums[2] : 0)), count);
  }
}
