package org.cycledb.system.intermittent;

import java.util.Objects;
import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.cycledb.system.Observables;

/**
 * Sums formulas over cycles, ten times as fast as solving them step by step. The table gives the
 * start of each excursion, and the map is iterated along it. A run of n steps magnifies the start's
 * relative error about n times.
 */
final class OrbitSums {
  private static final int MOST_PASSES = 200;

  /** A run must land this near to where the next one starts. */
  private static final double TOLERANCE = 1e-10;

  private final double alpha;
  private final ExcursionTable table;
  private final Observables observables;
  private volatile Excursion[] excursions = {};

  OrbitSums(double alpha, ExcursionTable table, Observables observables) {
    this.alpha = alpha;
    this.table = table;
    this.observables = observables;
  }

  /** Empty if digits would be lost, as where a run starts too near 0 for the table. */
  Optional<double[]> of(Cycle cycle) {
    String word = Objects.toString(cycle.symbols(), "0");
    int[] letters = JumpWords.parse(word);
    if (letters.length == 0) {
      return Optional.empty();
    }
    Excursion[] runs = excursions(letters);
    double[] starts = new double[letters.length];
    double landing = 0;
    double before = 1;
    for (int pass = 0; pass < MOST_PASSES && Math.abs(landing - before) > 1e-15; pass++) {
      before = landing;
      for (int i = 0; i < letters.length; i++) {
        int sign = JumpWords.sign(letters[i]);
        starts[i] = runs[JumpWords.zeros(letters[i])].start(sign * landing);
        landing = sign * starts[i];
      }
    }
    double[] sums = new double[observables.size()];
    for (int i = 0; i < letters.length; i++) {
      double image = follow(letters[i], starts[i], sums);
      if (!(Math.abs(image - landing) <= TOLERANCE)) {
        return Optional.empty();
      }
      landing = JumpWords.sign(letters[i]) * starts[i];
    }
    return Optional.of(sums);
  }

  private Excursion[] excursions(int[] letters) {
    int longest = 0;
    for (int letter : letters) {
      longest = Math.max(longest, JumpWords.zeros(letter));
    }
    Excursion[] known = excursions;
    if (longest >= known.length) {
      known = table.upTo(Double.POSITIVE_INFINITY, longest + 1 + longest / 8);
      excursions = known;
    }
    return known;
  }

  /** Adds one excursion from u = 2|x| to the sums, and returns the 2x at which it lands. */
  private double follow(int letter, double start, double[] sums) {
    int sign = JumpWords.sign(letter);
    double[] point = new double[1];
    double u = start;
    for (int step = 0; step <= JumpWords.zeros(letter); step++) {
      point[0] = sign * u / 2;
      observables.add(point, sums);
      u += 2 * Math.pow(u, 1 + alpha);
    }
    return sign * (u - 2);
  }
}
