package org.cycledb.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Words;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;

/**
 * A header's usual meaning is a guess. This holds each one to the rest of the table, and takes it
 * back or refuses the table where they disagree.
 */
final class Guesses {
  private static final Pattern STABLE = Pattern.compile("(?i)s|stable|elliptic");
  private static final Pattern UNSTABLE = Pattern.compile("(?i)u|unstable|(inverse.)?hyperbolic");

  private final Shape shape;
  private final String file;
  private final ColumnMap columns;
  private final List<String> notes = new ArrayList<>();

  /** The columns that say in words whether a cycle is stable. */
  private final List<Integer> labels = new ArrayList<>();

  Guesses(Shape shape, String file, ColumnMap columns, WordCells words) {
    this.shape = shape;
    this.file = file;
    this.columns = columns;
    for (int column = 0; column < shape.columns(); column++) {
      Role role = columns.guess(column).orElse(null);
      if (role != null && Role.isScaled(shape.name(column))) {
        scaled(column, role);
      } else if (role == Role.PERIOD) {
        period(column, words);
      } else if (role == Role.STABILITY) {
        stability(column);
      }
      if (columns.isFree(column) && isLabel(column)) {
        labels.add(column);
      }
    }
    columns.of(Role.STABILITY_INDEX).forEach(this::index);
  }

  List<String> notes() {
    return notes;
  }

  /** Throws if the row's own label says otherwise. */
  void confirm(TableRow row, boolean stable) {
    for (int column : labels) {
      if ((stable ? UNSTABLE : STABLE).matcher(row.text(column)).matches()) {
        throw row.fault(
            column,
            "contradicts the row's stability as it is read. Check what that column holds; to import"
                + " the row as it is, pass `columns` ignore="
                + (column + 1));
      }
    }
  }

  private boolean isLabel(int column) {
    Set<String> kinds = new HashSet<>(shape.cells(column));
    kinds.remove("");
    // One letter alone could as well stand for "symmetric".
    return kinds.stream().allMatch(STABLE.asMatchPredicate().or(UNSTABLE.asMatchPredicate()))
        && String.join("", kinds).length() > 1;
  }

  /** Takes a guess back, and says whether another column gives what it would have. */
  private boolean dropped(int column, Role role) {
    columns.drop(column);
    return role.givesStability() ? columns.hasStability() : columns.has(role);
  }

  private void scaled(int column, Role role) {
    if (!dropped(column, role) || role == Role.TRANSLATION) {
      throw InputException.of(
          "%s: the header of %s has a factor, a power or a function, which could be meant in more"
              + " than one way. Write the numbers out and make the header plain; or pass `columns`"
              + " ROLE=%s to read them as they are, or ignore=%s.",
          file, shape.describe(column), column + 1, column + 1);
    }
  }

  private void period(int column, WordCells words) {
    if (!shape.countsRows(column) || !Role.key(shape.name(column)).equals("n")) {
      return;
    }
    if (isPeriod(shape.numbers(column), words)) {
      if (!columns.has(Role.SYMBOLS)) {
        notes.add(
            shape.describe(column)
                + " is read as the period. If it numbers the rows, pass `columns` ignore="
                + (column + 1)
                + ".");
      }
    } else {
      columns.drop(column);
      notes.add(
          shape.describe(column)
              + " is taken to number the rows, as the cycles do not grow in step with it. If it is"
              + " the period, pass `columns` period="
              + (column + 1)
              + ".");
    }
  }

  private boolean isPeriod(double[] counts, WordCells words) {
    if (counts[0] == 0) {
      return false;
    } else if (columns.has(Role.SYMBOLS)) {
      // Words that a spreadsheet may have made numbers of are for the periods to judge.
      List<String> cells = shape.cells(columns.of(Role.SYMBOLS).get(0));
      return cells.stream().allMatch(cell -> cell.matches("0|[1-9]\\d*"))
          || IntStream.range(0, counts.length)
              .allMatch(i -> Words.length(words.read(cells.get(i))) == counts[i]);
    } else if (!columns.has(Role.DURATION)) {
      return true;
    }
    double[] times = shape.numbers(columns.of(Role.DURATION).get(0));
    double step = times[times.length - 1] / times.length;
    return IntStream.range(0, times.length)
        .noneMatch(i -> Math.abs(times[i] - (i == 0 ? 0 : times[i - 1]) - step) > step / 2);
  }

