package org.cycledb.table;

import java.util.Collection;
import java.util.List;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Shape;

/** The cells of one row, as numbers or as a fault that names the cell. */
record TableRow(Shape shape, List<String> cells, boolean decimalComma) {
  static final String NOT_A_NUMBER =
      "is not a finite number. Write it like -1250.5 or 1.2e3, with no thousands separators";

  /** A fault in one cell; the caller adds the file and the line. */
  static final class CellFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    CellFault(String message) {
      super(message);
    }
  }

  String text(int column) {
    return cells.get(column);
  }

  double number(int column) {
    return number(column, cells.get(column));
  }

  private double number(int column, String text) {
    double value = Cells.number(text, decimalComma);
    if (!Double.isFinite(value)) {
      throw fault(column, NOT_A_NUMBER);
    }
    return value;
  }

  double[] numbers(Collection<Integer> columns) {
    double[] values = new double[columns.size()];
    int at = 0;
    for (int column : columns) {
      values[at++] = number(column);
    }
    return values;
  }

  /** The same where a cell may have several components. */
  double[] vector(List<Integer> columns) {
    return columns.stream()
        .flatMapToDouble(
            column ->
                components(cells.get(column), decimalComma).stream()
                    .mapToDouble(text -> number(column, text)))
        .toArray();
  }

  /** Those of a vector in brackets, such as (1,0); otherwise the cell itself. */
  static List<String> components(String cell, boolean decimalComma) {
    if (cell.length() < 5
        || !List.of("()", "[]", "{}")
            .contains("" + cell.charAt(0) + cell.charAt(cell.length() - 1))) {
      return List.of(cell);
    }
    List<String> parts =
        List.of(
            cell.substring(1, cell.length() - 1)
                .strip()
                .split(decimalComma ? "[;,]?\\s++|;" : "\\s*+[;,]\\s*+|\\s++", -1));
    return parts.size() > 1 ? parts : List.of(cell);
  }

  CellFault fault(int column, String problem) {
    String cell = cells.get(column);
    String cause = problem;
    if (cell.isEmpty()) {
      cause =
          "is blank. If it stands for the cell above, write that out; if not, mend or remove the"
              + " row";
    } else if (cell.matches("=.+")) {
      cause =
          "is a formula, and none is evaluated. Save the file in a spreadsheet, which stores its"
              + " value";
    } else if (cell.matches(".*\\\\[a-zA-Z]+.*")) {
      cause = "has a macro that is not understood here. Define it in the file, or write it out";
    }
    return new CellFault(
        shape.describe(column)
            + (cell.isEmpty() ? "" : ": " + Text.quote(cell))
            + " "
            + cause
            + ".");
  }
}
