package org.cycledb.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.cycledb.support.Numbers;

/**
 * A number as it is quoted: to the decimal place of its error.
 *
 * @param error positive
 * @param withError whether the error is written after the value
 */
record Rounded(double value, double error, boolean withError) {
  /** A double has no more digits than these. */
  private static final int MOST_DIGITS = 17;

  /** With more zeros than this after the point, or before it, a number gets an exponent. */
  private static final int MOST_ZEROS = 6;

  /** With two digits of the error, as 0.181441 ± 0.000034. */
  @Override
  public String toString() {
    if (Double.isInfinite(error)) {
      return Numbers.rounded(value, 2) + (withError ? " ± Infinity" : "");
    }
    BigDecimal bar = bar(2);
    return (value == 0 ? "0" : spell(digits(bar))) + (withError ? " ± " + spell(bar) : "");
  }

  /** As 0.18144(3) or 1.2(5)e-9. An error that starts with 1 or 2 keeps a second digit. */
  String concise() {
    if (Double.isInfinite(error) || !withError) {
      return toString();
    }
    BigDecimal bar = bar(bar(2).unscaledValue().intValue() < 30 ? 2 : 1);
    BigDecimal digits = digits(bar);
    BigDecimal units = bar.setScale(digits.scale(), RoundingMode.UP);
    int exponent = Math.max(digits.precision(), units.precision()) - digits.scale() - 1;
    boolean plain = exponent >= -MOST_ZEROS && digits.scale() >= 0;
    return digits.movePointLeft(plain ? 0 : exponent).toPlainString()
        + "("
        + units.unscaledValue()
        + ")"
        + (plain ? "" : "e" + exponent);
  }

  private BigDecimal bar(int digits) {
    BigDecimal bar = new BigDecimal(error).round(new MathContext(digits));
    return bar.setScale(bar.scale() + digits - bar.precision());
  }

  private BigDecimal digits(BigDecimal bar) {
    BigDecimal digits = new BigDecimal(value, new MathContext(MOST_DIGITS));
    int most = MOST_DIGITS + digits.scale() - digits.precision();
    return digits.setScale(
        value == 0 ? bar.scale() : Math.min(bar.scale(), most), RoundingMode.HALF_UP);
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
}
