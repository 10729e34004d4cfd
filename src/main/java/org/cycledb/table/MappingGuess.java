package org.cycledb.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Headers;
import org.cycledb.table.sheet.Shape;

/**
 * For a table whose columns are not named: shows them, and guesses a mapping for its user to check.
 */
final class MappingGuess {
  private static final int MOST_SHOWN = 12;

  private MappingGuess() {}

  static String of(Shape shape) {
    List<List<String>> rows =
        shape.sample().stream().filter(row -> row.size() >= shape.columns()).toList();
    List<Integer> free = new ArrayList<>(IntStream.range(0, shape.columns()).boxed().toList());
    String shown =
        free.stream()
            .limit(MOST_SHOWN)
            .map(
                column ->
                    (column + 1)
                        + ": "
                        + Text.quote(
                            rows.stream()
                                .limit(3)
                                .map(row -> row.get(column))
                                .collect(Collectors.joining(" "))))
            .collect(Collectors.joining(", "));
    if (rows.size() > 2 && free.size() > 1 && Headers.numbered(rows)) {
      free.remove(0);
    }
    Function<Integer, DoubleStream> numbers =
        column ->
            rows.stream()
                .mapToDouble(row -> Cells.number(row.get(column), row.get(column).contains(",")));
    Map<String, Predicate<Integer>> looks = new LinkedHashMap<>();
    looks.put(
        "symbols",
        column ->
            rows.stream()
                .map(row -> row.get(column))
                .anyMatch(
                    cell -> cell.matches("0\\d+") || (!cell.isEmpty() && !Cells.isNumeric(cell))));
    looks.put(
        "period",
        column ->
            free.size() > 1
                && numbers
                    .apply(column)
                    .allMatch(value -> value >= 1 && value < 100 && value % 1 == 0));
    looks.put(
        "stability",
        column ->
            numbers.apply(column).filter(value -> Math.abs(value) > 1).count() > 0.8 * rows.size());
    looks.put("duration", column -> numbers.apply(column).allMatch(value -> value > 0));
    List<String> mapping = new ArrayList<>();
    looks.forEach(
        (role, test) ->
            free.stream()
                .filter(test)
                // Of all the numbers of a cycle, its stability ranges furthest.
                .min(
                    Comparator.comparingDouble(
                        column ->
                            role.equals("stability")
                                ? -numbers
                                    .apply(column)
                                    .map(Math::abs)
                                    .filter(Double::isFinite)
                                    .max()
                                    .orElse(0)
                                : column))
                .ifPresentOrElse(
                    column -> {
                      // Imaginary parts, which are often 0, follow the real ones.
                      boolean complex =
                          role.equals("stability")
                              && (shape.columns() - column) % 2 == 0
                              && numbers.apply(column + 1).filter(value -> value == 0).count()
                                  > rows.size() / 2
                              && shape.columns() - column > 2;
                      mapping.add(
                          complex
                              ? "complex_multipliers=" + (column + 1) + "-" + shape.columns()
                              : role + "=" + (column + 1));
                      free.remove(column);
                    },
                    () ->
                        mapping.addAll(
                            role.equals("stability") ? List.of("stability=N") : List.of())));
    return "Its "
        + shape.columns()
        + " columns start "
        + shown
        + (shape.columns() > MOST_SHOWN ? ", …" : "")
        + ". The roles stability_index, log_stability, exponent, multipliers and"
        + " complex_multipliers also serve. Check this guess, and pass it: `columns` "
        + String.join(",", mapping);
  }
}
