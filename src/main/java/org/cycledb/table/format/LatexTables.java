package org.cycledb.table.format;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Tex;

/** Finds the tables in a LaTeX document, or takes rows that stand alone as one. */
final class LatexTables {
  private static final String NAMES =
      "(tabular[*xy]?|(?:long|super|x)tab(?:ular|le)\\*?|(?:long)?tblr|array|deluxetable\\*?)";
  private static final Pattern BEGIN = Pattern.compile("\\\\begin\\s*\\{" + NAMES + "\\}");
  private static final Pattern END = Pattern.compile("\\\\end\\s*\\{" + NAMES + "\\}");
  private static final Pattern SIGN =
      Pattern.compile(
          "(?m)^[^%#\\n]{0,999}?"
              + BEGIN.pattern()
              + "|^[^,#\\n&]{0,999}+&.{0,999}\\\\\\\\ *+(\\\\hline)? *$|^\\\\documentclass");
  private static final Pattern ROW_END =
      Pattern.compile(
          "\\\\\\\\\\*?(?:\\[[-\\d.]+"
              + " *[a-z]{2}\\])?|\\\\(?:tabularnewline|cr|startdata|enddata)\\b");
  private static final Pattern SPAN =
      Pattern.compile(
          "\\\\multi(column|row)\\s*\\{\\s*(\\d{1,4})\\s*\\}\\s*(?:\\*|\\{(?:[^{}]|\\{[^{}]{0,50}\\}){0,50}\\})");

  private final TexMacros macros = new TexMacros();
  private final String text;
  private int at;
  private int counted;
  private long line = 1;
  private int values;

  private LatexTables(String document) {
    text = macros.learn(document);
  }

  static boolean recognises(String start) {
    return (start.contains("\\\\")
            || start.contains("\\begin")
            || start.contains("\\documentclass"))
        && SIGN.matcher(start).find();
  }

  static List<Grid> read(String document) {
    LatexTables reader =
        new LatexTables(
            document
                .replaceAll("(?<![^\\\\]\\\\)%.*", "")
                .replaceAll(
                    "\\\\tablehead\\s*\\{((?:[^{}]++|\\{(?:[^{}]++|\\{[^{}]*+\\})*+\\})*+)\\}",
                    "$1"));
    List<Grid> tables = new ArrayList<>();
    Matcher begin = BEGIN.matcher(reader.text);
    while (begin.find(reader.at)) {
      reader.at = begin.end();
      if (begin.group(1).matches("tabular[*xy]")) {
        reader.argument();
      }
      tables.add(reader.body(reader.argument(), true));
    }
    return tables.isEmpty() ? List.of(reader.body("", false)) : tables;
  }

  /** The next group in braces, after any option in brackets. */
  private String argument() {
    int start = text.indexOf('{', at);
    at = start < 0 ? text.length() : start;
    for (int depth = 0; at < text.length(); ) {
      char letter = text.charAt(at++);
      depth += letter == '{' ? 1 : letter == '}' ? -1 : 0;
      if (depth == 0) {
        return text.substring(start + 1, at - 1);
      }
    }
    throw new InputException("a table's list of columns is not closed. Check its braces.");
  }

  private Grid body(String columns, boolean closed) {
    List<Grid.Line> rows = new ArrayList<>();
    Row row = new Row(points(columns));
    Matcher rowEnd = ROW_END.matcher(text);
    Matcher begin = BEGIN.matcher(text);
    Matcher end = END.matcher(text);
    int start = at;
    for (int depth = 0; ; ) {
      char letter = at < text.length() ? text.charAt(at) : '\\';
      boolean ends =
          letter == '\\' && (at >= text.length() || end.region(at, text.length()).lookingAt());
      if ((at >= text.length() && closed) || depth > Grid.DEEPEST || depth < 0) {
        throw new InputException(
            "the table near line "
                + lineAt(start)
                + " is not closed, or its braces nest more than the limit of "
                + Grid.DEEPEST
                + " deep. Check them, and its \\end.");
      }
      boolean endsRow =
          letter == '\\'
              && (at >= text.length()
                  || (depth == 0 && (ends || rowEnd.region(at, text.length()).lookingAt())));
      if (endsRow || (depth == 0 && letter == '&')) {
        row.add(
            text.substring(start, Math.min(at, text.length())),
            lineAt(Math.min(at, text.length())));
        if (endsRow) {
          rows.add(row.finish());
        }
        if (ends) {
          at = Math.min(at, text.length());
          return Grid.of(rows);
        }
        at = endsRow ? rowEnd.end() : at + 1;
        start = at;
      } else {
        depth +=
            letter == '{' || (letter == '\\' && begin.region(at, text.length()).lookingAt())
                ? 1
                : letter == '}' || ends ? -1 : 0;
        at += letter == '\\' ? 2 : 1;
      }
    }
  }

