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
    double value = Cells.number(cells.get(column), decimalComma);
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

  CellFault fault(int column, String problem) {
    String cell = cells.get(column);
    String cause = problem;
    if (cell.matches("=.+")) {
      cause =
          "is a formula, and none is evaluated. Save the file in a spreadsheet, which stores its"
              + " value";
    } else if (cell.startsWith("a date (")) {
      cause =
          "is what the spreadsheet has made of this cell. Format the column as text, and enter it"
              + " again";
    } else if (cell.matches(".*\\\\[a-zA-Z]+.*")) {
      cause = "has a macro that is not understood here. Define it in the file, or write it out";
    }
    return new CellFault(shape.describe(column) + ": " + Text.quote(cell) + " " + cause + ".");
  }
}
