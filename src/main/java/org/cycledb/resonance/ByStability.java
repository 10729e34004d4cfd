package org.cycledb.resonance;

import java.util.Arrays;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.expansion.Kernel;
import org.hipparchus.complex.Complex;

/**
 * The expansion under a stability bound, as a list of pseudo-cycles. It is summed under a few lower
 * bounds too, over two decades or two of the least unstable cycle, to see how far it still moves.
 */
final class ByStability implements Truncated {
  private static final int RUNGS = 5;
  private static final int MOST_PSEUDO_CYCLES = 10_000_000;
  private static final int MOST_FACTORS = 500;

  private final List<Cycle> cycles;
  private final ComplexWeights weights;
  private final Bounds bounds;
  private final Kernel kernel;
  private final ExponentialSums sums;
  private final double[] limits = new double[RUNGS];
  private final Complex[][] factors;
  private int listed;

  /** For cycles in order of stability. */
  ByStability(List<Cycle> cycles, ComplexWeights weights, Bounds bounds, Kernel kernel) {
    this.cycles = cycles;
    this.weights = weights;
    this.bounds = bounds;
    this.kernel = kernel;
    sums = new ExponentialSums(RUNGS, cycles, weights);
    double window = Math.max(Math.log(100), 2 * cycles.get(0).logStability());
    Arrays.setAll(limits, rung -> bounds.logLimit() - window * rung / (RUNGS - 1));
    if (limits[0] > MOST_FACTORS * cycles.get(0).logStability()) {
      throw tooMany();
    }
    factors = cycles.stream().map(this::factor).toArray(Complex[][]::new);
    // The empty product is smoothed too, unless that would leave a low rung with nothing to differ
    // by.
    for (int rung = 0; rung < RUNGS; rung++) {
      double weight = rung > 0 && limits[rung] < 1 ? 1 : kernel.weight(Math.exp(-limits[rung]));
      sums.add(rung, 0, new Complex(weight));
    }
    extend(Complex.ONE, 0, 0, 0, 0);
    sums.close();
  }

  /** A cycle's factor exp(−Σ w(r)·tʳ/r), as a series in t. */
  private Complex[] factor(Cycle cycle) {
    Complex[] series = new Complex[1 + (int) (limits[0] / cycle.logStability())];
    Complex[] shapes = new Complex[series.length];
    series[0] = Complex.ONE;
    for (int n = 1; n < series.length; n++) {
      shapes[n] = weights.shape(cycle, n);
      series[n] = Complex.ZERO;
      for (int repeats = 1; repeats <= n; repeats++) {
        series[n] = series[n].subtract(shapes[repeats].multiply(series[n - repeats]));
      }
      series[n] = series[n].divide(n);
    }
    Arrays.setAll(series, n -> series[n].multiply(weights.size(cycle, n)));
    return series;
  }

  private void extend(Complex weight, double log, long period, double clock, int from) {
    for (int i = from; i < factors.length && log + cycles.get(i).logStability() <= limits[0]; i++) {
      Cycle cycle = cycles.get(i);
      for (int repeats = 1; repeats < factors[i].length; repeats++) {
        double longerLog = log + repeats * cycle.logStability();
        long longerPeriod = period + (long) repeats * cycle.period();
        if (longerLog <= limits[0]
            && longerPeriod <= bounds.maxPeriod()
            && Sample.size(factors[i][repeats]) > 0) {
          Complex product = weight.multiply(factors[i][repeats]);
          double longerClock = clock + repeats * weights.clock().applyAsDouble(cycle);
          list(product, longerLog, longerPeriod, longerClock);
          extend(product, longerLog, longerPeriod, longerClock, i + 1);
        }
      }
    }
  }

  /** A period bound falls with the rungs, or else they would level off where it takes over. */
  private void list(Complex weight, double log, long period, double clock) {
    if (++listed > MOST_PSEUDO_CYCLES) {
      throw tooMany();
    }
    for (int rung = 0;
        rung < RUNGS && log <= limits[rung] && period <= bounds.maxPeriod() - (rung + 1) / 2;
        rung++) {
      sums.add(rung, clock, weight.multiply(kernel.weight(Math.exp(log - limits[rung]))));
    }
  }

  private InputException tooMany() {
    return new InputException(
        bounds.describe()
            + " admits too many products of cycles for resonances. Lower `maxStability`, or use"
            + " `maxPeriod` alone.");
  }

  @Override
  public ExponentialSums sums() {
    return sums;
  }

  @Override
  public Sample at(Complex u) {
    ExponentialSums.Values values = sums.at(u.getReal(), u.getImaginary());
    double[] parts = values.parts();
    double tail = 0;
    for (int rung = 1; rung < RUNGS; rung++) {
      tail = Math.max(tail, Sample.movement(parts, 0, 4 * rung, sums.longest()));
    }
    return new Sample(
        u,
        new Complex(parts[0], parts[1]),
        new Complex(parts[2], parts[3]),
        ExponentialSums.ROUNDING * (4 * values.sizes()[0] + values.blur()[0]),
        tail);
  }
}
