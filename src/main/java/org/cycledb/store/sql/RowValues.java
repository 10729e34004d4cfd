package org.cycledb.store.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;

/**
 * Keeps row values, such as {@code (period, symbols)}, from a fault of H2 2.5.252. When it converts
 * a row to another type, it gives every later field the type of the first that it converts, so that
 * '001' becomes 1. It does so for a list after IN, for equalities that it joins into such a list,
 * and wherever it chooses between rows. The first two are rewritten, and the last is refused.
 *
 * @param code the text with its strings and comments blanked out
 */
record RowValues(String text, String code) {
  private static final Pattern BEFORE_ROW =
      Pattern.compile(
          "(?is)(?:^|[^\\w\\s']|\\b(?:WHERE|AND|OR|NOT|ON|WHEN|THEN|ELSE|HAVING|SELECT|QUALIFY|ROW))\\s*$");
  private static final Pattern NO_ROW = Pattern.compile("(?i)\\s*(?:SELECT|WITH|VALUES|TABLE)\\b");
  private static final Pattern EQUALS = Pattern.compile("\\s*(=|<>|!=)\\s*");
  private static final Pattern LIST = Pattern.compile("(?i)\\bIN\\s*\\(\\s*$");
  private static final Pattern CHOICE = Pattern.compile("(?i)\\b(?:THEN|ELSE)\\s*$");
  private static final Pattern CHOOSER =
      Pattern.compile(
          "(?i)(?:\\[|\\b(?:COALESCE|IFNULL|NVL2?|NULLIF|GREATEST|LEAST|CAST|CONVERT|DECODE|CASEWHEN)\\s*\\()$");
  private static final Pattern COMPARED =
      Pattern.compile("(?i)\\s*(?:[=<>!]|(?:NOT|IN|IS|BETWEEN)\\b)");
  private static final Pattern SET_OPERATION =
      Pattern.compile("(?i)\\b(?:UNION|EXCEPT|INTERSECT|MINUS)\\b");

  /** No keyword is looked for further back than this. */
  private static final int CONTEXT = 200;

  /**
   * A row in the text.
   *
   * @param marks the places of its brackets and of the commas between them
   * @param enclosing the place of the bracket round it; −1 if there is none
   */
  private record Found(int start, List<Integer> marks, int enclosing) {
    int end() {
      return marks.get(marks.size() - 1) + 1;
    }
  }

  /** The text, in a form that H2 answers rightly. */
  String safe() {
    StringBuilder safe = new StringBuilder();
    List<Found> rows = find();
    int copied = 0;
    for (int i = 0; i < rows.size(); i++) {
      Found row = rows.get(i);
      Found next = i + 1 < rows.size() ? rows.get(i + 1) : row;
      if (row.start < copied) {
        continue;
      }
      Matcher equals = EQUALS.matcher(code).region(row.end(), Math.max(row.end(), next.start));
      if (equals.matches() && row.marks.size() == next.marks.size()) {
        safe.append(text, copied, row.start)
            .append(equals.group(1).equals("=") ? "" : " NOT ")
            .append(byField(row, next));
        copied = next.end();
      } else if (follows(LIST, row.start)) {
        safe.append(text, copied, row.start).append("VALUES ");
        copied = row.start;
      } else if (isChosen(row)) {
        throw new InputException(
            "H2 may give the row "
                + Text.quote(text.substring(row.start, row.end()))
                + " the wrong types here. Give each of its fields an expression of its own.");
      }
    }
    return safe.append(text, copied, text.length()).toString();
  }

  private boolean isChosen(Found row) {
    boolean compared =
        COMPARED.matcher(code).region(row.end(), code.length()).lookingAt()
            || before(row.start).matches("(?is).*([=<>]|\\bAND)\\s*");
    boolean selected = before(row.start).matches("(?is).*\\bSELECT\\b((?!\\b(FROM|VALUES)\\b).)*");
    boolean united = selected && SET_OPERATION.matcher(code).find();
    return !compared
        && (united || follows(CHOICE, row.start) || follows(CHOOSER, row.enclosing + 1));
  }

  private String byField(Found left, Found right) {
    StringJoiner all = new StringJoiner(" AND ", " (", ") ");
    for (int i = 1; i < left.marks.size(); i++) {
      all.add(field(left, i) + " = " + field(right, i));
    }
    return all.toString();
  }

  private String field(Found row, int place) {
    return "(" + text.substring(row.marks.get(place - 1) + 1, row.marks.get(place)) + ")";
  }

  private String before(int place) {
    return code.substring(Math.max(0, place - CONTEXT), place);
  }

  private boolean follows(Pattern ending, int place) {
    return ending.matcher(before(place)).find();
  }

  /** The rows, in the order in which they start. */
  private List<Found> find() {
    List<Found> rows = new ArrayList<>();
    Deque<List<Integer>> open = new ArrayDeque<>();
    for (int at = 0; at < code.length(); at++) {
      char letter = code.charAt(at);
      if (letter == '(' || letter == '[') {
        open.push(new ArrayList<>(List.of(at)));
      } else if (",)]".indexOf(letter) >= 0 && !open.isEmpty()) {
        List<Integer> marks = letter == ',' ? open.element() : open.pop();
        marks.add(at);
        int start = marks.get(0);
        if (letter == ')'
            && marks.size() > 2
            && follows(BEFORE_ROW, start)
            && !NO_ROW.matcher(code).region(start + 1, at).lookingAt()) {
          int keyword =
              before(start).length() - before(start).replaceFirst("(?i)\\bROW\\s*$", "").length();
          rows.add(new Found(start - keyword, marks, open.isEmpty() ? -1 : open.element().get(0)));
        }
      }
    }
    rows.sort(Comparator.comparingInt(Found::start));
    return rows;
  }
}
