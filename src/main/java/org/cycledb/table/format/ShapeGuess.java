package org.cycledb.table.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Headers;
import org.cycledb.table.sheet.Lines;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link Shape} of a delimited table, by reading its first lines with each delimiter.
 */
final class ShapeGuess {
  private static final int SAMPLE_LETTERS = 500_000;

  /** In order of preference, where two read the sample equally well. */
  private static final String DELIMITERS = "\t;, ";

  private ShapeGuess() {}

  private record Line(long number, String text, boolean comment) {}

  private record Row(long number, List<String> cells, long numbers) {
    static Row of(Line line, char delimiter) {
      List<String> cells = Records.split(line.text, delimiter);
      return new Row(line.number, cells, cells.stream().filter(Cells::isNumeric).count());
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    long knownHeaders() {
      return cells.stream()
          .filter(cell -> cell.length() < 100 && Role.ofHeader(cell).isPresent())
          .count();
    }
  }

  /** One delimiter's reading of the sample. */
  private record Reading(char delimiter, List<Row> rows, int width, int firstData, double score) {
    static Reading of(List<Line> lines, char delimiter) {
      List<Row> rows =
          lines.stream()
              .filter(line -> !line.comment)
              .map(line -> Row.of(line, delimiter))
              .filter(row -> row.filled() > 0)
              .toList();
      List<Row> numeric = rows.stream().filter(row -> row.numbers > 0).toList();
      if (numeric.isEmpty()) {
        return new Reading(delimiter, rows, 0, rows.size(), 0);
      }
      int width = (int) commonest(numeric.stream().mapToLong(row -> row.cells.size()));
      List<Row> regular = numeric.stream().filter(row -> row.cells.size() == width).toList();
      long usual = commonest(regular.stream().mapToLong(Row::numbers));
      int first = 0;
      while (rows.get(first).cells.size() != width || rows.get(first).numbers < usual) {
        first++;
      }
      List<String> above = first > 0 ? rows.get(first - 1).cells : List.of();
      boolean headed = above.size() >= width && Records.width(above) <= width;
      double share =
          regular.stream()
              .mapToDouble(row -> (double) row.numbers / row.filled())
              .average()
              .orElse(0);
      double blanks =
          regular.stream()
              .mapToDouble(row -> 1 - (double) row.filled() / width)
              .average()
              .orElse(0);
      return new Reading(
          delimiter,
          rows,
          width,
          first,
          regular.size() + (headed ? 1 : 0) + 0.8 * share - 0.01 * blanks + (width > 1 ? 0.1 : 0));
    }

    /** The greatest of the most frequent values. */
    private static long commonest(LongStream values) {
      Map<Long, Long> counts =
          values.boxed().collect(Collectors.groupingBy(value -> value, Collectors.counting()));
      return Collections.max(
              counts.entrySet(),
              Map.Entry.<Long, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
          .getKey();
    }
  }

  static Shape of(Lines source, String file) throws IOException {
    List<Line> lines = sample(source, file);
    if (lines.stream().allMatch(Line::comment)) {
      throw new InputException(
          file + " is empty: it has no rows. Check that it is the right file.");
    }
    Reading best = Reading.of(lines, DELIMITERS.charAt(0));
    for (int i = 1; i < DELIMITERS.length(); i++) {
      Reading other = Reading.of(lines, DELIMITERS.charAt(i));
      best = other.score > best.score ? other : best;
    }
    if (best.width == 0) {
      throw InputException.of(
          "%s is empty of cycles: no row has a number. Its last line read was %s.",
          file, Text.quote(lines.get(lines.size() - 1).text));
    }
    if (best.width > Records.MOST_COLUMNS) {
      throw Records.tooWide(file, best.rows.get(best.firstData).number);
    }
    return of(best, lines);
  }

