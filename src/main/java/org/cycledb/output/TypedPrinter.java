package org.cycledb.output;

import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Prints an array of arrays, the first with the columns' names, in the JSON of Python's reader. A
 * double always looks like one, and may be NaN or Infinity.
 */
public final class TypedPrinter extends Printer {
  public TypedPrinter(Writer out) {
    super(out);
  }

  @Override
  public void describe(List<Column> columns) {
    write("[" + array(columns.stream().map(Column::name).toList()));
  }

  @Override
  public void row(List<? extends @Nullable Object> cells) {
    write("," + array(cells));
  }

  private static String array(List<? extends @Nullable Object> cells) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (Object cell : cells) {
      array.add(cell instanceof String text ? JsonPrinter.quote(text) : String.valueOf(cell));
    }
    return array.toString();
  }

  @Override
  public void finish() {
    write("]");
    super.finish();
  }
}
