package org.cycledb.table.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Lists;

/**
 * A table that is held in memory, as one of those in a document or a set of arrays.
 *
 * @param place where it is in its file
 * @param header empty if there is none
 * @param lines for a row's index, its number in messages
 */
public record Grid(
    String place,
    List<String> header,
    List<List<String>> rows,
    IntToLongFunction lines,
    List<String> notes)
    implements Sheet {
  /** The limits on a file that is read whole. With them it fits in a heap of 256 MB. */
  public static final int MOST_BYTES = 32 << 20;

  public static final int MOST_VALUES = 1_000_000;
  public static final int DEEPEST = 32;

  /**
   * A text that stands alone among the rows is a heading only if it cannot be a word of symbols.
   */
  private static final Pattern PHRASE = Pattern.compile("\\p{L}{3}[,.]? | \\p{L}{3}|[:=]");

  /** A row of a document, in which a cell that spans columns is repeated in each. */
  public record Line(long number, List<String> cells, boolean spans) {}

  public static InputException beyond(String limit) {
    return new InputException(
        "it is beyond the limit of "
            + limit
            + " for its format. Save the table alone, or as CSV, which may be of any size.");
  }

  /** Tells a document's rows of headings from its rows of cycles. */
  public static Grid of(List<Line> all) {
    int width = all.stream().mapToInt(line -> line.cells.size()).max().orElse(0);
    if (width > Records.MOST_COLUMNS || (long) width * all.size() > 2L * MOST_VALUES) {
      throw beyond(Records.MOST_COLUMNS + " columns or " + MOST_VALUES + " values");
    }
    List<Line> headings = new ArrayList<>();
    List<Line> body = new ArrayList<>();
    SkippedLines skipped = new SkippedLines();
    for (Line line : all) {
      List<String> filled = line.cells.stream().filter(cell -> !cell.isEmpty()).toList();
      boolean numbers = filled.stream().anyMatch(Marks::holdsNumber);
      boolean banner =
          filled.stream().allMatch(cell -> cell.matches("[.…⋮]+"))
              || (!numbers
                  && width > 1
                  && filled.stream().distinct().count() == 1
                  && (body.isEmpty()
                      ? filled.size() == width || (headings.isEmpty() && isTitle(line))
                      : filled.size() > 1 || PHRASE.matcher(filled.get(0)).find()));
      if (filled.isEmpty()) {
        continue;
      }
      if (banner
          || (!body.isEmpty()
              && headings.stream().anyMatch(heading -> heading.cells.equals(line.cells)))) {
        skipped.add(line.number, filled.stream().distinct().collect(Collectors.joining(" ")));
      } else if (body.isEmpty() && headings.size() < DEEPEST && !numbers) {
        headings.add(line);
      } else if (line.spans && !body.isEmpty()) {
        throw InputException.of(
            "line %s has a cell that spans columns, so its numbers cannot be placed. Give it a cell"
                + " for each.",
            line.number);
      } else {
        body.add(line);
      }
    }
    List<String> header =
        headings.isEmpty()
            ? List.of()
            : IntStream.range(0, width).mapToObj(column -> name(headings, column)).toList();
    return new Grid(
            all.isEmpty() ? "" : "line " + all.get(0).number,
            header,
            body.stream().map(Line::cells).toList(),
            row -> body.get(row).number,
            skipped.describe("these rows of the table are not cycles"))
        .unfolded();
  }

  /** For a line with one text: whether that is a phrase in its first cell that names no column. */
  private static boolean isTitle(Line line) {
    return line.cells.get(0).contains(" ") && Role.ofHeader(line.cells.get(0)).isEmpty();
  }

  /**
   * All of a column's headings together. If only the lowest or the highest is a usual one, the rest
   * follow it in brackets.
   */
  private static String name(List<Line> headings, int column) {
    List<String> parts =
        headings.stream()
            .filter(line -> column < line.cells.size())
            .map(line -> line.cells.get(column))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .toList();
    String whole = String.join(" ", parts);
    if (parts.size() < 2 || Role.ofHeader(whole).isPresent()) {
      return whole;
    }
    for (String name : List.of(parts.get(parts.size() - 1), parts.get(0))) {
      if (Role.ofHeader(name).isPresent()) {
        String bare = Role.withoutUnit(name);
        String rest =
            name.substring(bare.length())
                + " "
                + String.join(" ", parts.stream().filter(part -> !part.equals(name)).toList());
        return bare + " (" + rest.replaceAll("[()\\[\\]]", "").strip() + ")";
      }
    }
    return whole;
  }

  /** A long table is often set in several blocks side by side, each under the same headings. */
  private Grid unfolded() {
    for (int width = 2; 2 * width <= header.size(); width++) {
      int block = width;
      int blocks = header.size() / block;
      if (header.size() % block == 0
          && header.stream().distinct().count() == block
          && IntStream.range(block, header.size())
              .allMatch(i -> header.get(i).equals(header.get(i - block)))) {
        List<List<String>> stacked = new ArrayList<>();
        for (List<String> row : rows) {
          for (int from = 0; from < header.size(); from += block) {
            stacked.add(
                row.subList(Math.min(row.size(), from), Math.min(row.size(), from + block)));
          }
        }
        List<String> names = header.subList(0, block);
        return new Grid(place, names, stacked, row -> lines.applyAsLong(row / blocks), notes)
            .noting("its " + blocks + " blocks of columns are read as one table.");
      }
    }
    return this;
  }

  public Grid at(String where) {
    return new Grid(where, header, rows, lines, notes);
  }

  /** With blank cells at the end, up to this width. */
  public static List<String> padded(List<String> cells, int width) {
    return cells.size() >= width
        ? cells
        : Lists.view(width, i -> i < cells.size() ? cells.get(i) : "");
  }

  public Grid noting(String note) {
    return new Grid(
        place, header, rows, lines, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  /** This table and then another with the same columns. */
  public Grid followedBy(Grid next) {
    if (!next.header.isEmpty() && !next.header.equals(header)) {
      throw InputException.of(
          "the tables at %s and %s have different headers, so they cannot be joined. Import them"
              + " one by one.",
          place, next.place);
    }
    return new Grid(
        place,
        header,
        Lists.view(
            rows.size() + next.rows.size(),
            row -> row < rows.size() ? rows.get(row) : next.rows.get(row - rows.size())),
        row ->
            row < rows.size() ? lines.applyAsLong(row) : next.lines.applyAsLong(row - rows.size()),
        Stream.concat(notes.stream(), next.notes.stream()).toList());
  }

  @Override
  public Shape shape() {
    return new Shape(
        ' ',
        header,
        header.isEmpty() ? rows.get(0).size() : header.size(),
        0,
        0,
        rows.subList(0, Math.min(rows.size(), Shape.SAMPLE_LINES)));
  }

  @Override
  public void forEach(ObjLongConsumer<List<String>> action) {
    for (int row = 0; row < rows.size(); row++) {
      List<String> cells = rows.get(row);
      if (Records.width(cells) > 0) {
        action.accept(cells, lines.applyAsLong(row));
      }
    }
  }
}
