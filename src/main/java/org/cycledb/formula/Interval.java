package org.cycledb.formula;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.support.Numbers;

/**
 * A closed range of numbers, whose ends may be infinite. Rounding is not directed, so users of a
 * bound leave some slack.
 */
public record Interval(double low, double high) {
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The least interval that holds both numbers; everything if one is NaN. */
  public static Interval of(double first, double second) {
    return Double.isNaN(first) || Double.isNaN(second)
        ? ALL
        : new Interval(Math.min(first, second), Math.max(first, second));
  }

  @Override
  public String toString() {
    return "[" + Numbers.rounded(low, 8) + ", " + Numbers.rounded(high, 8) + "]";
  }

  public double width() {
    return high - low;
  }

  public double middle() {
    return low + (high - low) / 2;
  }

  public boolean contains(double x) {
    return low <= x && x <= high;
  }

  /** The nearest point in it. */
  public double clamp(double x) {
    return Math.max(low, Math.min(high, x));
  }

  /** The least interval that holds both. */
  public Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** What they share; its width is negative if they are apart. */
  public Interval intersect(Interval other) {
    return new Interval(Math.max(low, other.low), Math.min(high, other.high));
  }

  /** With each end moved out by this much. */
  public Interval widen(double margin) {
    return new Interval(low - margin, high + margin);
  }

  /** All sums of a point of each. */
  public Interval plus(Interval other) {
    return of(low + other.low, high + other.high);
  }

  /** All differences of a point of each. */
  public Interval minus(Interval other) {
    return of(low - other.high, high - other.low);
  }

  /** The image under a function that is monotone here. */
  public Interval map(DoubleUnaryOperator monotone) {
    return of(monotone.applyAsDouble(low), monotone.applyAsDouble(high));
  }

  /** The image under a function that is monotone in each argument. */
  public Interval corners(Interval other, DoubleBinaryOperator function) {
    return other
        .map(y -> function.applyAsDouble(low, y))
        .hull(other.map(y -> function.applyAsDouble(high, y)));
  }

  /** Its two parts on either side of {@link #simplest}. */
  public List<Interval> halves() {
    double cut = simplest();
    return List.of(new Interval(low, cut), new Interval(cut, high));
  }

  public Interval abs() {
    return contains(0) ? new Interval(0, Math.max(-low, high)) : map(Math::abs);
  }

  /**
   * The inner point with the fewest binary digits. Kinks and singular points mostly lie at such
   * numbers, so it is the place to cut.
   */
  public double simplest() {
    if (low < 0 && high > 0) {
      return 0;
    }
    for (double unit = Math.scalb(1.0, Math.getExponent(width()) + 1);
        unit > width() / 8;
        unit /= 2) {
      double candidate = (Math.floor(low / unit) + 1) * unit;
      if (candidate > low && candidate < high) {
        return candidate;
      }
    }
    return middle();
  }

  /** A point that lies a little outside, mirrored in the nearer end. */
  public double reflect(double x) {
    return clamp(2 * clamp(x) - x);
  }
}
