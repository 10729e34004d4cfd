package org.cycledb.cycle;

import java.util.Collection;
import org.cycledb.output.Row;
import org.cycledb.support.Numbers;

/**
 * A cutoff on stability, on period, or on both. Bounds are inclusive, the stability to 1e-12
 * relative, so that 243 admits 3⁵.
 *
 * @param maxStability the greatest |Λ|, or positive infinity
 * @param maxPeriod the greatest number of symbols, or {@link #ANY_PERIOD}
 */
public record Bounds(double maxStability, int maxPeriod) {
  /** The period bound that bounds nothing. */
  public static final int ANY_PERIOD = Integer.MAX_VALUE;

  /** Admits every cycle. A selection may be unbounded, but a harvest or an expansion may not. */
  public static final Bounds NONE = new Bounds(Double.POSITIVE_INFINITY, ANY_PERIOD);

  /** Refuses a bound below 1. */
  public Bounds {
    if (!(maxStability >= 1)) {
      throw InputException.of(
          "the stability bound is %s, but must be at least 1. Try `maxStability` 1e5.",
          Numbers.format(maxStability));
    }
    if (maxPeriod < 1) {
      throw new InputException(
          "the period bound is " + maxPeriod + ", but must be at least 1. Try `maxPeriod` 10.");
    }
  }

  /** Cycles of any period with |Λ| up to this. */
  public static Bounds ofStability(double maxStability) {
    return new Bounds(maxStability, ANY_PERIOD);
  }

  /** Cycles of any stability with up to this many symbols. */
  public static Bounds ofPeriod(int maxPeriod) {
    return new Bounds(Double.POSITIVE_INFINITY, maxPeriod);
  }

  /** The least bounds that contain each of these. */
  public static Bounds enclosing(Collection<Bounds> all) {
    double stability = 1;
    int period = 1;
    for (Bounds bounds : all) {
      stability = Math.max(stability, bounds.maxStability);
      period = Math.max(period, bounds.maxPeriod);
    }
    return new Bounds(stability, period);
  }

  /** Whether the stability is bounded. */
  public boolean limitsStability() {
    return Double.isFinite(maxStability);
  }

  /** Whether the period is bounded. */
  public boolean limitsPeriod() {
    return maxPeriod != ANY_PERIOD;
  }

  /**
   * Throws an {@link InputException} if the period is bounded but a cycle has none, which 0 means.
   */
  public void requireApplicable(int period) {
    if (period == 0 && limitsPeriod()) {
      throw new InputException(
          "`maxPeriod` cannot apply, because some cycles have no period. Use `maxStability`"
              + " alone.");
    }
  }

  /** The greatest ln|Λ| admitted, with the tolerance. */
  public double logLimit() {
    return Math.log(maxStability) + 1e-12;
  }

  /** Whether a cycle or pseudo-cycle with this period and ln|Λ| lies within the bounds. */
  public boolean admits(int period, double logStability) {
    return period <= maxPeriod && logStability <= logLimit();
  }

  /** Whether these bounds admit everything that the others do. */
  public boolean contains(Bounds other) {
    return maxStability >= other.maxStability && maxPeriod >= other.maxPeriod;
  }

  /** The bounds under which both hold. */
  public Bounds intersect(Bounds other) {
    return new Bounds(
        Math.min(maxStability, other.maxStability), Math.min(maxPeriod, other.maxPeriod));
  }

  /** Throws an {@link InputException} if neither quantity is bounded. */
  public void requireBounded() {
    if (!limitsStability() && !limitsPeriod()) {
      throw new InputException(
          "no bound is given. Add `maxStability` L, `maxPeriod` N or both, such as"
              + " `maxStability` 1e5.");
    }
  }

  /** As command-line options. */
  @Override
  public String toString() {
    String stability = limitsStability() ? "--max-stability " + Numbers.brief(maxStability) : "";
    return (stability + (limitsPeriod() ? " --max-period " + maxPeriod : "")).strip();
  }

  /** In the words of a message, such as "|Λ| ≤ 1e5". */
  public String describe() {
    String stability = "|Λ| ≤ " + Numbers.brief(maxStability);
    String period = "period ≤ " + maxPeriod;
    if (limitsStability() && limitsPeriod()) {
      return "(" + stability + " and " + period + ")";
    }
    return limitsStability() ? stability : period;
  }

  /** The columns {@code max_stability} and {@code max_period}. */
  public Row row() {
    return new Row()
        .set("max_stability", limitsStability() ? maxStability : null)
        .set("max_period", limitsPeriod() ? maxPeriod : null);
  }
}
