package org.cycledb.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;
import org.cycledb.table.sheet.Sheet;
import org.cycledb.table.sheet.SkippedLines;
import org.jspecify.annotations.Nullable;

/** Anyone's table of cycles. */
final class TableFile implements CycleFile {
  private static final int MOST_EXCLUDED = 100;

  private final Sheet sheet;
  private final Reporter reporter;
  private final String file;
  private final Coverage declared;
  private final Shape shape;
  private final ColumnMap columns;
  private final RowParser parser;
  private final StabilityParser.Marginal marginal;
  private final long rows;
  private final boolean decimalComma;
  private @Nullable Metadata metadata;

  TableFile(Sheet sheet, String file, ImportOptions options, Reporter reporter) throws IOException {
    this.sheet = sheet;
    this.reporter = reporter;
    this.file = file;
    declared = options.declared;
    shape = sheet.shape();
    columns = new ColumnMap(shape, file, options);
    ColumnSurvey survey = new ColumnSurvey(shape, file, columns, options.decimalComma);
    forEachRow(survey::add);
    columns.settle(survey::isBlank, survey::hasFractions);
    rows = survey.rows();
    decimalComma = survey.decimalComma();
    StabilityParser stabilities = new StabilityParser(columns, options.reciprocal);
    parser = new RowParser(columns, survey, stabilities);
    if (options.marginal != null && (options.marginal < 0 || !stabilities.hasMultipliers())) {
      throw InputException.of(
          "`marginal` is %s, but takes 0 or more, and a table with a list of multipliers.",
          options.marginal);
    }
    marginal =
        new StabilityParser.Marginal(
            options.marginal == null ? usualMarginal(stabilities) : options.marginal,
            options.marginal != null);
    if (declared.completePeriod().isPresent()
        && !columns.has(Role.PERIOD)
        && !columns.has(Role.SYMBOLS)) {
      throw new InputException(
          file + " has no periods, so it cannot be complete to one. Use `completeStability`.");
    }
    report(survey.words().separator());
  }

  /**
   * The marginal directions belong to the system, so every cycle has as many, however poorly one
   * row resolves them.
   */
  private int usualMarginal(StabilityParser stabilities) throws IOException {
    Map<Integer, Long> counts = new TreeMap<>(Map.of(0, 0L));
    if (stabilities.hasMultipliers()) {
      forEachRow(
          (cells, line) ->
              counts.merge(
                  stabilities.countMarginal(new TableRow(shape, cells, decimalComma)),
                  1L,
                  Long::sum));
    }
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private void report(String separator) {
    sheet.notes().forEach(note -> reporter.note(file + ": " + note));
    if (!shape.header().isEmpty()
        && shape.header().stream().allMatch(name -> Role.ofHeader(name).isEmpty())) {
      reporter.tell(
          "%s: %s is taken for the header, and not for a row.",
          file, Text.quote(String.join(", ", shape.header())));
    }
    if (!separator.isEmpty()) {
      reporter.note(
          "in the words, '"
              + separator
              + "' is taken to stand between symbols. If it is itself a symbol, part them with"
              + " spaces.");
    }
    if (columns.has(Role.STABILITY_INDEX)) {
      reporter.note(
          "the stability index is taken as (Λ + 1/Λ)/2. If yours is Λ + 1/Λ, halve it first.");
    }

    if (marginal.count() > 0) {
      reporter.note(
          "of each cycle's multipliers, the "
              + marginal.count()
              + " nearest modulus 1 are dropped as marginal. Change that with `marginal`.");
    }
    List<String> ignored =
        IntStream.range(0, shape.header().size())
            .filter(column -> columns.meaning(column).isEmpty())
            .mapToObj(shape::name)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!ignored.isEmpty()) {
      reporter.note(
          "these columns are ignored: "
              + Text.quote(String.join(", ", ignored))
              + ". Map one with `columns`, or keep it with `observables`.");
    }
    for (int column : columns.of(Role.STABILITY)) {
      if (shape.name(column).matches("λ.*|lambda.*")) {
        reporter.tell(
            "%s is read as the multiplier Λ. If it is an exponent, pass `columns` exponent=%s.",
            shape.describe(column), column + 1);
      }
    }
  }

  @Override
  public Identity identity(@Nullable String name) {
    if (name == null) {
      throw new InputException(
          "the table " + file + " needs a name to be stored under. Add `dataset` NAME.");
    }
    return Identity.ofTable(name);
  }

  @Override
  public Layout layout() {
    return new Layout(
        columns.of(Role.TRANSLATION).size(), List.copyOf(columns.observables().keySet()));
  }

  @Override
  public Coverage coverage() {
    return declared;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public Rows describe() {
    Rows description = new Rows();
    for (int column = 0; column < shape.columns(); column++) {
      String meaning = columns.meaning(column);
      description
          .next()
          .set("column", column + 1)
          .set("header", shape.name(column).isEmpty() ? null : shape.name(column))
          .set("read_as", meaning.isEmpty() ? "ignored" : meaning)
          .set(
              "first_value",
              shape.sample().isEmpty() || column >= shape.sample().get(0).size()
                  ? null
                  : shape.sample().get(0).get(column));
    }
    return description;
  }

  @Override
  public Optional<Metadata> metadata() {
    return Optional.ofNullable(metadata);
  }

  @Override
  public void forEach(Consumer<Row> action) throws IOException {
    SkippedLines stable = new SkippedLines();
    List<Excluded> excluded = new ArrayList<>();
    forEachRow(
        (cells, line) -> {
          Row row;
          try {
            row = parser.parse(new TableRow(shape, cells, decimalComma), line, marginal);
          } catch (StabilityParser.NotUnstable e) {
            stable.add(line, "");
            if (2 * stable.count() > rows && !columns.has(Role.STABILITY_INDEX)) {
              throw new InputException(file + ", line " + line + ", " + e.getMessage(), e);
            }
            if (excluded.size() < MOST_EXCLUDED) {
              excluded.add(Objects.requireNonNull(e.cycle));
            }
            return;
          } catch (InputException e) {
            throw new InputException(file + ", line " + line + ": " + e.getMessage(), e);
          }
          action.accept(row);
        });
    if (metadata == null) {
      metadata = Metadata.of(excluded);
      stable.describe("left out, as they are stable or marginal").forEach(reporter::note);
    }
  }

  private void forEachRow(ObjLongConsumer<List<String>> action) throws IOException {
    int least =
        shape.header().isEmpty()
            ? shape.columns()
            : Math.max(Records.width(shape.header()), Records.width(shape.sample().get(0)));
    sheet.forEach(
        (cells, line) -> {
          try {
            action.accept(padded(cells, line, Math.min(least, shape.columns())), line);
          } catch (TableRow.CellFault e) {
            throw new InputException(file + ", line " + line + ", " + e.getMessage(), e);
          }
        });
  }

  private List<String> padded(List<String> cells, long line, int least) {
    if (cells.size() < least || Records.width(cells) > shape.columns()) {
      String row = Text.quote(String.join(String.valueOf(shape.delimiter()), cells));
      String mend = sheet instanceof Grid ? "remove it" : "start it with # to make it a comment";
      throw InputException.of(
          "%s, line %s: the row %s has %s cells, but the table has %s columns. Mend it, or %s.",
          file, line, row, Records.width(cells), shape.columns(), mend);
    }
    return cells.size() >= shape.columns()
        ? cells
        : Grid.view(shape.columns(), i -> i < cells.size() ? cells.get(i) : "");
  }
}
