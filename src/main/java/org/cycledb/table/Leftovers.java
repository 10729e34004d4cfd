package org.cycledb.table;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Marks;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;

/**
 * Keeps the rule of every import: what is in a table is understood, or named in a note, or the
 * cause of a refusal.
 *
 * <p>A reader hands on whatever it does not know. A number or a word must then match its whole
 * cell, and all that is left of the columns, the headers and the cells is told here.
 */
record Leftovers(Shape shape, ColumnMap columns, ColumnSurvey survey, Marks marks) {
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!shape.header().isEmpty()
        && shape.header().stream().allMatch(name -> Role.ofHeader(name).isEmpty())) {
      notes.add(
          Text.quote(String.join(", ", shape.header()))
              + " is taken for the header, and not for a row.");
    }
    List<String> ignored = new ArrayList<>();
    for (int column = 0; column < shape.columns(); column++) {
      String name = shape.name(column);
      if (isIgnored(column)) {
        int first = column;
        while (name.isEmpty() && isIgnored(column + 1) && shape.name(column + 1).isEmpty()) {
          column++;
        }
        ignored.add(name.isEmpty() ? unnamed(first, column) : Text.quote(name));
      } else if (Role.isQualified(name) && !columns.observables().containsKey(name)) {
        notes.add(
            shape.describe(column)
                + " is read as "
                + columns.meaning(column)
                + ", as its cells are written: no unit, factor or sign of its header is applied.");
      }
    }
    if (!ignored.isEmpty()) {
      notes.add(
          "these columns are ignored: "
              + String.join(", ", ignored)
              + ". Map one with `columns`, or keep it with `observables`.");
    }
    marks.note().ifPresent(notes::add);
    survey.words().note().ifPresent(notes::add);
    return notes;
  }

  private boolean isIgnored(int column) {
    return column < shape.columns()
        && columns.meaning(column).isEmpty()
        && !(shape.name(column).isEmpty() && survey.isBlank(column));
  }

  private String unnamed(int first, int last) {
    return first < last
        ? "columns " + (first + 1) + " to " + (last + 1)
        : shape.describe(first)
            + ", which starts "
            + Text.quote(String.join(" ", shape.cells(first).stream().limit(4).toList()));
  }
}
