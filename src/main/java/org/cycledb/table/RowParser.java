package org.cycledb.table;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one row into a cycle. */
record RowParser(
    ColumnMap columns, ColumnSurvey survey, StabilityParser stabilities, int translations) {
  private static final Pattern SCIENTIFIC = Pattern.compile("[\\d.]++E\\+\\d++");
  private static final Pattern SUMMARY = Pattern.compile("(?i)(total|sum|mean|average)s?:?");

  CycleFile.Row parse(TableRow row, long line, StabilityParser.Marginal marginal) {
    Cycle.Builder cycle = Cycle.builder();
    String word = word(row);
    int period = period(row, word);
    double duration = duration(row);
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
    double[] translation = row.vector(columns.of(Role.TRANSLATION));
    if (translation.length != translations) {
      throw row.fault(
          columns.of(Role.TRANSLATION).get(0),
          "does not have the " + translations + " components of the first row");
    }
    if (translation.length > 0) {
      cycle
          .translation(translation[0])
          .moreTranslations(Arrays.copyOfRange(translation, 1, translation.length));
    }
    if (columns.has(Role.RESIDUAL)) {
      cycle.residual(row.numbers(columns.of(Role.RESIDUAL))[0]);
    }
    double[] sums = row.numbers(columns.observables().values());
    for (int i = columns.summed; i < sums.length; i++) {
      sums[i] *= Double.isNaN(duration) ? period : duration;
      if (Double.isNaN(duration) && period == 0) {
        throw new InputException(
            "a mean needs the cycle's duration or its period, and the row has neither.");
      }
    }
    cycle
        .period(period)
        .duration(duration)
        .point(row.vector(columns.of(Role.POINT)))
        .observables(sums);
    try {
      stabilities.read(cycle, row, Double.isNaN(duration) ? period : duration, marginal);
    } catch (StabilityParser.NotUnstable stable) {
      stable.cycle =
          Excluded.of(
              !stable.marginal, word == null ? "" : word, period, translation, new double[0]);
      throw stable;
    }
    return new CycleFile.Row(line, word == null ? "" : word, repeats, cycle.build());
  }

  private @Nullable String word(TableRow row) {
    if (!columns.has(Role.SYMBOLS)) {
      return null;
    }
    int column = columns.of(Role.SYMBOLS).get(0);
    String word = survey.words().read(row.text(column));

    if (word.isEmpty() || !word.equals(Text.printable(word))) {
      throw row.fault(
          column,
          "is not a word of symbols. To import the table without them, pass `columns` ignore="
              + (column + 1));
    }
    if (word.length() > 2 && word.charAt(0) > '9' && SUMMARY.matcher(word).matches()) {
      throw row.fault(column, "starts a summary row, not a cycle. Remove it, or start it with #");
    }
    if ((word.indexOf('.') > 0 && Cells.isNumber(word)) || SCIENTIFIC.matcher(word).matches()) {
      throw row.fault(
          column,
          "is a number, not a word of symbols. A spreadsheet may have changed it: save that column"
              + " as text");
    }
    return word;
  }

  private int period(TableRow row, @Nullable String word) {
    int length =
        word == null
            ? 0
            : survey.words().longTokens() && word.indexOf(' ') < 0 ? 1 : Words.length(word);
    if (!columns.has(Role.PERIOD)) {
      return length;
    }
    int column = columns.of(Role.PERIOD).get(0);
    // A printed table gives the period only where it changes.
    double period = word != null && row.text(column).isEmpty() ? length : row.number(column);
    if (period < 1 || period > 1e9 || period % 1 != 0) {
      throw row.fault(
          column,
          "is not a whole, positive number of symbols. If the column is a flow time, pass `columns`"
              + " duration="
              + (column + 1));
    }
    if (word != null && period != length && period != word.length()) {
      throw row.fault(
          column,
          String.format(
              "is not the length of the word %s. A spreadsheet may have dropped its leading zeros."
                  + " If the column is a flow time, pass `columns` duration=%s; if the words are"
                  + " only labels, ignore=%s",
              Text.quote(word), column + 1, columns.of(Role.SYMBOLS).get(0) + 1));
    }
    return word == null ? (int) period : length;
  }

  OrbitGuess guess(TableRow row) {
    return new OrbitGuess(row.vector(columns.of(Role.POINT)), period(row, null), duration(row));
  }

  private double duration(TableRow row) {
    double duration =
        columns.has(Role.DURATION) ? row.numbers(columns.of(Role.DURATION))[0] : Double.NaN;
    if (duration <= 0) {
      throw row.fault(columns.of(Role.DURATION).get(0), "is not a positive duration");
    }
    return duration;
  }
}
