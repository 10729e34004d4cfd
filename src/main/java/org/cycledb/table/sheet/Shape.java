package org.cycledb.table.sheet;

import java.util.List;
import org.cycledb.support.Text;

/**
 * How a table is set out, as its first lines show.
 *
 * @param header the names of the columns; empty if there are none
 * @param columns how many cells each row has
 * @param firstLine the line at which the rows start
 * @param headerLine the line of the header; 0 if there is none
 * @param sample the first rows
 */
public record Shape(
    char delimiter,
    List<String> header,
    int columns,
    long firstLine,
    long headerLine,
    List<List<String>> sample) {
  public static final int SAMPLE_LINES = 200;

  /** A column's header; empty if it has none. */
  public String name(int column) {
    return column < header.size() ? header.get(column) : "";
  }

  /** Names a column in a message. */
  public String describe(int column) {
    return "column "
        + (column + 1)
        + (name(column).isEmpty() ? "" : " (" + Text.quote(name(column)) + ")");
  }

  /** A column's cells in the first rows. */
  public List<String> cells(int column) {
    return sample.stream()
        .filter(row -> Records.width(row) > 0)
        .map(row -> Grid.padded(row, columns).get(column))
        .toList();
  }

  /** The same as numbers, with NaN for a cell that holds none. */
  public double[] numbers(int column) {
    return cells(column).stream()
        .mapToDouble(cell -> Cells.number(cell, cell.contains(",")))
        .toArray();
  }

  /** Whether a column counts three or more rows, from 0 or 1. */
  public boolean countsRows(int column) {
    return cells(column).size() > 2 && Headers.counting(cells(column));
  }

  public Shape withHeader(List<String> names) {
    return new Shape(delimiter, names, columns, firstLine, headerLine, sample);
  }
}
