package org.cycledb.simulation;

import java.util.Arrays;

/** The weighted moments of what trajectories have summed in some windows of one length. */
final class Moments {
  private final Sums sums;
  private final Tilt tilt;

  /**
   * The number of windows that were begun, and the totals of the weights and of their squares. Then
   * come the weighted totals of each sum, of each times the slope, and of each pair of components.
   */
  private final double[] totals;

  private static final int FIRST = 3;

  Moments(Sums sums, Tilt tilt) {
    this.sums = sums;
    this.tilt = tilt;
    totals = new double[FIRST + 2 * sums.size + sums.components * sums.components];
  }

  void begun(int windows) {
    totals[0] += windows;
  }

  /**
   * Takes a survivor's gains, and the logarithm of the share of a trajectory that it stands for.
   */
  void add(double[] gains, double logShare) {
    double slope = tilt.factor() * gains[tilt.slope()];
    double log = logShare + (tilt.base() < 0 ? 0 : gains[tilt.base()]) + tilt.guess() * slope;
    double weight = log == 0 ? 1 : Math.exp(log);
    totals[1] += weight;
    totals[2] += weight * weight;
    for (int i = 0; i < gains.length; i++) {
      totals[FIRST + i] += weight * gains[i];
      totals[FIRST + gains.length + i] += weight * gains[i] * slope;
    }
    int at = FIRST + 2 * gains.length;
    for (int row = 0; row < sums.components; row++) {
      for (int column = 0; column < sums.components; column++) {
        totals[at++] += weight * gains[sums.component(row)] * gains[sums.component(column)];
      }
    }
  }

  void add(Moments other) {
    Arrays.setAll(totals, i -> totals[i] + other.totals[i]);
  }

  boolean isEmpty() {
    return totals[0] == 0;
  }

  /** How many windows of equal weight would be as good. */
  double effectiveSize() {
    return totals[1] * totals[1] / totals[2];
  }

  /** Whether enough of the windows have weight for their moments to be trusted. */
  boolean isSound() {
    return effectiveSize() >= Math.min(totals[0] / 2, Math.max(24, 2 * Math.sqrt(totals[0])));
  }

  /** The logarithm of the mean weight, to second order in a move of x from the guess. */
  double logWeight(double move) {
    return Math.log(totals[1] / totals[0]) + move * (slope(0) + slope(move)) / 2;
  }

  /** The mean of what x multiplies, which is the derivative of that. */
  double slope(double move) {
    return tilt.factor() * mean(tilt.slope(), move);
  }

  double mean(int place, double move) {
    double mean = totals[FIRST + place] / totals[1];
    double slope = tilt.factor() * totals[FIRST + tilt.slope()] / totals[1];
    return Double.isInfinite(mean)
        ? mean
        : mean + move * (totals[FIRST + sums.size + place] / totals[1] - mean * slope);
  }

  double covariance(int row, int column) {
    return totals[FIRST + 2 * sums.size + row * sums.components + column] / totals[1]
        - mean(sums.component(row), 0) * mean(sums.component(column), 0);
  }
}
