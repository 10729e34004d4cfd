package org.cycledb.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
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

  private static final Pattern NOT_CALCULATED =
      Pattern.compile("fullCalcOnLoad=.(1|true)|calc(Completed|OnSave)=.(0|false)");

  /**
   * Whether the values beside its formulas are only placeholders, as the 0 that XlsxWriter saves.
   */
  private final boolean stale;

  private Workbooks(byte[] workbook) {
    stale = NOT_CALCULATED.matcher(new String(workbook, UTF_8)).find();
  }

  /** The library fails on a date that is written in full, so each is given the type of an error. */
  private static InputStream repacked(Map<String, byte[]> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(0);
      for (Map.Entry<String, byte[]> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(
            new String(part.getValue(), StandardCharsets.ISO_8859_1)
                .replace(" t=\"d\"", " t=\"e\"")
                .getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }

  static List<Grid> read(Path path) throws IOException {
    Map<String, byte[]> parts = Zips.contents(path);
    Workbooks reader = new Workbooks(parts.getOrDefault("xl/workbook.xml", new byte[0]));
    try (ReadableWorkbook book =
        new ReadableWorkbook(repacked(parts), new ReadingOptions(true, true))) {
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
      List<String> cells = row.stream().map(this::text).toList();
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

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    String stored = Objects.toString(cell.getRawValue(), "");
    if (cell.getFormula() != null
        && (stale || (stored.isEmpty() && !(cell.getValue() instanceof String)))) {
      return Cells.unread(
          "is the formula "
              + Text.quote(cell.getFormula())
              + ", whose value was not worked out, and none is evaluated here. Open the file in a"
              + " spreadsheet, and save it again.");
    } else if (cell.getType() == CellType.ERROR) {
      return Cells.unread(
          "is " + Text.quote(stored) + ", which is an error or a date. Enter it again.");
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
        return Cells.unread(
            "is a date ("
                + digits
                + "), which the spreadsheet may have made of it. Format the column as text, and"
                + " enter it again.");
      }
      // The format 000 is how a word is made to show its leading zeros.
      return format.matches("0+") && digits.matches("\\d+")
          ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
          : digits;
    }
  }
}