  /** The columns that a decimal point joins to the one before, as in r@{.}l. */
  private static BitSet points(String columns) {
    String spec =
        Pattern.compile("\\*\\s*\\{(\\d{1,2})\\}\\s*\\{((?:[^{}]|\\{[^{}]{0,50}\\}){0,50})\\}")
            .matcher(columns.substring(0, Math.min(columns.length(), 2000)))
            .replaceAll(
                repeat ->
                    Matcher.quoteReplacement(
                        repeat.group(2).repeat(Integer.parseInt(repeat.group(1)))));
    spec = spec.replaceAll("@\\{\\$?[.,]\\$?\\}", "\0");
    if (spec.matches("(?s).*@\\{[^}]*(times|cdot|10|[eE]\\}).*")) {
      throw InputException.of(
          "the columns %s part each number from its exponent. Write each number in one cell.",
          Text.quote(columns));
    }
    spec =
        spec.replaceAll("\\{(?:[^{}]|\\{[^{}]{0,50}\\}){0,80}\\}|\\[[^\\]]*\\]", "")
            .replaceAll("[^A-Za-z\0]", "");
    BitSet points = new BitSet();
    for (int i = spec.indexOf('\0'); i >= 0; i = spec.indexOf('\0', i + 1)) {
      points.set(i - points.cardinality());
    }
    return points;
  }

  private long lineAt(int place) {
    for (; counted < place; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    return line;
  }

  /** Gathers the cells of each row in turn. */
  private final class Row {
    private final BitSet points;
    private final Map<Integer, Deque<String>> carried = new HashMap<>();
    private List<String> cells = new ArrayList<>();
    private int column;
    private long number;
    private boolean spans;

    Row(BitSet points) {
      this.points = points;
    }

    void add(String source, long lineNumber) {
      Matcher span = SPAN.matcher(macros.expand(source));
      int width = 1;
      int height = 1;
      while (span.find()) {
        width = span.group(1).equals("column") ? Integer.parseInt(span.group(2)) : width;
        height = span.group(1).equals("row") ? Integer.parseInt(span.group(2)) : height;
      }
      Trees.requireWithin(values += width + height - 1, 0);
      String cell =
          Tex.plain(
              END.matcher(span.replaceAll(""))
                  .replaceAll("")
                  .replaceAll(BEGIN.pattern() + "(\\[.\\])?\\{(@\\{\\}|[^{}]){0,20}\\}", ""));
      String above = carried.getOrDefault(column, new ArrayDeque<>()).poll();
      cell = cell.isEmpty() && above != null ? above : cell;
      if (height > 1) {
        carried.put(column, new ArrayDeque<>(Collections.nCopies(height - 1, cell)));
      }
      number = column == 0 ? lineNumber : number;
      for (int i = 0; i < width; i++, column++) {
        if (!points.get(column) || cells.isEmpty()) {
          spans |= i > 0 && Cells.isNumeric(cell);
          cells.add(cell);
        } else if (i == 0 && !cell.isEmpty()) {
          cells.add(cells.remove(cells.size() - 1) + "." + cell);
        }
      }
    }

    Grid.Line finish() {
      Grid.Line finished = new Grid.Line(number, cells, spans);
      cells = new ArrayList<>();
      column = 0;
      spans = false;
      return finished;
    }
  }
}
