package org.cycledb.output;

import java.io.Writer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Prints a table for a document, with each value rounded to its error. A table of cycles keeps
 * every digit, so that it imports back.
 */
public abstract class DocumentPrinter extends Printer {
  private List<Column> columns = List.of();
  private ErrorColumns errors = new ErrorColumns(columns);
  private List<Integer> shown = List.of();
  private boolean everyDigit;
  private boolean headed;

  DocumentPrinter(Writer out) {
    super(out);
  }

  /** The lines above the rows, given the headers as markup and which columns hold text. */
  abstract String head(List<String> names, List<Boolean> textual);

  abstract String line(List<String> cells);

  abstract String foot();

  /** Markup that prints this text as it is. */
  abstract String text(String text);

  abstract String word(String symbols);

  /** Markup for a number that is written as 1.5e-3. */
  abstract String number(String digits);

  abstract String quoted(Rounded value);

  @Override
  public final void describe(List<Column> described) {
    columns = described;
    errors = new ErrorColumns(described);
    shown = errors.shown();
    everyDigit =
        described.stream().anyMatch(column -> column.name().matches("symbols|(log_)?stability"));
    headed = false;
  }

  @Override
  public final void row(List<? extends @Nullable Object> cells) {
    headOnce(i -> cells.get(i) instanceof String);
    List<@Nullable Object> rounded = errors.round(cells);
    write(line(shown.stream().map(i -> markup(rounded.get(i), columns.get(i))).toList()));
  }

  @Override
  public final void finish() {
    headOnce(i -> true);
    write(foot());
    super.finish();
  }

  private void headOnce(Function<Integer, Boolean> isText) {
    if (!headed) {
      headed = true;
      List<String> names =
          shown.stream().map(i -> text(Text.printable(columns.get(i).name()))).toList();
      write(head(names, shown.stream().map(isText).toList()));
    }
  }

  private String markup(@Nullable Object cell, Column column) {
    String plain = TablePrinter.text(cell, column);
    if (plain.isEmpty()) {
      return "";
    } else if (cell instanceof Rounded value) {
      return quoted(value);
    } else if (cell instanceof Number) {
      return number(everyDigit ? exact(cell) : plain);
    } else if (column.kind() == Column.Kind.SYMBOLS) {
      return word(Text.printable(exact(cell)));
    }
    return column.name().equals("parts")
        ? Stream.of(plain.split(" ", -1)).map(this::word).collect(Collectors.joining(" "))
        : text(plain);
  }
}