  private static Shape of(Reading reading, List<Line> lines) {
    List<Row> above = reading.rows.subList(0, reading.firstData);
    Row data = reading.rows.get(reading.firstData);

    List<List<String>> sample =
        reading.rows.stream()
            .skip(reading.firstData)
            .map(Row::cells)
            .filter(cells -> cells.size() == reading.width)
            .toList();
    Row header = header(reading, lines, sample);
    if (header != null) {
      int named = Records.width(header.cells);
      int width = named > 0 && reading.width != header.cells.size() ? named : reading.width;
      return new Shape(
          reading.delimiter, header.cells, width, header.number + 1, header.number, sample);
    }
    // With no header, a line that is half numbers is a faulty row, not a title.
    Row first =
        above.stream()
            .filter(
                row ->
                    row.numbers > 0
                        && (row.cells.size() == reading.width
                            ? reading.delimiter != ' ' || 2 * row.numbers >= row.filled()
                            : 2 * row.numbers > row.filled()))
            .findFirst()
            .orElse(data);
    // This is how pandas heads columns that have no names.
    List<String> counted = first.cells.stream().dropWhile(String::isEmpty).toList();
    if (counted.size() > 1
        && IntStream.range(0, counted.size())
            .allMatch(i -> counted.get(i).equals(Integer.toString(i)))
        && sample.stream().flatMap(List::stream).anyMatch(cell -> cell.contains("."))) {
      return new Shape(
          reading.delimiter,
          List.of(),
          reading.width,
          first.number + 1,
          0,
          sample.subList(first.equals(data) ? 1 : 0, sample.size()));
    }
    Row names = commentedHeader(reading, lines, sample, first);
    return new Shape(
        reading.delimiter, names.cells, reading.width, first.number, names.number, sample);
  }

  /**
   * A title may have as many words as there are columns, so take the row with the most known names.
   */
  private static @Nullable Row header(
      Reading reading, List<Line> lines, List<List<String>> sample) {
    Row data = reading.rows.get(reading.firstData);
    Map<Long, String> texts = lines.stream().collect(Collectors.toMap(Line::number, Line::text));
    Row header = null;
    for (Row row : reading.rows.subList(0, reading.firstData)) {
      List<String> fitted =
          Headers.fit(texts.getOrDefault(row.number, ""), reading.delimiter, sample);
      Row names = new Row(row.number, fitted == null ? row.cells : fitted, row.numbers);
      boolean fits =
          fitted != null
              || (reading.delimiter != ' ' && row.filled() > 1 && row.knownHeaders() > 0);
      boolean named =
          names.knownHeaders() > row.numbers
              || (names.knownHeaders() > 0 && 2 * row.numbers < row.filled())
              || (row.numbers == 0 && 2 * row.filled() > data.filled());
      if (fits && named && (header == null || names.knownHeaders() >= header.knownHeaders())) {
        header = names;
      }
    }
    return header;
  }

  /** The last comment above the first row that names the columns; with no cells if none does. */
  private static Row commentedHeader(
      Reading reading, List<Line> lines, List<List<String>> sample, Row first) {
    Row names = new Row(0, List.of(), 0);
    for (Line line : lines) {
      if (!line.comment || line.number >= first.number || line.text.isEmpty()) {
        continue;
      }
      // A comment need not be parted as the rows are.
      for (char delimiter : (DELIMITERS + reading.delimiter).toCharArray()) {
        List<String> fitted = Headers.fit(line.text, delimiter, sample);
        Row row = new Row(line.number, fitted == null ? List.of() : fitted, 0);
        if (row.cells.stream().noneMatch(Cells::isNumeric)
            && 2 * row.knownHeaders() >= Math.min(4, reading.width)
            && (names.number != line.number || row.knownHeaders() >= names.knownHeaders())) {
          names = row;
        }
      }
    }
    return names;
  }

  private static List<Line> sample(Lines source, String file) throws IOException {
    List<Line> lines = new ArrayList<>();
    int rows = 0;
    int letters = 0;
    while (rows < Shape.SAMPLE_LINES && (letters < SAMPLE_LETTERS || rows < 3)) {
      String text = source.next();
      if (text == null) {
        break;
      }
      int comment = Records.commentStart(text);
      if (comment >= 0 && rows == 0) {
        // Only the last few comments above the rows can be the header.
        if (lines.size() == 10) {
          lines.remove(0);
        }
        lines.add(new Line(source.number(), text.substring(comment).strip(), true));
      } else if (comment < 0 && !text.isBlank()) {
        if (text.length() > Records.MOST_COLUMNS
            && DELIMITERS
                .chars()
                .anyMatch(
                    delimiter ->
                        Records.split(text, (char) delimiter).size() > Records.MOST_COLUMNS)) {
          throw Records.tooWide(file, source.number());
        }
        lines.add(new Line(source.number(), text, false));
        rows++;
        letters += text.length();
      }
    }
    return lines;
  }
}