  private void stability(int column) {
    List<String> cells = shape.cells(column);
    if (cells.stream()
        .allMatch(cell -> cell.matches("[\\p{L} -]*") && !cell.matches("(?i).*(nan|inf).*"))) {
      if (!dropped(column, Role.STABILITY)) {
        throw InputException.of(
            "%s has no multipliers: %s holds labels, such as %s, and an expansion needs each"
                + " cycle's Λ. If another column has it, pass `columns` stability=N.",
            file, shape.describe(column), Text.quote(cells.get(0)));
      }
    } else if (columns.hasMultipliers()
        && cells.stream().anyMatch(cell -> Cells.isNumeric(cell) && !Cells.isNumber(cell))) {
      // A complex number is one multiplier, and not the product of all that expand.
      columns.drop(column);
    } else if (isCelestial()
        && Role.key(Role.withoutUnit(shape.name(column))).equals("stability")) {
      throw InputException.of(
          "%s: in a catalogue of this kind, %s is usually the index (Λ + 1/Λ)/2, and not Λ. Say"
              + " which, with `columns` stability_index=%s or stability=%s.",
          file, shape.describe(column), column + 1, column + 1);
    } else if (shape.name(column).matches("λ.*|lambda.*")) {
      lambda(column);
    }
  }

  /** Catalogues of the three-body problem give the stability index under the header "stability". */
  private boolean isCelestial() {
    return shape.header().stream()
        .map(name -> Role.key(name.replaceFirst("\\s*[(\\[].*", "")))
        .anyMatch(key -> key.startsWith("jacobi") || key.matches("vy0?|massratio"));
  }

  /** A multiplier grows with the length of its cycle, and an exponent does not. */
  private void lambda(int column) {
    DoubleSummaryStatistics values = Arrays.stream(shape.numbers(column)).summaryStatistics();
    DoubleSummaryStatistics times =
        Stream.of(Role.DURATION, Role.PERIOD)
            .flatMap(role -> columns.of(role).stream())
            .limit(1)
            .flatMapToDouble(time -> Arrays.stream(shape.numbers(time)))
            .summaryStatistics();
    if (values.getCount() > 3
        && values.getMin() > 0
        && values.getMax() < 1.5 * values.getMin()
        && times.getMax() > 2 * times.getMin()) {
      throw InputException.of(
          "%s: %s does not grow with the cycles' length, as a multiplier would. Say what it is,"
              + " with `columns` exponent=%s or stability=%s.",
          file, shape.describe(column), column + 1, column + 1);
    }
    notes.add(
        shape.describe(column)
            + " is read as the multiplier Λ. If it is an exponent, pass `columns` exponent="
            + (column + 1)
            + ".");
  }

  /** Some authors do not halve the index, and a column of multipliers then shows it. */
  private void index(int column) {
    double[] index = shape.numbers(column);
    int[] unstable =
        IntStream.range(0, index.length).filter(i -> Math.abs(index[i]) > 2.01).toArray();
    for (int other = 0; other < shape.columns() && unstable.length > 0; other++) {
      double[] values = shape.numbers(other);
      if (columns.isFree(other)
          && IntStream.of(unstable)
              .allMatch(i -> Math.abs((values[i] + 1 / values[i]) / index[i] - 1) < 1e-3)) {
        throw InputException.of(
            "%s: %s is Λ + 1/Λ, as the multipliers in %s show, and not the index (Λ + 1/Λ)/2. Halve"
                + " it, or map the multipliers with `columns`.",
            file, shape.describe(column), shape.describe(other));
      }
    }
    notes.add("the stability index is taken as (Λ + 1/Λ)/2. If yours is Λ + 1/Λ, halve it first.");
  }
}
