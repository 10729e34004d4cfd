package org.cycledb.simulation;

import org.cycledb.output.Uncertain;

/** The mean and the variance of some numbers, merged as by Chan, Golub and LeVeque. */
final class Scatter {
  private static final double ROUNDING = 1e-14;

  private double count;
  private double mean;
  private double squares;
  private double least = Double.POSITIVE_INFINITY;

  void add(double value) {
    merge(1, value, 0);
    least = Math.min(least, value);
  }

  void add(Scatter other) {
    merge(other.count, other.mean, other.squares);
    least = Math.min(least, other.least);
  }

  private void merge(double more, double otherMean, double otherSquares) {
    if (more > 0) {
      double step = otherMean - mean;
      double share = more / (count + more);
      // The logarithm of a direction that is crushed stays at minus infinity.
      mean = Double.isInfinite(mean) ? mean : mean + share * step;
      squares += otherSquares + count * share * step * step;
      count += more;
    }
  }

  /** By how many standard deviations the least lies below the mean. */
  double lowest() {
    return (mean - least) / Math.sqrt(variance());
  }

  double variance() {
    return squares / (count - 1);
  }

  /** With its bar. */
  Uncertain mean() {
    return count == 0
        ? Uncertain.NONE
        : Uncertain.of(
            mean, Bars.of(Math.sqrt(variance() / count), count) + ROUNDING * Math.abs(mean));
  }
}
