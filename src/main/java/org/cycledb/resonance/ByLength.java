package org.cycledb.resonance;

import java.util.List;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.ArithmeticUtils;

/**
 * The expansion to a length. From the traces Cₙ, the coefficients are c₀ = 1 and n·cₙ = −Σ Cⱼ·cₙ₋ⱼ,
 * and F_N is their sum up to N. See Cvitanović and Eckhardt, doi:10.1103/PhysRevLett.63.823.
 *
 * @param order the N at which it is summed, at most that of the traces
 * @param stride the greatest divisor of all periods; only its multiples have terms
 */
record ByLength(ExponentialSums sums, int traces, int order, int stride, LengthTruncations atZero)
    implements Truncated {
  private static final int LONGEST = 200;

  /**
   * A contour needs its last coefficient to stand this far out of rounding. A zero gains from any
   * that is not this far beneath.
   */
  private static final double CLEAR = 20;

  private static final double TELLING = 0.6;

  static ByLength of(List<Cycle> cycles, ComplexWeights weights, int length) {
    if (length > LONGEST) {
      throw InputException.of(
          "`maxPeriod` is %s, but the limit for resonances is %s. Lower it, or add `maxStability`.",
          length, LONGEST);
    }
    ExponentialSums sums = new ExponentialSums(length + 1, cycles, weights);
    int stride = 0;
    for (Cycle cycle : cycles) {
      stride = ArithmeticUtils.gcd(stride, cycle.period());
      for (int repeats = 1; repeats * cycle.period() <= length; repeats++) {
        sums.add(
            repeats * cycle.period(),
            repeats * weights.clock().applyAsDouble(cycle),
            weights.shape(cycle, repeats).multiply(cycle.period() * weights.size(cycle, repeats)));
      }
    }
    sums.close();
    return new ByLength(
        sums, length, length, stride, new LengthTruncations(sums, Complex.ZERO, length, stride));
  }

  @Override
  public Sample at(Complex u) {
    return orders(u).sample(order);
  }

  @Override
  public double longest() {
    return sums.longest() * Math.min(traces, order + 2 * stride) / traces;
  }

  /**
   * For a map the last coefficients sink at every u or at none. Otherwise they must also have
   * levelled off.
   */
  @Override
  public Truncated withoutNoise(List<Complex> points) {
    List<LengthTruncations> all =
        (sums.polynomial ? List.of(Complex.ZERO) : points).stream().map(this::orders).toList();
    int lower = order;
    while (lower > 1 && sunkEverywhere(all, lower)) {
      lower--;
    }
    int chosen = lower;
    boolean level =
        all.stream()
                .map(each -> each.sample(chosen))
                .filter(sample -> sample.tail() < Sample.size(sample.value()))
                .count()
            > all.size() / 2;
    return sums.polynomial || level ? new ByLength(sums, traces, lower, stride, atZero) : this;
  }

  private static boolean sunkEverywhere(List<LengthTruncations> all, int order) {
    return all.stream().allMatch(each -> each.sunk(order, CLEAR));
  }

  /**
   * Longer cycles add rounding as well as truth, so each zero is taken at the last length that
   * still tells.
   */
  @Override
  public Zero polish(Zero zero) {
    LengthTruncations orders = orders(zero.u());
    int best = traces;
    while (best > 1 && orders.sunk(best, TELLING)) {
      best--;
    }
    best = Math.min(best, order + 2 * stride);
    Sample sample = orders.sample(best);

    for (int step = 0; step < 4 && best != order; step++) {
      orders = orders(sample.u().subtract(sample.correction()));
      sample = orders.sample(best);
    }
    Zero polished = sample.zero();
    double error = polished.error();
    // A longer sum's error covers this zero too, and may be the less.
    for (int longer = best + 1; longer <= traces; longer++) {
      Sample other = orders.sample(longer);
      double miss = other.tail() + other.noise() + Sample.size(other.value());
      error = Math.min(error, polished.rounding() + miss / Sample.size(sample.slope()));
    }
    // Only rounding parts the two lengths, so any real move means that Newton's method left for
    // another zero.
    double reach = Math.min(0.1 / longest(), 4 * CLEAR * (zero.rounding() + polished.rounding()));
    double blur =
        8 * ExponentialSums.ROUNDING * Sample.size(sample.slope()) * Sample.size(sample.u());
    boolean same =
        Sample.size(polished.u().subtract(zero.u())) <= reach
            && Sample.size(sample.value()) <= sample.noise() + blur;
    return same ? new Zero(polished.u(), 1, error, polished.rounding()) : zero;
  }

  private LengthTruncations orders(Complex u) {
    return sums.polynomial ? atZero.movedTo(u) : new LengthTruncations(sums, u, traces, stride);
  }
}
