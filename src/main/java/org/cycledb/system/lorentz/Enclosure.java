package org.cycledb.system.lorentz;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Intervals that hold the p of every trajectory that follows a word: one for each bounce, and one
 * for the bounce before and the bounce after. The law of reflection in {@link Reflections} is
 * monotone in each p, so it narrows them without losing a trajectory.
 */
final class Enclosure {
  /** Far more than the rounding of any one step. */
  private static final double SLACK = 1e-12;

  /**
   * Narrowing stops at a sweep that gains less than this times the gap. To stop early only loosens
   * the bounds.
   */
  private static final double WORTHWHILE = 0.3;

  private static final double[] HALF_COSINE =
      IntStream.range(0, Turns.LETTERS)
          .mapToDouble(letter -> Math.cos(Turns.excess(letter) / 2))
          .toArray();
  private static final double[] HALF_SINE =
      IntStream.range(0, Turns.LETTERS)
          .mapToDouble(letter -> Math.sin(Turns.excess(letter) / 2))
          .toArray();

  private final Lattice lattice;
  private final int[] word;
  private final double[] low;
  private final double[] high;
  private boolean narrowed;

  /** For the empty word. */
  Enclosure(Lattice lattice) {
    this(lattice, new int[0], new double[] {-1, -1}, new double[] {1, 1});
  }

  private Enclosure(Lattice lattice, int[] word, double[] low, double[] high) {
    this.lattice = lattice;
    this.word = word;
    this.low = low;
    this.high = high;
  }

  /**
   * For one more letter; null if no trajectory follows the longer word.
   *
   * @param tail that of the longer word less its first letter, if it is known
   */
  @Nullable Enclosure then(int letter, @Nullable Enclosure tail) {
    int length = word.length + 1;
    Enclosure longer =
        new Enclosure(
            lattice,
            Arrays.copyOf(word, length),
            Arrays.copyOf(low, length + 2),
            Arrays.copyOf(high, length + 2));
    longer.word[length - 1] = letter;
    longer.low[length + 1] = -1;
    longer.high[length + 1] = 1;
    for (int i = 1; tail != null && i <= length + 1; i++) {
      if (!longer.keep(i, tail.low[i - 1], tail.high[i - 1])) {
        return null;
      }
    }
    for (int sweep = 0; sweep == 0 || (longer.narrowed && sweep < 100); sweep++) {
      longer.narrowed = false;
      for (int i = length; i >= 0; i--) {
        if (!longer.clearFlight(i) || (i > 0 && !longer.reflect(i))) {
          return null;
        }
      }
    }
    return longer;
  }

  private boolean keep(int bounce, double from, double to) {
    double width = high[bounce] - low[bounce];
    low[bounce] = from - SLACK > low[bounce] ? from - SLACK : low[bounce];
    high[bounce] = to + SLACK < high[bounce] ? to + SLACK : high[bounce];
    narrowed |= high[bounce] - low[bounce] < (1 - WORTHWHILE * lattice.gap) * width - SLACK;
    return low[bounce] <= high[bounce];
  }

  private int parity(int flight) {
    return flight == 0 ? Turns.arriving(word[0]) : Turns.leaving(word[flight - 1]);
  }

  private static double nearestZero(double from, double to) {
    return from > 0 ? from : to < 0 ? to : 0;
  }

  private boolean clearFlight(int i) {
    double sine =
        nearestZero(low[i] - high[i + 1], high[i] - low[i + 1]) / lattice.distance(parity(i));
    double room = lattice.room(parity(i), Lattice.cosine(sine));
    return room > -SLACK
        && keep(i, -room - high[i + 1], room - low[i + 1])
        && keep(i + 1, -room - high[i], room - low[i]);
  }

  private boolean reflect(int i) {
    return keep(i, reflected(i, low[i], high), reflected(i, high[i], low));
  }

  /**
   * The sine of the incidence that the law gives; past grazing it goes on beyond ±1, so that it
   * still rises.
   */
  private double reflected(int i, double own, double[] neighbours) {
    double before = (own - neighbours[i - 1]) / lattice.distance(parity(i - 1));
    double after = (own - neighbours[i + 1]) / lattice.distance(parity(i));
    double cosineBefore = Lattice.cosine(before);
    double cosineAfter = Lattice.cosine(after);
    double halfCosine = Math.sqrt((1 + cosineBefore * cosineAfter - before * after) / 2);
    double halfSine = (before * cosineAfter + after * cosineBefore) / (2 * halfCosine);
    int letter = word[i - 1];
    double sine = HALF_SINE[letter] * halfCosine + HALF_COSINE[letter] * halfSine;
    return HALF_COSINE[letter] * halfCosine >= HALF_SINE[letter] * halfSine
        ? sine
        : Math.copySign(2, sine) - sine;
  }

  /**
   * For each number of letters, a bound from beneath on the logarithm of the spreading over the
   * flights that leave them. It takes the least curvature and the shortest flight; see {@link
   * Disks#multipliers}.
   */
  double[] logSpreads() {
    double[] logs = new double[word.length + 1];
    double curvature = 0;
    for (int i = 0; i <= word.length; i++) {
      double distance = lattice.distance(parity(i));
      curvature += 2 / Math.max(SLACK, Lattice.cosine(nearestZero(low[i], high[i])));
      double shortest = Double.POSITIVE_INFINITY;
      double longest = 0;
      // With one end fixed a flight's length has one minimum, at p = −p′/(d − 1), and is greatest
      // at a limit.
      for (int corner = 0; corner < 4; corner++) {
        int fixed = i + corner % 2;
        int free = i + 1 - corner % 2;
        double end = corner < 2 ? low[fixed] : high[fixed];
        double nearest = Math.max(low[free], Math.min(high[free], -end / (distance - 1)));
        shortest = Math.min(shortest, flight(distance, end, nearest));
        double next = corner % 2 == 0 ? low[i + 1] : high[i + 1];
        longest = Math.max(longest, flight(distance, corner < 2 ? low[i] : high[i], next));
      }
      boolean headOn =
          nearestZero(low[i], high[i]) == 0 && nearestZero(low[i + 1], high[i + 1]) == 0;
      logs[i] =
          i == 0
              ? 0
              : logs[i - 1]
                  + Math.log(1 + (headOn ? distance - 2 : shortest) * curvature) * (1 - 1e-9);
      curvature /= 1 + longest * curvature;
    }
    return logs;
  }

  private static double flight(double distance, double p, double next) {
    return distance * Lattice.cosine((p - next) / distance)
        - Lattice.cosine(p)
        - Lattice.cosine(next);
  }
}
