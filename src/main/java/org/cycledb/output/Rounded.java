package org.cycledb.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.cycledb.support.Numbers;

/** A number as it is quoted: its error to two digits, and itself to the same decimal place. */
record Rounded(String text) {
  /** A double has no more digits than these. */
  private static final int MOST_DIGITS = 17;

  /** With more zeros than this after the point, or before it, a number gets an exponent. */
  private static final int MOST_ZEROS = 6;

  /** For a positive error, which is written after the value if asked. */
  static Rounded of(double value, double error, boolean withError) {
    if (Double.isInfinite(error)) {
      return new Rounded(Numbers.rounded(value, 2) + (withError ? " ± Infinity" : ""));
    }
    BigDecimal bar = new BigDecimal(error).round(new MathContext(2));
    bar = bar.setScale(bar.scale() + 2 - bar.precision());
    BigDecimal digits = new BigDecimal(value, new MathContext(MOST_DIGITS));
    int places =
        value == 0 ? 0 : Math.min(bar.scale(), MOST_DIGITS + digits.scale() - digits.precision());
    return new Rounded(
        spell(digits.setScale(places, RoundingMode.HALF_UP))
            + (withError ? " ± " + spell(bar) : ""));
  }

  private static String spell(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    if (exponent >= -MOST_ZEROS - 1 && number.scale() >= -MOST_ZEROS) {
      return number.toPlainString();
    }
    return number.signum() == 0
        ? "0"
        : number.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  @Override
  public String toString() {
    return text;
  }
}
