package org.cycledb.table.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Finds the tables in the sheets of an .xlsx file. A formula gives the value that was stored. */
final class Workbooks {
  /** The formats of dates and times that a workbook need not spell out. */
  private static final String DATE_FORMATS = "1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]";

  private final List<Grid> tables = new ArrayList<>();
  private int values;

  private Workbooks() {}

  static List<Grid> read(Path path) throws IOException {
    Zips.requireSmall(path);
    Workbooks reader = new Workbooks();
    try (ReadableWorkbook book =
        new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true))) {
      for (Sheet sheet : book.getSheets().toList()) {
        try (Stream<Row> rows = sheet.openStream()) {
          reader.sheet("sheet " + Text.quote(sheet.getName()), rows.iterator());
        }
      }
    }
    return reader.tables;
  }

  /** A row of usual headers below rows of numbers starts another table. */
  private void sheet(String name, Iterator<Row> rows) {
    List<Grid.Line> lines = new ArrayList<>();
    boolean numbers = false;
    while (rows.hasNext()) {
      Row row = rows.next();
      Trees.requireWithin(values += row.getCellCount(), 0);
      List<String> cells = row.stream().map(Workbooks::text).toList();
      cells = cells.subList(0, Records.width(cells));
      if (cells.stream().anyMatch(Cells::isNumeric)) {
        numbers = true;
      } else if (numbers
          && cells.stream().anyMatch(Role::namesStability)
          && !lines.stream().limit(Grid.DEEPEST).map(Grid.Line::cells).toList().contains(cells)) {
        add(name, lines);
        lines = new ArrayList<>();
        numbers = false;
      }
      lines.add(new Grid.Line(row.getRowNum(), cells, false));
    }
    add(name, lines);
  }

  private void add(String sheet, List<Grid.Line> lines) {
    int width = lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
    Grid table =
        Grid.of(
            lines.stream()
                .map(line -> new Grid.Line(line.number(), Grid.padded(line.cells(), width), false))
                .toList());
    tables.add(table.at(sheet + ", " + table.place()));
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    String stored = Objects.toString(cell.getRawValue(), "");
    if (cell.getType() == CellType.FORMULA
        && stored.isEmpty()
        && !(cell.getValue() instanceof String)) {
      return "=" + cell.getFormula();
    } else if (cell.getValue() instanceof Boolean truth) {
      return truth.toString();
    } else if (!(cell.getValue() instanceof BigDecimal number)) {
      return (cell.getValue() instanceof String text ? text : stored)
          .replace('\u00A0', ' ')
          .strip();
    } else {
      String format = Objects.toString(cell.getDataFormatString(), "");
      String digits = Trees.number(number.doubleValue(), 0);
      if (String.valueOf(cell.getDataFormatId()).matches(DATE_FORMATS)
          || format
              .replaceAll("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.", "")
              .matches("(?i).*(yy|d[-/. ]|[-/. ]d|mm|h:).*")) {
        // A spreadsheet takes the word 1-2 for a date.
        return "a date (" + digits + ")";
      }
      // The format 000 is how a word is made to show its leading zeros.
      return format.matches("0+") && digits.matches("\\d+")
          ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
          : digits;
    }
  }
}
