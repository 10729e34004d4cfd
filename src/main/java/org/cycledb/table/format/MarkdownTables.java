package org.cycledb.table.format;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Tex;

/** Finds the tables whose cells are parted by bars, as Markdown, Org and psql write them. */
final class MarkdownTables {
  private static final Pattern RULE =
      Pattern.compile("(?m)^(?=[^\\n]*?[-=])(?=[^\\n]*?[|+])[-=:|+ \\t]{3,}+$");
  private static final Pattern BAR = Pattern.compile("(?<!\\\\)\\|");

  private static final Pattern ESCAPED = Pattern.compile("\\\\([\\\\|*`\\[\\]<>&~$_#])");

  private MarkdownTables() {}

  static boolean recognises(String start) {
    Matcher rule = RULE.matcher(start);
    while (start.indexOf('|') >= 0 && rule.find()) {
      String above = start.substring(start.lastIndexOf('\n', rule.start() - 2) + 1, rule.start());
      if (above.contains("|") && !above.startsWith("#")) {
        return true;
      }
    }
    return false;
  }

  static List<Grid> read(String document) {
    List<Grid> tables = new ArrayList<>();
    List<Grid.Line> rows = new ArrayList<>();
    boolean ruled = false;
    long number = 0;
    int values = 0;
    for (Iterator<String> lines = Stream.concat(document.lines(), Stream.of("")).iterator();
        lines.hasNext(); ) {
      String line = lines.next().strip();
      number++;
      if (RULE.matcher(line).matches()) {
        ruled = true;
      } else if (line.contains("|")) {
        Trees.requireWithin(
            values += 1 + (int) line.chars().filter(letter -> letter == '|').count(), 0);
        String[] cells = BAR.split(line.replaceAll("^\\||(?<!\\\\)\\|$", ""), -1);
        rows.add(
            new Grid.Line(number, Stream.of(cells).map(MarkdownTables::plain).toList(), false));
      } else {
        // A table that a blank line or a remark has broken goes on with no rule of its own.
        if (!rows.isEmpty() && (ruled || rows.get(0).cells().stream().anyMatch(Cells::isNumeric))) {
          tables.add(Grid.of(rows));
        }
        rows = new ArrayList<>();
        ruled = false;
      }
    }
    return tables;
  }

  private static String plain(String cell) {
    String text =
        cell.strip()
            .replaceAll("<sup>([^<]*)</sup>", "^{$1}")
            .replaceAll("<sub>([^<]*)</sub>", "_{$1}")
            .replaceAll("<br ?/?>", " ")
            .replaceAll("</?(b|i|code)>|(?<!\\\\)`", "")
            .replaceFirst("^(\\*\\*?|__?)(.+?)\\1$", "$2")
            .strip();
    String unescaped = ESCAPED.matcher(text).replaceAll("");
    return unescaped.contains("$") || unescaped.contains("\\")
        ? Tex.plain(text)
        : ESCAPED.matcher(text).replaceAll("$1");
  }
}
