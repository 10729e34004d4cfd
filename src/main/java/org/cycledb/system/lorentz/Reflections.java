package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.numerics.Tridiagonal;
import org.cycledb.system.Disks;
import org.jspecify.annotations.Nullable;

/**
 * The orbit of one word of {@link Turns}. With pᵢ = sin φᵢ at bounce i, the flight from it leaves
 * the line of centres by δᵢ = asin((pᵢ − pᵢ₊₁)/dᵢ), and the law of reflection is 2φᵢ = excessᵢ + δᵢ
 * − δᵢ₋₁. That is the gradient of a strictly convex function, so a word has at most one orbit.
 */
final class Reflections {
  private static final int MOST_STEPS = 200;
  private static final double LONGEST_STEP = 0.3;

  /** Convergence is quadratic, so after a step this short only rounding is left. */
  private static final double LAST_STEP = 1e-9;

  final int[] word;
  private final Lattice lattice;
  private final double[] incidences;
  private final double[] sines;
  private final double[] cosines;

  /** For each flight: sin δ, and d·cos δ. */
  private final double[] slants;

  private final double[] spans;

  private Reflections(Lattice lattice, int[] word) {
    this.lattice = lattice;
    this.word = word;
    int length = word.length;
    incidences = new double[length];
    sines = new double[length];
    cosines = new double[length];
    slants = new double[length];
    spans = new double[length];
    for (int i = 0; i < length; i++) {
      double own = Turns.excess(word[i]);
      double bend = 2 * own - Turns.excess(word[before(i)]) - Turns.excess(word[after(i)]);
      incidences[i] = own / 2 + 0.12 * bend;
    }
  }

  /** Null if the word is pruned: its orbit would pass through a disk. */
  static @Nullable Reflections solve(Lattice lattice, int[] word) {
    Reflections orbit = new Reflections(lattice, word);
    orbit.place();
    for (int step = 0; orbit.improve() > LAST_STEP; step++) {
      if (step == MOST_STEPS) {
        throw new IllegalStateException(
            String.format(
                "the bounces of the turns %s at gap %s did not converge",
                Arrays.toString(IntStream.of(word).map(Turns::turn).toArray()), lattice.gap));
      }
    }
    for (int i = 0; i < word.length; i++) {
      int parity = Turns.leaving(word[i]);
      if (orbit.cosines[i] == 0
          || Math.abs(orbit.sines[i] + orbit.sines[orbit.after(i)])
              >= lattice.room(parity, orbit.spans[i] / lattice.distance(parity))) {
        return null;
      }
    }
    return orbit;
  }

  private int before(int bounce) {
    return bounce == 0 ? word.length - 1 : bounce - 1;
  }

  private int after(int bounce) {
    return bounce + 1 == word.length ? 0 : bounce + 1;
  }

  /** Past grazing p stays at ±1, so that a pruned word converges too. */
  private void place() {
    for (int i = 0; i < word.length; i++) {
      boolean hits = Math.abs(incidences[i]) < Math.PI / 2;
      sines[i] = hits ? Math.sin(incidences[i]) : Math.signum(incidences[i]);
      cosines[i] = hits ? Math.cos(incidences[i]) : 0;
    }
    for (int i = 0; i < word.length; i++) {
      double distance = lattice.distance(Turns.leaving(word[i]));
      slants[i] = (sines[i] - sines[after(i)]) / distance;
      spans[i] = distance * Lattice.cosine(slants[i]);
    }
  }

