package org.cycledb.table.format;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Lists;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;

/** Builds the tree of lists, maps and texts to which every format of arrays is first brought. */
final class Trees {
  private Trees() {}

  /** In the place of an array that cannot be read. That matters only if the table needs it. */
  record Unread(String why, String mend) {
    Unread(String why) {
      this(why, "Save the table as plain numbers and text.");
    }

    static final Unread PICKLED =
        new Unread("holds pickled objects, which are never loaded, as they can run code");

    @Override
    public String toString() {
      return Cells.unread(why + ". " + mend);
    }
  }

  /** What a library said as it failed. */
  static String reason(Throwable fault) {
    return Text.quote(
        Objects.requireNonNullElse(
            ExceptionUtils.getRootCause(fault).getMessage(),
            "it ends early, or its parts do not fit"));
  }

  /** One value, or the lines of a file that has a row on each. */
  static Object ofRoots(List<Object> roots) {
    boolean row =
        roots.size() == 1
            && roots.get(0) instanceof Map<?, ?> map
            && map.values().stream().allMatch(String.class::isInstance);
    return roots.size() == 1 && !row ? roots.get(0) : roots;
  }

  static void requireWithin(int values, int depth) {
    if (values > Grid.MOST_VALUES || depth > Grid.DEEPEST) {
      throw Grid.beyond(
          depth > Grid.DEEPEST
              ? Grid.DEEPEST + " levels of nesting"
              : Grid.MOST_VALUES + " values");
    }
  }

  static void put(Map<String, Object> fields, String name, Object value) {
    if (fields.put(name, value) != null) {
      throw new InputException("it gives " + Text.quote(name) + " twice in one place. Remove one.");
    }
  }

  /** As {@link #array}, for a format in which one item or one row is still a list or a matrix. */
  static Object shaped(int[] dimensions, boolean byColumn, IntFunction<Object> item) {
    Object array = array(dimensions, byColumn, item);
    return dimensions.length > 0 && dimensions.length < 3 && dimensions[0] == 1
        ? List.of(array)
        : array;
  }

  /**
   * An array of up to two dimensions, from its items by their flat index. One row or column is a
   * plain list.
   */
  static Object array(int[] dimensions, boolean byColumn, IntFunction<Object> item) {
    int[] sizes = IntStream.of(dimensions).filter(size -> size != 1).toArray();
    if (sizes.length < 2) {
      return sizes.length == 0 ? item.apply(0) : Lists.view(sizes[0], item);
    }
    int down = byColumn ? 1 : sizes[1];
    int across = byColumn ? sizes[0] : 1;
    IntFunction<Object> row = i -> Lists.view(sizes[1], j -> item.apply(i * down + j * across));
    return sizes.length > 2
        ? "an array of " + sizes.length + " dimensions"
        : Lists.view(sizes[0], row);
  }

  /** A number with all its digits, and with no point if it is whole, since it may be a symbol. */
  static String number(double real, double imaginary) {
    return Numbers.format(real)
        + (imaginary == 0 ? "" : (imaginary < 0 ? "" : "+") + Numbers.format(imaginary) + "i");
  }

  /** A list within a cell is written with spaces, and a pair within that is a complex number. */
  static String cell(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.keySet().toString().matches("(?i)\\[re(al)?, im(ag)?\\]")
          ? "(" + map.values().stream().map(Trees::cell).collect(Collectors.joining(",")) + ")"
          : "{…}";
    }
    Function<Object, String> item =
        each -> each instanceof List ? "(" + cell(each).replace(' ', ',') + ")" : cell(each);
    return value instanceof List<?> list
        ? list.stream().map(item).collect(Collectors.joining(" "))
        : value.toString().strip();
  }
}
