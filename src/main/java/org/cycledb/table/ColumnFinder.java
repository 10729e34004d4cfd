package org.cycledb.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;

/** Finds the columns that a user refers to, by position or by header. */
record ColumnFinder(Shape shape, String file) {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-|:|\\.\\.)(\\d{1,6})");

  /** The columns of one reference, or of a list of references and ranges. */
  List<Integer> findAll(String text) {
    if (shape.header().contains(text)) {
      return List.of(find(text));
    }
    List<Integer> columns = new ArrayList<>();
    for (String item : text.split("[+,]", -1)) {
      Matcher range = RANGE.matcher(Numbers.plainMinus(item.strip()));
      if (range.matches() && find(range.group(1)) <= find(range.group(2))) {
        IntStream.rangeClosed(find(range.group(1)), find(range.group(2))).forEach(columns::add);
      } else {
        columns.add(find(item));
      }
    }
    return columns;
  }

  /**
   * The column with this position, from 1, or this header: as it is written, or else in any case,
   * or else without its unit.
   */
  int find(String reference) {
    String name = reference.strip();
    if (name.matches("\\d{1,6}")) {
      int position = Integer.parseInt(name);
      if (position < 1 || position > shape.columns()) {
        throw InputException.of(
            "%s has no column %s: its columns are 1 to %s.", file, position, shape.columns());
      }
      return position - 1;
    }
    for (Predicate<String> test : spellings(name)) {
      int[] found =
          IntStream.range(0, shape.header().size())
              .filter(column -> test.test(shape.name(column)))
              .toArray();
      if (found.length > 1) {
        throw new InputException(
            file + " has more than one column named " + Text.quote(name) + ". Give its position.");
      }
      if (found.length == 1) {
        return found[0];
      }
    }
    throw InputException.of(
        "%s has no column named %s. %s",
        file,
        Text.quote(name),
        shape.header().isEmpty()
            ? "It has no header, so give positions, from 1."
            : Text.suggest(name, shape.header()));
  }

  /** Whether some column has this header, in any of the spellings that {@link #find} takes. */
  boolean has(String name) {
    return spellings(name).stream().anyMatch(test -> shape.header().stream().anyMatch(test));
  }

  private static List<Predicate<String>> spellings(String name) {
    return List.of(
        name::equals,
        name::equalsIgnoreCase,
        header -> Role.withoutUnit(header).equalsIgnoreCase(name));
  }
}
