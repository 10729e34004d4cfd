package org.cycledb.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import org.cycledb.support.Numbers;
import org.jspecify.annotations.Nullable;

/** What the formats share: the writer, and the spelling of numbers. */
public abstract class Printer implements ResultSink {
  private final Writer out;

  Printer(Writer out) {
    this.out = out;
  }

  public final void write(CharSequence text) {
    try {
      out.append(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void finish() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static boolean missing(@Nullable Object cell) {
    return cell == null || (cell instanceof Double number && number.isNaN());
  }

  /** With every digit; empty for a missing value. */
  static String exact(@Nullable Object cell) {
    if (missing(cell)) {
      return "";
    }
    if (cell instanceof BigDecimal decimal) {
      BigDecimal plain = decimal.stripTrailingZeros();
      return Math.abs(plain.precision() - plain.scale()) < 20
          ? plain.toPlainString()
          : plain.toString();
    }
    return cell instanceof Double number ? Numbers.format(number) : String.valueOf(cell);
  }
}
