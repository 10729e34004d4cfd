package org.cycledb.system;

import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.Text;

/** A system whose cycles are named by words. */
public interface Symbolic extends DynamicalSystem {
  /**
   * The letters, if every word of them is a cycle or one of the {@link #missingFixedPoints};
   * otherwise empty.
   */
  String fullAlphabet();

  /**
   * How many one-letter words of a full alphabet are left out as marginal or infinitely unstable.
   */
  default int missingFixedPoints() {
    return 0;
  }

  /** The unstable cycle with these symbols, if there is one. */
  Optional<Orbit> solve(Symbols symbols);

  /** As {@link #solve(Symbols)}, with an {@link InputException} if there is none. */
  default Orbit require(Symbols symbols) {
    return solve(symbols)
        .orElseThrow(
            () ->
                InputException.of(
                    "%s has no unstable cycle %s: the word has another symbol, is pruned, or is"
                        + " marginal or infinitely unstable.",
                    datasetName(), Text.quote(Text.abbreviate(symbols.toString()))));
  }

  @Override
  default Optional<Orbit> solve(Cycle like) {
    Symbols symbols = like.symbols();
    return symbols == null ? Optional.empty() : solve(symbols);
  }

  /**
   * How many prime cycles of a period it has, if its alphabet is full. With k letters, kⁿ is the
   * sum over the divisors d of n of d times the number of primitive necklaces of length d.
   */
  default double primeCycles(int period) {
    double[] necklaces = new double[period + 1];
    for (int length = 1; length <= period; length++) {
      double points = Math.pow(fullAlphabet().length(), length);
      for (int divisor = 1; divisor < length; divisor++) {
        points -= length % divisor == 0 ? divisor * necklaces[divisor] : 0;
      }
      necklaces[length] = points / length;
    }
    return necklaces[period] - (period == 1 ? missingFixedPoints() : 0);
  }

  /**
   * About how many primitive necklaces of up to this length there are, where words multiply by
   * {@code growth} with each letter.
   */
  static double countByPeriod(double growth, int maxPeriod) {
    if (growth < 1.01) {
      return maxPeriod;
    }
    return Math.pow(growth, maxPeriod) / maxPeriod * growth / (growth - 1);
  }

  /** The prime orbit theorem: about L^δ / ln L^δ cycles have |Λ| ≤ L, on a set of dimension δ. */
  static double countByStability(double dimension, double maxStability) {
    double log = dimension * Math.log(maxStability);
    return Double.isFinite(log) ? Math.exp(log) / Math.max(1, log - 1) : Double.POSITIVE_INFINITY;
  }
}
