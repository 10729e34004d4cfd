package org.cycledb.output;

import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Prints a table that fits a terminal, with each value rounded to its error. From one that is too
 * wide it takes the columns that are the same in every row, and prints them once above. If that is
 * not enough, each row becomes lines of name and value.
 */
public final class ScreenPrinter extends Printer {
  private static final int WIDTH = 100;
  private static final int ROWS_HELD = 1000;

  private final List<List<@Nullable Object>> held = new ArrayList<>();
  private List<Column> columns = List.of();

  private ErrorColumns errors = new ErrorColumns(columns);

  public ScreenPrinter(Writer out) {
    super(out);
  }

  @Override
  public void describe(List<Column> described) {
    columns = described;
    errors = new ErrorColumns(described);
  }

  /** A long result goes in pages, each with its own heading. */
  @Override
  public void row(List<? extends @Nullable Object> cells) {
    if (held.size() == ROWS_HELD) {
      page();
      write("\n");
    }
    held.add(errors.round(cells));
  }

  @Override
  public void finish() {
    page();
    super.finish();
  }

  private void page() {
    List<Integer> shown = errors.shown();
    String table = table(shown);
    if (fits(table) || held.isEmpty()) {
      write(fits(table) ? table : "no rows\n");
      held.clear();
      return;
    }
    List<Integer> varying = shown.stream().filter(this::varies).toList();
    lines(held.get(0), shown.stream().filter(i -> !varying.contains(i)).toList());
    table = table(varying);
    if (!varying.isEmpty() && fits(table)) {
      write("\n" + table);
    } else if (!varying.isEmpty()) {
      for (List<@Nullable Object> row : held) {
        write("\n");
        lines(row, varying);
      }
    }
    held.clear();
  }

  private boolean varies(int column) {
    return held.stream().map(row -> text(row, column)).distinct().limit(2).count() > 1;
  }

  private String text(List<? extends @Nullable Object> row, int column) {
    return TablePrinter.text(row.get(column), columns.get(column));
  }

  private static boolean fits(String text) {
    return text.lines().allMatch(line -> line.length() <= WIDTH);
  }

  private String table(List<Integer> chosen) {
    StringWriter text = new StringWriter();
    TablePrinter table = new TablePrinter(text);
    table.describe(chosen.stream().map(columns::get).toList());
    held.forEach(row -> table.row(chosen.stream().<@Nullable Object>map(row::get).toList()));
    table.finish();
    return text.toString();
  }

  /** Empty cells are left out, and a long one goes on in further lines. */
  private void lines(List<? extends @Nullable Object> row, List<Integer> chosen) {
    List<Integer> filled = chosen.stream().filter(i -> !text(row, i).isEmpty()).toList();
    int indent =
        2
            + Math.min(
                WIDTH / 3,
                filled.stream().mapToInt(i -> columns.get(i).name().length()).max().orElse(0));
    for (int i : filled) {
      String name = Text.printable(columns.get(i).name());
      String line = name + " ".repeat(Math.max(2, indent - name.length())) + text(row, i);
      while (line.length() > WIDTH) {
        int end = line.lastIndexOf(' ', WIDTH) > indent + 20 ? line.lastIndexOf(' ', WIDTH) : WIDTH;
        write(line.substring(0, end) + "\n");
        line = " ".repeat(indent) + line.substring(end).stripLeading();
      }
      write(line + "\n");
    }
  }
}
