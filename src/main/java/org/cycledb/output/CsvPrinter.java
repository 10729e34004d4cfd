package org.cycledb.output;

import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Prints CSV. The quoting rule is one line, and a library for it would sit on every command's
 * start-up path.
 */
public final class CsvPrinter extends Printer {
  /** Spreadsheets refuse a longer string inside a formula. */
  private static final int LONGEST_LITERAL = 250;

  private final boolean forSpreadsheet;
  private final StringBuilder line = new StringBuilder();

  public CsvPrinter(Writer out, boolean forSpreadsheet) {
    super(out);
    this.forSpreadsheet = forSpreadsheet;
  }

  @Override
  public void describe(List<Column> columns) {
    if (forSpreadsheet) {
      // Without the mark, Excel reads UTF-8 as its own code page.
      write("\uFEFF");
    }
    print(columns.stream().map(Column::name).toList(), true);
  }

  @Override
  public void row(List<? extends @Nullable Object> cells) {
    print(cells, false);
  }

  private void print(List<? extends @Nullable Object> cells, boolean header) {
    line.setLength(0);
    for (int i = 0; i < cells.size(); i++) {
      Object cell = cells.get(i);
      String text = exact(cell);
      boolean plainName = header && text.matches("[a-z]\\w*");
      if (forSpreadsheet
          && !plainName
          && !text.isEmpty()
          && (cell instanceof String || text.equals("-Infinity"))) {
        text = asFormula(text);
      }
      line.append(i > 0 ? "," : "");
      if (needsQuotes(text) || (text.isEmpty() && cells.size() == 1)) {
        line.append('"').append(text.replace("\"", "\"\"")).append('"');
      } else {
        line.append(text);
      }
    }
    write(line.append(forSpreadsheet ? "\r\n" : "\n"));
  }

  private static boolean needsQuotes(String text) {
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter == ',' || letter == '"' || letter == '\n' || letter == '\r') {
        return true;
      }
    }
    return false;
  }

  /** A formula that is nothing but the text: the one form that spreadsheets show unchanged. */
  private static String asFormula(String text) {
    StringJoiner formula = new StringJoiner("\"&\"", "=\"", "\"");
    for (int start = 0; start < text.length(); start += LONGEST_LITERAL) {
      formula.add(
          Text.printable(text.substring(start, Math.min(text.length(), start + LONGEST_LITERAL)))
              .replace("\"", "\"\""));
    }
    return formula.toString();
  }
}
