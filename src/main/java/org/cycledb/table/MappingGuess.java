package org.cycledb.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Headers;
import org.cycledb.table.sheet.Shape;

/**
 * For a table whose columns are not named: shows them, and guesses a mapping for its user to check.
 */
final class MappingGuess {
  private static final int MOST_SHOWN = 12;

  private final int columns;
  private final List<List<String>> rows;
  private final List<Integer> free = new ArrayList<>();
  private final List<String> mapping = new ArrayList<>();

  private MappingGuess(Shape shape) {
    columns = shape.columns();
    rows = shape.sample().stream().filter(row -> row.size() >= columns).toList();
    boolean numbered = rows.size() > 2 && columns > 1 && Headers.numbered(rows);
    IntStream.range(numbered ? 1 : 0, columns).forEach(free::add);
  }

  static String of(Shape shape) {
    MappingGuess guess = new MappingGuess(shape);
    guess.take("symbols", column -> guess.cells(column).anyMatch(MappingGuess::isWord));
    DoublePredicate isCount = value -> value >= 1 && value < 100 && value % 1 == 0;
    guess.take("period", i -> guess.free.size() > 1 && guess.numbers(i).allMatch(isCount));
    guess.takeStability();
    guess.take("duration", column -> guess.numbers(column).allMatch(value -> value > 0));
    return String.format(
        "Its %s columns start %s. The roles stability_index, log_stability, exponent, multipliers"
            + " and complex_multipliers also serve. Check this guess, and pass it: `columns` %s",
        guess.columns, guess.shown(), String.join(",", guess.mapping));
  }

  private String shown() {
    StringJoiner shown = new StringJoiner(", ", "", columns > MOST_SHOWN ? ", …" : "");
    for (int i = 0; i < Math.min(columns, MOST_SHOWN); i++) {
      shown.add((i + 1) + ": " + Text.quote(String.join(" ", cells(i).limit(3).toList())));
    }
    return shown.toString();
  }

  private void take(String role, Predicate<Integer> looksRight) {
    Integer column = free.stream().filter(looksRight).findFirst().orElse(null);
    if (free.remove(column)) {
      mapping.add(role + "=" + (Objects.requireNonNull(column) + 1));
    }
  }

  /** Of all the numbers of a cycle, its stability ranges furthest. */
  private void takeStability() {
    Integer column =
        free.stream()
            .filter(
                i -> numbers(i).filter(value -> Math.abs(value) > 1).count() > 0.8 * rows.size())
            .max(
                Comparator.comparingDouble(
                    i -> numbers(i).map(Math::abs).filter(Double::isFinite).max().orElse(0)))
            .orElse(null);
    if (column == null) {
      mapping.add("stability=N");
      return;
    }
    // Imaginary parts, which are often 0, follow the real ones.
    boolean complex =
        (columns - column) % 2 == 0
            && columns - column > 2
            && numbers(column + 1).filter(value -> value == 0).count() > rows.size() / 2;
    mapping.add(
        complex
            ? "complex_multipliers=" + (column + 1) + "-" + columns
            : "stability=" + (column + 1));
    free.remove(column);
  }

  private static boolean isWord(String cell) {
    return cell.matches("0\\d+") || (!cell.isEmpty() && !Cells.isNumeric(cell));
  }

  private Stream<String> cells(int column) {
    return rows.stream().map(row -> row.get(column));
  }

  private DoubleStream numbers(int column) {
    return cells(column).mapToDouble(cell -> Cells.number(cell, cell.contains(",")));
  }
}
