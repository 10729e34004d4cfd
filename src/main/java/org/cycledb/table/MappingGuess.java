package org.cycledb.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;

/**
 * For a table whose columns are not named: shows them, and guesses a mapping for its user to check.
 * It guesses only what the numbers bear out.
 */
final class MappingGuess {
  private static final int MOST_SHOWN = 12;

  private final Shape shape;
  private final List<Integer> free = new ArrayList<>();
  private final List<String> mapping = new ArrayList<>();

  private MappingGuess(Shape shape) {
    this.shape = shape;
    IntStream.range(shape.columns() > 1 && shape.countsRows(0) ? 1 : 0, shape.columns())
        .forEach(free::add);
  }

  static String of(Shape shape) {
    MappingGuess guess = new MappingGuess(shape);
    guess.take("symbols", guess::hasWords);
    List<Integer> counts =
        guess.free.stream()
            .filter(
                i ->
                    guess.numbers(i).allMatch(value -> value >= 1 && value < 100 && value % 1 == 0))
            .toList();
    int stability =
        guess.takeStability(
            counts.size() < guess.free.size() ? counts.stream().limit(1).toList() : List.of());
    if (stability >= 0) {
      guess.take(
          "period",
          i -> counts.contains(i) && guess.mayBe(Role.PERIOD, i) && guess.growsWith(i, stability));
      guess.take(
          "duration",
          i ->
              guess.mayBe(Role.DURATION, i)
                  && guess.numbers(i).allMatch(value -> value > 0)
                  && guess.growsWith(i, stability));
    }
    return String.format(
        "Its %s columns start %s. The roles stability_index, log_stability, exponent, multipliers"
            + " and complex_multipliers also serve. Check this guess, and pass it: `columns` %s",
        shape.columns(), guess.shown(), String.join(",", guess.mapping));
  }

  private String shown() {
    StringJoiner shown = new StringJoiner(", ", "", shape.columns() > MOST_SHOWN ? ", …" : "");
    for (int i = 0; i < Math.min(shape.columns(), MOST_SHOWN); i++) {
      shown.add(
          (i + 1) + ": " + Text.quote(String.join(" ", shape.cells(i).stream().limit(3).toList())));
    }
    return shown.toString();
  }

  private void take(String role, Predicate<Integer> looksRight) {
    Integer column = free.stream().filter(looksRight).findFirst().orElse(null);
    if (free.remove(column)) {
      mapping.add(role + "=" + (Objects.requireNonNull(column) + 1));
    }
  }

  private boolean hasWords(int column) {
    List<String> cells = shape.cells(column);
    return cells.stream()
            .anyMatch(cell -> cell.matches("0\\d+") || (!cell.isEmpty() && !Cells.isNumeric(cell)))
        || (cells.stream().allMatch(cell -> cell.matches("[0-4]+"))
            && cells.stream().anyMatch(cell -> cell.length() > 1));
  }

  /**
   * Of all the numbers of a cycle, its stability ranges furthest, and by a wide margin. Returns its
   * column, or −1.
   */
  private int takeStability(List<Integer> excluded) {
    List<Integer> widest =
        free.stream()
            .filter(i -> !excluded.contains(i))
            .filter(
                i -> Role.ofHeader(shape.name(i)).filter(role -> !role.givesStability()).isEmpty())
            .filter(
                i ->
                    numbers(i).filter(value -> Math.abs(value) > 1).count()
                        > 0.8 * numbers(i).count())
            .sorted(Comparator.comparingDouble(i -> -range(i)))
            .toList();
    if (widest.isEmpty()
        || (widest.size() > 1 && !(range(widest.get(0)) > 1.5 * range(widest.get(1))))) {
      mapping.add("stability=N");
      return -1;
    }
    int column = widest.get(0);
    int after = shape.columns() - column;
    // Imaginary parts, which are often 0, follow the real ones.
    boolean complex =
        after % 2 == 0
            && after > 2
            && numbers(column + 1).filter(value -> value == 0).count()
                > numbers(column).count() / 2;
    mapping.add(
        complex
            ? "complex_multipliers=" + (column + 1) + "-" + shape.columns()
            : "stability=" + (column + 1));
    free.remove(Integer.valueOf(column));
    return column;
  }

  /** A header that is not a usual one for a count or a time most likely names something else. */
  private boolean mayBe(Role role, int column) {
    return shape.name(column).isEmpty()
        || Role.ofHeader(shape.name(column)).equals(Optional.of(role));
  }

  /** The span of the logarithms of the values whose modulus is over 1. */
  private double range(int column) {
    DoubleSummaryStatistics logs =
        logs(column).filter(log -> log > 0 && Double.isFinite(log)).summaryStatistics();
    return logs.getMax() - logs.getMin();
  }

  /** By Kendall's count of the pairs of rows that are in the same order. */
  private boolean growsWith(int column, int stability) {
    double[] times = shape.numbers(column);
    double[] logs = logs(stability).toArray();
    long agreement = 0;
    for (int i = 0; i < times.length; i++) {
      for (int j = 0; j < i; j++) {
        // Cycles of one stability are images of each other, and so of one length.
        agreement +=
            logs[i] == logs[j] && times[i] != times[j]
                ? -times.length
                : (long) Math.signum((times[i] - times[j]) * (logs[i] - logs[j]));
      }
    }
    return agreement > 0.15 * times.length * times.length;
  }

  private DoubleStream logs(int column) {
    return numbers(column).map(value -> Math.log(Math.abs(value)));
  }

  private DoubleStream numbers(int column) {
    return Arrays.stream(shape.numbers(column));
  }
}
