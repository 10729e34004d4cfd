package org.cycledb.table.sheet;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cycledb.cycle.InputException;

/**
 * Splits the lines of a table into cells, with Commons CSV. Comments and runs of spaces are dealt
 * with on the way in.
 */
public final class Records {
  public static final int LONGEST_LINE = 1_000_000;
  public static final int MOST_COLUMNS = 10_000;

  /** A spreadsheet's #N/A in the first column starts a faulty row, not a comment. */
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(?:#(?!N/A|[A-Z/0]+[!?])|%|!|//)[#%!/]*|\"#(?=[^\"]*\"[,;\\s]*$)");

  private static final Pattern RULE = Pattern.compile("(?=.*?[-=_─*]{3})[-=_─*+|:,;\\s]++");
  private static final Pattern EXPORT_COMMENT = Pattern.compile("# \\w+:");

  /** A word in brackets, whose symbols may be parted as the cells are. */
  private static final Pattern BRACKETED =
      Pattern.compile("(?<![^,\\s])[\\[({][-+\\w', ]{1,500}+[\\])}](?![^,\\s])");

  private Records() {}

  /** Where the text of a comment line starts; −1 if the line is no comment. */
  public static int commentStart(String line) {
    if (line.isEmpty() || Character.isLetterOrDigit(line.charAt(0))) {
      return -1;
    }
    Matcher comment = COMMENT.matcher(line);
    return comment.lookingAt() ? comment.end() : RULE.matcher(line).matches() ? line.length() : -1;
  }

  /** The cells of one line; none if its quotes are faulty. */
  public static List<String> split(String line, char delimiter) {
    try (CSVParser parser =
        format(delimiter).parse(new StringReader(prepare(line, delimiter, comment -> {})))) {
      return parser.stream().findFirst().map(Records::cells).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Visits each row that is not blank, from a line on, with the number of its first line. */
  public static void forEach(
      Lines lines,
      String file,
      Shape shape,
      SkippedLines skipped,
      ObjLongConsumer<List<String>> action)
      throws IOException {
    Feed feed = new Feed(lines, file, shape, skipped);
    try (CSVParser parser = format(shape.delimiter()).parse(feed)) {
      for (CSVRecord record : parser) {
        long line = feed.rowStart;
        feed.rowStart = parser.getCurrentLineNumber() + 1;
        feed.rowLength = 0;
        if (record.size() > MOST_COLUMNS) {
          throw tooWide(file, line);
        }
        List<String> cells = cells(record);
        if (width(cells) > 0) {
          action.accept(cells, line);
        }
      }
    } catch (UncheckedIOException e) {
      throw feed.unclosedQuote();
    }
  }

  public static InputException tooWide(String file, long line) {
    return InputException.of(
        "%s, line %s: there are more than the limit of %s columns. A table has one cycle to a"
            + " line.",
        file, line, MOST_COLUMNS);
  }

  /** The number of cells, without the blank ones at the end. */
  public static int width(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != ' ' && delimiter != '\t')
        .get();
  }

  private static List<String> cells(CSVRecord record) {
    String[] cells = new String[record.size()];
    for (int i = 0; i < cells.length; i++) {
      String cell = record.get(i).replace('\u00A0', ' ').strip();
      // ="0011" and '0011 are how spreadsheets are made to keep leading zeros.
      if (cell.length() > 2
          && cell.startsWith("=\"")
          && cell.indexOf('"', 2) == cell.length() - 1) {
        cell = cell.substring(2, cell.length() - 1);
      } else if (cell.startsWith("'") && cell.matches("'[-+0-9]+")) {
        cell = cell.substring(1);
      }
      cells[i] = cell;
    }
    return Arrays.asList(cells);
  }

  /**
   * For a table set out with spaces: makes each run of them one, and cuts off a comment at the end.
   */
  private static String prepare(String written, char delimiter, Consumer<String> comments) {
    boolean bracketed =
        (delimiter == ',' || delimiter == ' ')
            && written.indexOf('"') < 0
            && (written.indexOf('[') >= 0
                || written.indexOf('(') >= 0
                || written.indexOf('{') >= 0);
    Function<MatchResult, String> quote =
        word ->
            delimiter == ' '
                    || (written.substring(0, word.start()).matches("(.*,)?\\s*")
                        && written.substring(word.end()).matches("\\s*(,.*)?"))
                ? "\"$0\""
                : "$0";
    String line = bracketed ? BRACKETED.matcher(written).replaceAll(quote) : written;
    if (delimiter != ' ') {
      return line;
    }
    StringBuilder plain = new StringBuilder(line.length());
    boolean quoted = false;
    boolean gap = false;
    for (int i = 0; i < line.length(); i++) {
      char letter = line.charAt(i);
      if (!quoted && (letter <= ' ' || letter == '\u00A0')) {
        gap = !plain.isEmpty();
      } else if (gap && letter == '#') {
        comments.accept(line.substring(i));
        break;
      } else {
        quoted ^= letter == '"';
        plain.append(gap ? " " : "").append(letter);
        gap = false;
      }
    }
    return plain.toString();
  }

  /**
   * Hands the parser one line at a time. A skipped line goes as an empty one, which keeps the
   * numbering.
   */
  private static final class Feed extends Reader {
    private final Lines lines;
    private final String file;
    private final Shape shape;
    private final SkippedLines skipped;
    private final boolean export;
    private String pending = "";
    private int position;
    private long rowStart = 1;
    private long rowLength;

    Feed(Lines lines, String file, Shape shape, SkippedLines skipped) {
      this.lines = lines;
      this.file = file;
      this.shape = shape;
      this.skipped = skipped;
      // The symbols of what was an export may start as a comment does.
      export = shape.header().contains("multiplier_phases");
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      if (position == pending.length()) {
        String line = lines.next();
        if (line == null) {
          return -1;
        }
        boolean skips =
            lines.number() < shape.firstLine()
                || (export ? EXPORT_COMMENT.matcher(line).lookingAt() : commentStart(line) >= 0);
        if (skips && !line.isBlank() && lines.number() != shape.headerLine()) {
          skipped.add(lines.number(), line);
        }
        Consumer<String> comments = comment -> skipped.add(lines.number(), comment);
        pending = (skips ? "" : prepare(line, shape.delimiter(), comments)) + "\n";

        position = 0;
        rowLength += pending.length();
        if (rowLength > 2 * LONGEST_LINE) {
          throw unclosedQuote();
        }
      }
      int count = Math.min(length, pending.length() - position);
      pending.getChars(position, position + count, target, offset);
      position += count;
      return count;
    }

    InputException unclosedQuote() {
      return InputException.of(
          "%s, line %s: a quoted cell is not closed, or has text after its closing quote.",
          file, rowStart);
    }

    @Override
    public void close() {}
  }
}
