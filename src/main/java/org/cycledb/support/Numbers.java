package org.cycledb.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberOutput;

/** Numbers as text, the same under every locale and every Java. */
public final class Numbers {

  private static final Pattern LONG_NUMBER = Pattern.compile("(?<![\\w.])\\d\\.\\d{14,}e-?\\d+");

  private Numbers() {}

  /** Every digit, so that parsing gives the same double. Whole values have no fraction. */
  public static String format(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    // Unlike Double.toString before Java 19, this always gives the fewest digits.
    return NumberOutput.toString(value, true).replace(".0E", "e").replace('E', 'e');
  }

  /** As {@link #format}, but 100000 is 1e5. */
  public static String brief(double value) {
    return Math.abs(value) >= 1e3 && Double.parseDouble(rounded(value, 3)) == value
        ? rounded(value, 3)
        : format(value);
  }

  /** At most this many significant digits, for people. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return format(value);
    }
    BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -4 && exponent < digits
        ? decimal.toPlainString()
        : decimal.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** Turns the Unicode minus, and the dashes that word processors put for it, into a hyphen. */
  public static String plainMinus(String text) {
    return text.replace('−', '-').replace('–', '-').replace('‐', '-').replace('‑', '-');
  }

  /** The shortest decimal that rounds to a float, so that 0.1f is 0.1. */
  public static double widen(float value) {
    return Double.parseDouble(NumberOutput.toString(value, true));
  }

  /**
   * Text with each number as {@link #format} writes it. Files written on Java 17 may have
   * 1.9999999999999998e23 for 2e23.
   */
  public static String respelled(String text) {
    return LONG_NUMBER
        .matcher(text)
        .replaceAll(number -> format(Double.parseDouble(number.group())));
  }
}