  /** Takes a step of Newton's method, and returns its length. */
  private double improve() {
    int length = word.length;
    double[] earlier = new double[length];
    double[] own = new double[length];
    double[] later = new double[length];
    double[] misses = new double[length];
    double arriving = slant(length - 1);
    for (int i = 0; i < length; i++) {
      double leaving = slant(i);
      misses[i] = Turns.excess(word[i]) + leaving - arriving - 2 * incidences[i];
      arriving = leaving;
      earlier[i] = cosines[before(i)] / spans[before(i)];
      later[i] = cosines[after(i)] / spans[i];
      own[i] = 2 - cosines[i] / spans[i] - cosines[i] / spans[before(i)];
    }
    double[] change = Tridiagonal.solveRing(earlier, own, later, misses);
    double longest = 0;
    for (double each : change) {
      longest = Math.max(longest, Math.abs(each));
    }
    for (int i = 0; i < length; i++) {
      incidences[i] += change[i] * Math.min(1, LONGEST_STEP / longest);
    }
    place();
    return Double.isNaN(longest) ? Double.POSITIVE_INFINITY : longest;
  }

  private double slant(int bounce) {
    return Arcsine.of(
        slants[bounce], spans[bounce] / lattice.distance(Turns.leaving(word[bounce])));
  }

  private double flight(int bounce) {
    return spans[bounce] - cosines[bounce] - cosines[after(bounce)];
  }

  /** The duration and the multipliers of this many rounds. Each bounce reverses Λ. */
  Cycle.Builder cycle(int rounds) {
    double[] flights = new double[word.length];
    Arrays.setAll(flights, this::flight);
    double duration = 0;
    for (double flight : flights) {
      duration += flight;
    }
    double log = Disks.multipliers(flights, cosines, false).get(0).logModulus();
    return Cycle.builder()
        .period(rounds * word.length)
        .duration(rounds * duration)
        .multipliers(Disks.reciprocal(rounds * log, rounds * word.length % 2 == 1));
  }

  /** The unit vector of the flight from a bounce, if it is this flight of the lattice. */
  private double[] heading(int bounce, int flight) {
    double distance = lattice.distance(flight % 2);
    double along = spans[bounce] / distance / distance;
    double across = slants[bounce] / distance;
    return new double[] {
      along * lattice.x(flight) - across * lattice.y(flight),
      along * lattice.y(flight) + across * lattice.x(flight)
    };
  }

  /**
   * G = Σᵢ jᵢ·(jᵢ + 2jᵢ₊₁ + … + 2jᵢ₊ₙ₋₁ + jᵢ₊ₙ), with the flights' vectors j unfolded over two
   * rounds.
   */
  double correlation() {
    int length = word.length;
    int[] flights = Turns.flights(word, 2 * length);
    double[] x = new double[2 * length + 1];
    double[] y = new double[2 * length + 1];
    for (int i = 0; i < flights.length; i++) {
      double[] heading = heading(i % length, flights[i]);
      x[i + 1] = x[i] + flight(i % length) * heading[0];
      y[i + 1] = y[i] + flight(i % length) * heading[1];
    }
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum +=
          (x[i + 1] - x[i]) * (x[i + length] - x[i] + x[i + length + 1] - x[i + 1])
              + (y[i + 1] - y[i]) * (y[i + length] - y[i] + y[i + length + 1] - y[i + 1]);
    }
    return sum;
  }

  /**
   * The x, y and sine of the incidence of each bounce from which one of these flights leaves. The
   * first disk is at 0.
   */
  List<double[]> bounces(int[] flights) {
    List<double[]> bounces = new ArrayList<>();
    double x = 0;
    double y = 0;
    for (int step = 0; step < flights.length; step++) {
      int i = step % word.length;
      double[] heading = heading(i, flights[step]);
      bounces.add(
          new double[] {
            x + cosines[i] * heading[0] + sines[i] * heading[1],
            y + cosines[i] * heading[1] - sines[i] * heading[0],
            sines[i]
          });
      x += lattice.x(flights[step]);
      y += lattice.y(flights[step]);
    }
    return bounces;
  }

  /** The billiard's variables at each bounce from which one of these flights leaves. */
  List<double[]> variables(int[] flights) {
    List<double[]> bounces = new ArrayList<>();
    for (int i = 0; i < flights.length; i++) {
      double[] heading = heading(i, flights[i]);
      bounces.add(Disks.bounce(heading[0], heading[1], sines[i], cosines[i], flight(before(i))));
    }
    return bounces;
  }
}
