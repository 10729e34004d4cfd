package org.cycledb.output;

import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Prints aligned columns. The first rows set the widths, and the rest stream. */
public final class TablePrinter extends Printer {
  private static final int ROWS_MEASURED = 1000;
  private static final int DIGITS = 10;

  private final List<String[]> waiting = new ArrayList<>();
  private List<Column> columns = List.of();
  private int[] widths = {};
  private boolean[] numeric = {};
  private boolean streaming;

  public TablePrinter(Writer out) {
    super(out);
  }

  @Override
  public void describe(List<Column> described) {
    columns = described;
    widths = new int[columns.size()];
    numeric = new boolean[columns.size()];
    row(columns.stream().map(Column::name).toList());
  }

  @Override
  public void row(List<? extends @Nullable Object> cells) {
    String[] texts = new String[cells.size()];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = text(cells.get(i), columns.get(i));
      numeric[i] |= cells.get(i) instanceof Number || cells.get(i) instanceof Rounded;
      widths[i] = Math.max(widths[i], texts[i].length());
    }
    waiting.add(texts);
    if (streaming || waiting.size() > ROWS_MEASURED) {
      release();
    }
  }

  @Override
  public void finish() {
    release();
    super.finish();
  }

  private void release() {
    for (String[] texts : waiting) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < texts.length; i++) {
        String padding = " ".repeat(widths[i] - texts[i].length());
        line.append(numeric[i] ? padding : "")
            .append(texts[i])
            .append(numeric[i] ? "" : padding)
            .append("  ");
      }
      write(line.toString().stripTrailing());
      write("\n");
    }
    waiting.clear();
    streaming = true;
  }

  static String text(@Nullable Object cell, Column column) {
    if (!missing(cell)
        && cell instanceof Number number
        && (cell instanceof Double || cell instanceof BigDecimal)) {
      double value = number.doubleValue();
      return Numbers.rounded(value, column.kind() == Column.Kind.ERROR ? 2 : DIGITS);
    }
    String text = Text.printable(exact(cell));
    return column.kind() == Column.Kind.SYMBOLS ? Text.abbreviate(text) : text;
  }
}
