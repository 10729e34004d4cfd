package org.cycledb.io;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;

/** Checks the values that users give. */
public final class Arguments {
  private static final int MOST_THREADS = 4096;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,4})?");

  private Arguments() {}

  /** Reads a finite decimal number; {@code what} names it in the error. */
  public static BigDecimal decimal(String text, String what) {
    String plain = Numbers.plainMinus(text.strip());
    if (!DECIMAL.matcher(plain).matches() || Double.isInfinite(Double.parseDouble(plain))) {
      throw InputException.of(
          "%s is %s, which is not a finite number. Write it like 0.5 or 1e5.",
          what, Text.quote(text));
    }
    return new BigDecimal(plain);
  }

  /** Returns the number of threads; an {@link InputException} if it is out of range. */
  public static int threads(int count) {
    if (count < 1 || count > MOST_THREADS) {
      throw new InputException(
          "`threads` is " + count + ", but must be from 1 to " + MOST_THREADS + ".");
    }
    return count;
  }
}
