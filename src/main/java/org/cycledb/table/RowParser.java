package org.cycledb.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Numbers;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Text;
import org.cycledb.cycle.Words;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one row into a cycle. */
final class RowParser {
  /** A multiplier this close to modulus 1, in its logarithm, looks marginal. */
  private static final double MARGINAL = 1e-3;

  /** One that is dropped as marginal, by the table's count, may be this far off. */
  private static final double WORST_MARGINAL = 0.05;

  private static final double AGREEMENT = 1e-3;

  private static final Pattern SUMMARY = Pattern.compile("(?i)(total|sum|mean|average)s?:?");
  private static final String NOT_A_NUMBER =
      "is not a finite number. Write it like -1250.5 or 1.2e3, with no thousands separators";

  private final Shape shape;
  private final ColumnMap columns;
  private final Survey survey;
  private final boolean decimalComma;

  /** A fault in one cell; the caller adds the file and the line. */
  static final class CellFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    CellFault(String message) {
      super(message);
    }
  }

  /**
   * How many multipliers of each row are marginal, and whether that is the user's word or the
   * table's usual count.
   */
  record Marginal(int count, boolean given) {}

  RowParser(Shape shape, ColumnMap columns, Survey survey) {
    this.shape = shape;
    this.columns = columns;
    this.survey = survey;
    decimalComma = survey.decimalComma();
  }

  CycleFile.Row parse(List<String> cells, long line, Marginal marginal) {
    Cycle.Builder cycle = Cycle.builder();
    String word = word(cells);
    int period = period(cells, word);
    double duration =
        columns.has(Role.DURATION) ? numbers(cells, columns.of(Role.DURATION))[0] : Double.NaN;
    if (duration <= 0) {
      throw fault(cells, columns.of(Role.DURATION).get(0), "is not a positive duration");
    }
    int repeats = 1;
    if (word != null && period == 1) {
      cycle.symbols(Symbols.verbatim(word));
    } else if (word != null) {
      String root = Words.root(word);
      repeats =
          word.indexOf(' ') < 0
              ? word.length() / root.length()
              : (word.length() + 1) / (root.length() + 1);
      cycle.symbols(Symbols.verbatim(repeats == period ? root : Words.leastRotation(root)));
    }
    double[] translation = numbers(cells, columns.of(Role.TRANSLATION));
    if (translation.length > 0) {
      cycle
          .translation(translation[0])
          .moreTranslations(Arrays.copyOfRange(translation, 1, translation.length));
    }
    if (columns.has(Role.RESIDUAL)) {
      cycle.residual(numbers(cells, columns.of(Role.RESIDUAL))[0]);
    }
    cycle
        .period(period)
        .duration(duration)
        .point(numbers(cells, columns.of(Role.POINT)))
        .observables(numbers(cells, columns.observables().values()));
    setStability(cycle, cells, Double.isNaN(duration) ? period : duration, marginal);
    return new CycleFile.Row(line, word == null ? "" : word, repeats, cycle.build());
  }

  private @Nullable String word(List<String> cells) {
    if (!columns.has(Role.SYMBOLS)) {
      return null;
    }
    int column = columns.of(Role.SYMBOLS).get(0);
    String cell = cells.get(column);
    String word =
        survey.separated()
            ? String.join(survey.longTokens() ? " " : "", Survey.tokens(cell))
            : Words.expand(cell);
    if (word.isEmpty() || !word.equals(Text.printable(word))) {
      throw fault(
          cells,
          column,
          "is not a word of symbols. To import the table without them, pass --columns ignore="
              + (column + 1));
    }
    if (word.length() > 2 && word.charAt(0) > '9' && SUMMARY.matcher(word).matches()) {
      throw fault(
          cells, column, "starts a summary row, not a cycle. Remove it, or start it with #");
    }
    if (word.indexOf('.') > 0 && Cells.isNumber(word)) {
      throw fault(
          cells,
          column,
          "is a number, not a word of symbols. A spreadsheet may have changed it: save that column"
              + " as text");
    }
    return word;
  }

  private int period(List<String> cells, @Nullable String word) {
    int length =
        word == null ? 0 : survey.longTokens() && word.indexOf(' ') < 0 ? 1 : Words.length(word);
    if (!columns.has(Role.PERIOD)) {
      return length;
    }
    int column = columns.of(Role.PERIOD).get(0);
    double period = numbers(cells, List.of(column))[0];
    if (period < 1 || period > 1e9 || period % 1 != 0) {
      throw fault(
          cells,
          column,
          "is not a whole, positive number of symbols. If the column is a flow time, pass --columns"
              + " duration="
              + (column + 1));
    }
    if (word != null && period != length && period != word.length()) {
      throw fault(
          cells,
          column,
          "is not the length of the word "
              + Text.quote(word)
              + ". A spreadsheet may have dropped its leading zeros. If the column is a flow time,"
              + " pass --columns duration="
              + (column + 1)
              + "; if the words are only labels, ignore="
              + (columns.of(Role.SYMBOLS).get(0) + 1));
    }
    return word == null ? (int) period : length;
  }

  /** Takes the most exact of the columns that give the stability, and holds the others to it. */
  private void setStability(
      Cycle.Builder cycle, List<String> cells, double time, Marginal marginal) {
    Map<Integer, Double> logs = new LinkedHashMap<>();
    double stability = Double.NaN;
    boolean negative = false;
    for (int column : columns.of(Role.STABILITY)) {
      stability = Cells.number(cells.get(column), decimalComma);
      negative = stability < 0;
      if (Double.isFinite(stability)) {
        logs.put(column, Math.log(Math.abs(stability)));
      } else if (Double.isNaN(stability) || !columns.has(Role.LOG_STABILITY)) {
        throw fault(
            cells,
            column,
            NOT_A_NUMBER
                + "; give a Λ past 1e308 as log_stability, and a complex one as multipliers");
      }
    }
    for (int column : columns.of(Role.LOG_STABILITY)) {
      logs.put(column, numbers(cells, List.of(column))[0]);
    }
    if (hasMultipliers()) {
      List<Multiplier> kept = withoutMarginal(cells, marginal);
      List<Multiplier> expanding = kept.stream().filter(Multiplier::expanding).toList();
      cycle.multipliers(kept);
      negative |= Math.cos(expanding.stream().mapToDouble(Multiplier::phase).sum()) < 0;
      logs.put(
          firstMultiplierColumn(), expanding.stream().mapToDouble(Multiplier::logModulus).sum());
    }
    for (int column : columns.of(Role.EXPONENT)) {
      logs.put(column, time * numbers(cells, List.of(column))[0]);
    }
    Map.Entry<Integer, Double> chosen = logs.entrySet().iterator().next();
    double log = chosen.getValue();
    if (!(log > 0)) {
      throw fault(
          cells,
          chosen.getKey(),
          "gives a cycle that is not unstable: |Λ| is "
              + Numbers.rounded(Math.exp(log), 6)
              + ", but must exceed 1. Remove the row; or, if the column is an exponent, pass"
              + " --columns exponent="
              + (chosen.getKey() + 1));
    }
    for (Map.Entry<Integer, Double> other : logs.entrySet()) {
      if (Math.abs(other.getValue() - log) > AGREEMENT * Math.max(1, log)) {
        throw fault(
            cells,
            other.getKey(),
            "gives ln|Λ| = "
                + Numbers.rounded(other.getValue(), 6)
                + ", but "
                + shape.describe(chosen.getKey())
                + " gives "
                + Numbers.rounded(log, 6)
                + ". Choose one with --columns");
      }
    }
    if (Double.isFinite(stability)) {
      cycle.stability(stability, log);
    } else {
      cycle.logStability(log, negative);
    }
  }

  boolean hasMultipliers() {
    return columns.has(Role.MULTIPLIERS) || columns.has(Role.COMPLEX_MULTIPLIERS);
  }

  /** How many of a row's multipliers look marginal. */
  int countMarginal(List<String> cells) {
    return (int)
        multipliers(cells).stream()
            .filter(multiplier -> Math.abs(multiplier.logModulus()) < MARGINAL)
            .count();
  }

  private List<Multiplier> withoutMarginal(List<String> cells, Marginal marginal) {
    List<Multiplier> all = multipliers(cells);
    for (int i = 0; i < marginal.count && !all.isEmpty(); i++) {
      Multiplier nearest =
          Collections.min(
              all, Comparator.comparingDouble(multiplier -> Math.abs(multiplier.logModulus())));
      if (!marginal.given && Math.abs(nearest.logModulus()) > WORST_MARGINAL) {
        throw fault(
            cells,
            firstMultiplierColumn(),
            "starts a list with fewer marginal multipliers than the "
                + marginal.count
                + " of most rows. Mend the row, or give the number with --marginal");
      }
      all.remove(nearest);
    }
    if (all.stream()
        .anyMatch(
            multiplier -> Math.abs(multiplier.logModulus()) < (marginal.given ? 1e-12 : 1e-6))) {
      throw fault(
          cells,
          firstMultiplierColumn(),
          "starts a list with more marginal multipliers than "
              + marginal.count
              + ", so the cycle is not unstable in every other direction. Remove the row, or give"
              + " the number with --marginal");
    }
    return all;
  }

  private List<Multiplier> multipliers(List<String> cells) {
    List<Multiplier> all = new ArrayList<>();
    for (int column : columns.of(Role.MULTIPLIERS)) {
      List<double[]> values = Cells.complexes(cells.get(column), decimalComma);
      if (values.isEmpty()
          || values.stream().anyMatch(value -> Double.isInfinite(value[0] + value[1]))) {
        throw fault(cells, column, "is not a real or complex number, or a list of them");
      }
      for (double[] value : values) {
        if (value[0] == 0
            && value[1] == 0
            && columns.of(Role.MULTIPLIERS).indexOf(column) % 2 == 1) {
          throw fault(
              cells,
              column,
              "is a multiplier of 0. If the columns are real and imaginary parts, map them as"
                  + " complex_multipliers");
        }
        all.add(Multiplier.of(value[0], value[1]));
      }
    }
    double[] parts = numbers(cells, columns.of(Role.COMPLEX_MULTIPLIERS));
    for (int i = 0; i < parts.length; i += 2) {
      all.add(Multiplier.of(parts[i], parts[i + 1]));
    }
    return all;
  }

  private int firstMultiplierColumn() {
    return columns
        .of(columns.has(Role.MULTIPLIERS) ? Role.MULTIPLIERS : Role.COMPLEX_MULTIPLIERS)
        .get(0);
  }

  private double[] numbers(List<String> cells, Collection<Integer> from) {
    double[] values = new double[from.size()];
    int at = 0;
    for (int column : from) {
      values[at] = Cells.number(cells.get(column), decimalComma);
      if (!Double.isFinite(values[at++])) {
        throw fault(cells, column, NOT_A_NUMBER);
      }
    }
    return values;
  }

  private CellFault fault(List<String> cells, int column, String problem) {
    return new CellFault(
        shape.describe(column) + ": " + Text.quote(cells.get(column)) + " " + problem + ".");
  }
}
