package org.cycledb.expansion;

/**
 * The moments of one quantity A and the time T, summed over pseudo-cycles with their weights w.
 *
 * @param time ΣwT
 * @param timeSquared ΣwT²
 * @param amount ΣwA
 * @param amountSquared ΣwA²
 * @param cross ΣwAT
 */
public record Moments(
    double time, double timeSquared, double amount, double amountSquared, double cross) {
  /** Those of the quantity at this position in a {@link Jet}. */
  public static Moments of(double[] jet, int quantity) {
    int at = Jet.offset(quantity);
    return new Moments(jet[Jet.TIME], jet[Jet.TIME_SQUARED], jet[at], jet[at + 1], jet[at + 2]);
  }

  /**
   * From F(s(β), β) = 0: the mean is s′ = ΣwA / ΣwT, and the diffusion is s″/2 = Σw(A − s′T)² /
   * 2ΣwT.
   */
  public Average average() {
    double period = time == 0 ? Double.NaN : time;
    // What is left of terms that cancel by symmetry is rounding, not drift.
    boolean cancels = Math.abs(amount) < 1e-13 * Math.sqrt(Math.abs(amountSquared));
    double mean = (cancels ? 0 : amount) / period;
    double square = amountSquared - 2 * mean * cross + mean * mean * timeSquared;
    return new Average(mean + 0.0, square / period / 2 + 0.0);
  }
}
