package org.cycledb.expansion;

import java.util.List;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;

/**
 * The greatest real s at which a truncated expansion vanishes.
 *
 * <p>The exact function falls steadily from 1 as s falls to its leading zero. So the search starts
 * where no zero can lie to the right and walks left. If the truncation turns upward first, its
 * leading zeros are complex, any real one further left is an artefact, and there is no answer.
 */
final class LeadingZero {
  private static final int MOST_STEPS = 1000;

  private final Terms terms;
  private final Bounds cutoff;
  private final Kernel kernel;

  private LeadingZero(Terms terms, Bounds cutoff, Kernel kernel) {
    this.terms = terms.bare();
    this.cutoff = cutoff;
    this.kernel = kernel;
  }

  /**
   * Where the search ended.
   *
   * @param found whether the function is 0 there; if not, that is the floor of a dip
   */
  record End(double s, boolean found) {}

  static End find(Terms terms, Bounds cutoff, Kernel kernel) {
    return new LeadingZero(terms, cutoff, kernel).walk();
  }

  private End walk() {
    double s = start();
    double[] here = jet(s);
    for (int step = 0; step < MOST_STEPS; step++) {
      // dF/ds = −ΣwT.
      double slope = -here[Jet.TIME];
      if (!(slope > 0 && here[Jet.VALUE] > 0)) {
        break;
      }
      double[] primes = primes(s);
      double scale = Math.sqrt(primes[Jet.VALUE] / primes[Jet.TIME_SQUARED]);
      double next = s - Math.min(1.1 * here[Jet.VALUE] / slope, scale / 2);
      double[] there = jet(next);
      // A step may cross a narrow dip whole; then look for the dip's floor.
      double overshot = next;
      for (int i = 0; i < 40 && there[Jet.VALUE] > 0 && (there[Jet.TIME] >= 0 || i > 0); i++) {
        if (there[Jet.TIME] >= 0) {
          overshot = next;
        } else {
          s = next;
        }
        next = (overshot + s) / 2;
        there = jet(next);
      }
      if (there[Jet.VALUE] <= 0) {
        return new End(refine(next, s, there, scale), true);
      }
      if (overshot != next) {
        break;
      }
      s = next;
      here = there;
    }
    return new End(s, false);
  }

  /**
   * An s at which the cycles' weights add up to between 0.05 and 0.5; below ln 2, the sum of all
   * pseudo-cycles is under 1.
   */
  private double start() {
    // Here the heaviest cycle weighs 1, so no weight overflows.
    double s = Double.NEGATIVE_INFINITY;
    CycleColumns cycles = terms.cycles();
    for (int cycle = 0; cycle < cycles.size(); cycle++) {
      if (cutoff.admits(cycles.period(cycle), cycles.logStability(cycle))) {
        double log =
            Math.log(terms.shape(cycle, 1))
                + terms.gain(cycle)
                - terms.weight().exponent() * cycles.logStability(cycle);
        s = Math.max(s, log / terms.clock().get(cycle));
      }
    }
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] primes = primes(s);
      if (!(primes[Jet.VALUE] > 0.5)) {
        break;
      }
      // The logarithm of the sum is convex, so this Newton step never passes 0.4.
      s += Math.log(primes[Jet.VALUE] / 0.4) * primes[Jet.VALUE] / primes[Jet.TIME];
    }
    return s;
  }

  /** Newton's method, kept inside a bracket. */
  private double refine(double low, double high, double[] atLow, double scale) {
    double s = low;
    double[] here = atLow;
    for (int step = 0; step < 200 && here[Jet.VALUE] != 0; step++) {
      double next = s + here[Jet.VALUE] / here[Jet.TIME];
      if (!(next >= low && next <= high)) {
        next = (low + high) / 2;
      } else if (Math.abs(next - s) <= 1e-10 * scale) {
        return next;
      }
      s = next;
      here = jet(s);
      if (here[Jet.VALUE] < 0) {
        low = s;
      } else {
        high = s;
      }
    }
    return s;
  }

  private double[] jet(double s) {
    return Truncation.sums(terms.at(s), List.of(cutoff), kernel)[0];
  }

  /**
   * The plain sum over the prime cycles, whose moments give the scale on which the expansion
   * varies.
   */
  private double[] primes(double s) {
    Terms shifted = terms.at(s);
    CycleColumns cycles = terms.cycles();
    double limit = cutoff.logLimit();
    double[] sum = new double[shifted.width()];
    for (int cycle = 0; cycle < cycles.size() && cycles.logStability(cycle) <= limit; cycle++) {
      if (cycles.period(cycle) <= cutoff.maxPeriod()) {
        shifted.add(cycle, 1, shifted.shape(cycle, 1), sum);
      }
    }
    return sum;
  }
}
