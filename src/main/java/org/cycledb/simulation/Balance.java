package org.cycledb.simulation;

import java.util.function.ToDoubleFunction;
import org.cycledb.output.Uncertain;
import org.hipparchus.util.MathArrays;

/**
 * Weights under which the survivors of an early and of a late step add up to the same.
 *
 * <p>With the weights exp(γT) that holds when γ is the escape rate, and with |Λ|^(1 − d) when d is
 * the dimension. A mean under them grows at its true rate between the two steps, since the start
 * and the end of a trajectory add the same constant to both. Errors are standard errors, from
 * leaving out each group in turn.
 *
 * @param root the unknown in the weights
 */
record Balance(Survivors.Weighted early, Survivors.Weighted late, Uncertain root) {
  private static final int ALL = Survivors.GROUPS;
  private static final int MOST_STEPS = 30;

  /**
   * Solves for the x in the weights exp(base + x·slope), by Newton's method from a guess. It is NaN
   * if that fails.
   */
  static Balance of(
      Survivors before,
      Survivors after,
      ToDoubleFunction<double[]> base,
      ToDoubleFunction<double[]> slope,
      double guess) {
    double root = guess;
    for (int step = 0; ; step++) {
      double x = root;
      ToDoubleFunction<double[]> exponent =
          sums -> base.applyAsDouble(sums) + x * slope.applyAsDouble(sums);
      Balance trial =
          new Balance(before.weighted(exponent), after.weighted(exponent), Uncertain.NONE);
      double[] excess = MathArrays.ebeSubtract(trial.late.logTotals(), trial.early.logTotals());
      double gain = trial.gains(slope)[ALL];
      root -= excess[ALL] / gain;
      if (Math.abs(excess[ALL]) < 1e-5) {
        // Where no trajectory was lost, the next might have been.
        double error = Math.hypot(jackknife(excess).error(), 1.0 / after.size()) / Math.abs(gain);
        return new Balance(trial.early, trial.late, Uncertain.of(root, error));
      }
      if (step == MOST_STEPS || Double.isNaN(root)) {
        return trial;
      }
    }
  }

  private double[] gains(ToDoubleFunction<double[]> quantity) {
    return MathArrays.ebeSubtract(late.means(quantity), early.means(quantity));
  }

  /** By how much a sum grows in a step, if there are this many from the early one to the late. */
  Uncertain perStep(ToDoubleFunction<double[]> sum, long steps) {
    return jackknife(MathArrays.scale(1.0 / (double) steps, gains(sum)));
  }

  /** The same for each unit of time. */
  Uncertain rate(ToDoubleFunction<double[]> sum, ToDoubleFunction<double[]> time) {
    return jackknife(MathArrays.ebeDivide(gains(sum), gains(time)));
  }

  /** Half the rate at which the covariance of two sums grows, once their drifts are taken out. */
  Uncertain diffusion(
      ToDoubleFunction<double[]> first,
      ToDoubleFunction<double[]> second,
      ToDoubleFunction<double[]> time) {
    ToDoubleFunction<double[]> one = driftless(first, time);
    ToDoubleFunction<double[]> other = driftless(second, time);
    double[] growth =
        MathArrays.ebeSubtract(covariances(late, one, other), covariances(early, one, other));
    return jackknife(MathArrays.ebeDivide(growth, MathArrays.scale(2, gains(time))));
  }

  private ToDoubleFunction<double[]> driftless(
      ToDoubleFunction<double[]> sum, ToDoubleFunction<double[]> time) {
    double drift = rate(sum, time).value();
    return sums -> sum.applyAsDouble(sums) - drift * time.applyAsDouble(sums);
  }

  private static double[] covariances(
      Survivors.Weighted sample, ToDoubleFunction<double[]> one, ToDoubleFunction<double[]> other) {
    return MathArrays.ebeSubtract(
        sample.means(sums -> one.applyAsDouble(sums) * other.applyAsDouble(sums)),
        MathArrays.ebeMultiply(sample.means(one), sample.means(other)));
  }

  private static Uncertain jackknife(double[] values) {
    double squares = 0;
    for (int group = 0; group < ALL; group++) {
      squares += Math.pow(values[group] - values[ALL], 2);
    }
    return Uncertain.of(values[ALL], Math.sqrt(squares * (ALL - 1) / ALL));
  }
}
