package org.cycledb.system.intermittent;

/**
 * A run of zeros and the {@code +} that ends it, as a function of the point y in [−1, 1] at which
 * it lands. The run that ends in {@code -} is its mirror image.
 *
 * <p>Both functions are monotone in y.
 */
interface Excursion {
  /** The point u at which the run starts. */
  double start(double landing);

  /** The logarithm of the product of the slopes along it. */
  double logSlope(double landing);

  /** Follows the run step by step, in time proportional to its length. */
  record Stepwise(double alpha, int zeros) implements Excursion {
    @Override
    public double start(double landing) {
      return pullBack(landing).point();
    }

    @Override
    public double logSlope(double landing) {
      return pullBack(landing).logSlope();
    }

    Preimage pullBack(double landing) {
      Preimage preimage = new Preimage(alpha, landing);
      for (int i = 0; i < zeros; i++) {
        preimage.stepBack();
      }
      return preimage;
    }
  }
}
