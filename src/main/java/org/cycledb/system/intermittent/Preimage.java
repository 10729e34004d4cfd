package org.cycledb.system.intermittent;

/**
 * A point u = 2x in (0, 1] that is pulled back through the map, with the logarithm of the slopes
 * that it has met.
 *
 * <p>The point is held as ln u, because for α &lt; 0 it underflows within ten steps. Both
 * logarithms are compensated sums, because for α &gt; 1 a run has thousands of steps.
 */
final class Preimage {
  private static final double LN_2 = Math.log(2);

  private final double alpha;
  private double logPoint;
  private double logPointError;
  private double logSlope;
  private double logSlopeError;
  private double lastDrop;

  /** The point that the {@code +} branch sends to {@code target} in [−1, 1]. */
  Preimage(double alpha, double target) {
    this.alpha = alpha;
    logPoint = Math.log(target + 2);
    lastDrop = Math.log(3);
    stepBack();
  }

  /**
   * Pulls back through u(1 + 2u^α): ln u drops by the d that solves d = ln(1 + 2·exp(α(ln u − d))).
   */
  void stepBack() {
    double drop = lastDrop;
    // The residual is increasing and concave in d, so Newton's method converges from anywhere.
    for (int iteration = 0; iteration < 500; iteration++) {
      double exponent = LN_2 + alpha * (logPoint - drop);
      double image = softplus(exponent);
      double step = (drop - image) / (1 + alpha * Math.exp(exponent - image));
      drop -= step;
      if (!(Math.abs(step) * Math.max(1, alpha) > 1e-9 * Math.abs(drop))) {
        break;
      }
    }
    lastDrop = drop;
    double change = -drop - logPointError;
    double moved = logPoint + change;
    logPointError = (moved - logPoint) - change;
    logPoint = moved;

    double gain = softplus(Math.log(2 * (1 + alpha)) + alpha * logPoint) - logSlopeError;
    double total = logSlope + gain;
    logSlopeError = (total - logSlope) - gain;
    logSlope = total;
  }

  double point() {
    return Math.exp(logPoint);
  }

  double logSlope() {
    return logSlope;
  }

  /** ln(1 + e^x) without overflow. */
  private static double softplus(double x) {
    return x > 0 ? x + Math.log1p(Math.exp(-x)) : Math.log1p(Math.exp(x));
  }
}
