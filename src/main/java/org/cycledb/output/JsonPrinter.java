package org.cycledb.output;

import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Prints an array of objects, one to a line. JSON has no infinity, so that is the string
 * "Infinity".
 */
public final class JsonPrinter extends Printer {
  private final List<String> keys = new ArrayList<>();
  private boolean empty = true;

  public JsonPrinter(Writer out) {
    super(out);
  }

  @Override
  public void describe(List<Column> columns) {
    for (Column column : columns) {
      // A parser would keep only one of two equal keys.
      String key = quote(column.name());
      for (int copy = 2; keys.contains(key); copy++) {
        key = quote(column.name() + "_" + copy);
      }
      keys.add(key);
    }
    write("[");
  }

  @Override
  public void row(List<? extends @Nullable Object> cells) {
    StringJoiner object = new StringJoiner(", ", empty ? "\n  {" : ",\n  {", "}");
    for (int i = 0; i < cells.size(); i++) {
      Object cell = cells.get(i);
      boolean text =
          cell instanceof String
              || (cell instanceof Number number
                  && !(cell instanceof BigDecimal)
                  && !Double.isFinite(number.doubleValue()));
      object.add(
          keys.get(i) + ": " + (missing(cell) ? "null" : text ? quote(exact(cell)) : exact(cell)));
    }
    write(object.toString());
    empty = false;
  }

  @Override
  public void finish() {
    write(empty ? "]\n" : "\n]\n");
    super.finish();
  }

  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter < ' ') {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) letter));
      } else {
        quoted.append(letter == '"' || letter == '\\' ? "\\" : "").append(letter);
      }
    }
    return quoted.append('"').toString();
  }
}
