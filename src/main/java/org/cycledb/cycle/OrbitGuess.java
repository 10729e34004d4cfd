package org.cycledb.cycle;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * What is roughly known of a cycle.
 *
 * @param point any point of it, in the system's coordinates
 * @param period its steps, returns or bounces; 0 if that is not known
 * @param duration its time; NaN if that is not known
 */
public record OrbitGuess(double[] point, int period, double duration) {
  private static final int LONGEST = 10_000;

  /** Throws an {@link InputException} unless it has a period or a duration. */
  public OrbitGuess {
    point = point.clone();
    if (period < 0
        || period > LONGEST
        || duration <= 0
        || Double.isInfinite(duration)
        || (period == 0 && Double.isNaN(duration))) {
      throw new InputException(
          "a guess needs a period from 1 to " + LONGEST + ", or a positive duration.");
    }
    if (!DoubleStream.of(point).allMatch(Double::isFinite)) {
      throw new InputException(
          "a guess has the point " + Arrays.toString(point) + ", which must be finite.");
    }
  }

  public static OrbitGuess ofPeriod(int period, double... point) {
    return new OrbitGuess(point, period, Double.NaN);
  }

  public static OrbitGuess ofDuration(double duration, double... point) {
    return new OrbitGuess(point, 0, duration);
  }
}
