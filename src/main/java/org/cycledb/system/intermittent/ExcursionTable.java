package org.cycledb.system.intermittent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Each excursion as piecewise Chebyshev interpolants, so that a cycle costs O(jumps) and no {@code
 * pow}.
 *
 * <p>The nodes are pulled back one step for each further zero. A fit is used only if its last
 * coefficients have fallen to rounding level; otherwise the pieces are halved. Entry n depends on α
 * and n alone, so a cycle has the same bits in every harvest.
 */
final class ExcursionTable {
  /** Short runs are met most often, and get quick fits. Long runs are many, and get small ones. */
  private static final int SHORT_RUNS = 48;

  private static final int MOST_PIECES = 1024;

  private final double alpha;
  private final List<Excursion> entries = new ArrayList<>();
  private int pieces;
  private double[] nodes = {};
  private double[][] cosines = {};
  private Preimage[] preimages = {};

  ExcursionTable(double alpha) {
    this.alpha = alpha;
  }

  /** The excursions, by number of zeros, that can be part of a cycle within these limits. */
  synchronized Excursion[] upTo(double logLimit, int maxPeriod) {
    int count = 0;
    while (count < maxPeriod) {
      if (count == entries.size()) {
        entries.add(next(count));
      }
      Excursion entry = entries.get(count);
      if (!(Math.min(entry.logSlope(-1), entry.logSlope(1)) <= logLimit)) {
        break;
      }
      count++;
    }
    return entries.subList(0, count).toArray(Excursion[]::new);
  }

  private Excursion next(int zeros) {
    if (zeros == 0) {
      restart(16, 10, zeros);
    } else if (zeros == SHORT_RUNS) {
      restart(2, 20, zeros);
    } else {
      for (Preimage preimage : preimages) {
        preimage.stepBack();
      }
    }
    while (pieces <= MOST_PIECES) {
      double[] starts = fit(Preimage::point);
      double[] logSlopes = fit(Preimage::logSlope);
      if (starts != null && logSlopes != null) {
        return new Fitted(pieces, nodes.length, starts, logSlopes);
      }
      restart(2 * pieces, nodes.length, zeros);
    }
    return new Excursion.Stepwise(alpha, zeros);
  }

  private void restart(int newPieces, int terms, int zeros) {
    pieces = newPieces;
    cosines = new double[terms][terms];
    for (int degree = 0; degree < terms; degree++) {
      for (int node = 0; node < terms; node++) {
        cosines[degree][node] = Math.cos(Math.PI * degree * (node + 0.5) / terms);
      }
    }
    nodes = cosines[1];
    Excursion.Stepwise run = new Excursion.Stepwise(alpha, zeros);
    preimages = new Preimage[pieces > MOST_PIECES ? 0 : pieces * terms];
    for (int i = 0; i < preimages.length; i++) {
      int piece = i / terms;
      preimages[i] = run.pullBack(-1 + (2 * piece + 1 + nodes[i % terms]) / pieces);
    }
  }

  /**
   * Each piece's coefficients in powers of its own variable, or null if some piece has not
   * converged.
   */
  private double @Nullable [] fit(ToDoubleFunction<Preimage> quantity) {
    int terms = nodes.length;
    double[] values = Arrays.stream(preimages).mapToDouble(quantity).toArray();
    double[] powers = new double[values.length];
    for (int first = 0; first < values.length; first += terms) {
      double centre = values[first + terms / 2];
      double[] chebyshev = new double[terms];
      for (int degree = 0; degree < terms; degree++) {
        for (int node = 0; node < terms; node++) {
          chebyshev[degree] += (values[first + node] - centre) * cosines[degree][node];
        }
        chebyshev[degree] *= (degree == 0 ? 1.0 : 2.0) / terms;
      }
      double tail = Math.abs(chebyshev[terms - 1]) + Math.abs(chebyshev[terms - 2]) / 8;
      if (!(tail <= 1e-14 * Math.max(1, centre))) {
        return null;
      }
      addPowers(chebyshev, powers, first);
      powers[first] += centre;
    }
    return powers;
  }

  /**
   * Expands by T(k+1) = 2x·T(k) − T(k−1). It is stable here, as the coefficients fall faster than
   * those of T(k) grow.
   */
  private static void addPowers(double[] chebyshev, double[] powers, int first) {
    double[] previous = new double[chebyshev.length + 1];
    double[] current = new double[chebyshev.length + 1];
    previous[1] = 1;
    current[0] = 1;
    for (double coefficient : chebyshev) {
      for (int power = 0; power < chebyshev.length; power++) {
        powers[first + power] += coefficient * current[power];
        previous[power] = (power > 0 ? 2 * current[power - 1] : 0) - previous[power];
      }
      double[] next = previous;
      previous = current;
      current = next;
    }
  }

  private record Fitted(int pieces, int terms, double[] starts, double[] logSlopes)
      implements Excursion {
    @Override
    public double start(double landing) {
      return evaluate(starts, landing);
    }

    @Override
    public double logSlope(double landing) {
      return evaluate(logSlopes, landing);
    }

    /** Horner's rule on the even and odd powers side by side, which halves the latency. */
    private double evaluate(double[] powers, double landing) {
      int piece = Math.min(pieces - 1, (int) ((landing + 1) * 0.5 * pieces));
      double x = landing * pieces + (pieces - 2 * piece - 1);
      double square = x * x;
      int first = piece * terms;
      double even = powers[first + terms - 2];
      double odd = powers[first + terms - 1];
      for (int i = first + terms - 4; i >= first; i -= 2) {
        even = even * square + powers[i];
        odd = odd * square + powers[i + 1];
      }
      return even + x * odd;
    }
  }
}
