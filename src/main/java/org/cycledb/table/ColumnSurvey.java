package org.cycledb.table;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What only the whole of a table can tell: its decimal mark, which columns are blank or fractional,
 * and how its symbols are written.
 */
final class ColumnSurvey {
  private static final Pattern THOUSANDS = Pattern.compile("[-+−]?[1-9]\\d{0,2},\\d{3}");

  private final Shape shape;
  private final String file;
  private final int[] numeric;
  private final int symbols;
  private final int datasetColumn;
  private final BitSet periods = new BitSet();
  private final BitSet filled = new BitSet();
  private final BitSet fractional = new BitSet();
  private @Nullable String firstPoint;
  private @Nullable String firstComma;
  private @Nullable String dataset;
  private boolean commaIsDecimal;
  private final WordCells words = new WordCells();
  private long rows;

  ColumnSurvey(Shape shape, String file, ColumnMap columns, boolean decimalComma) {
    this.shape = shape;
    this.file = file;
    symbols = columns.has(Role.SYMBOLS) ? columns.of(Role.SYMBOLS).get(0) : -1;
    numeric = columns.read();
    IntStream.range(0, shape.columns()).filter(columns::isPeriodHeader).forEach(periods::set);
    int named = shape.header().indexOf("dataset");
    datasetColumn = named >= 0 && columns.meaning(named).isEmpty() ? named : -1;
    commaIsDecimal = decimalComma || shape.delimiter() == ';';
  }

  void add(List<String> cells, long line) {
    rows++;
    for (int column = filled.nextClearBit(0);
        column < shape.columns();
        column = filled.nextClearBit(column + 1)) {
      filled.set(column, !cells.get(column).isEmpty());
    }
    for (int column : numeric) {
      String cell = cells.get(column);
      if (cell.isEmpty()) {
        continue;
      }
      if (column == symbols) {
        words.survey(cell);
      } else {
        addNumber(cell, column, line);
      }
    }
    if (datasetColumn >= 0) {
      if (dataset != null && !dataset.equals(cells.get(datasetColumn))) {
        throw InputException.of(
            "%s, line %s, %s: the table mixes the datasets %s and %s. Import one at a time.",
            file,
            line,
            shape.describe(datasetColumn),
            Text.quote(dataset),
            Text.quote(cells.get(datasetColumn)));
      }
      dataset = cells.get(datasetColumn);
    }
  }

  private void addNumber(String cell, int column, long line) {
    boolean comma = cell.indexOf(',') >= 0;
    if (comma
        ? firstComma == null || !commaIsDecimal
        : firstPoint == null && cell.indexOf('.') >= 0) {
      if (Cells.isNumber(cell)) {
        String place = "line " + line + ", " + shape.describe(column) + ": " + Text.quote(cell);
        if (comma) {
          firstComma = firstComma == null ? place : firstComma;
          commaIsDecimal |= !THOUSANDS.matcher(cell).matches();
        } else {
          firstPoint = place;
        }
      }
    }
    if (periods.get(column) && !fractional.get(column) && Cells.number(cell, comma) % 1 > 0) {
      fractional.set(column);
    }
  }

  /** Whether numbers have a decimal comma; an {@link InputException} if that cannot be told. */
  boolean decimalComma() {
    if (firstComma != null && firstPoint != null) {
      throw InputException.of(
          "%s, %s has a comma, but %s has a point. Use one decimal mark, and no thousands"
              + " separators.",
          file, firstComma, firstPoint);
    }
    if (firstComma != null && !commaIsDecimal) {
      throw InputException.of(
          "%s, %s may have a decimal comma or a thousands separator. Pass `decimalComma`, or remove"
              + " the separators.",
          file, firstComma);
    }
    return firstComma != null;
  }

  boolean isBlank(int column) {
    return !filled.get(column);
  }

  boolean hasFractions(int column) {
    return fractional.get(column);
  }

  WordCells words() {
    return words;
  }

  long rows() {
    return rows;
  }
}
