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
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Row;
import org.cycledb.support.Lists;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Marks;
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
  private final Marks marks = new Marks();
  private final Shape shape;
  private final Guesses guesses;
  private final ColumnMap columns;
  private final RowParser parser;
  private final StabilityParser.Marginal marginal;
  private final long rows;
  private final int translations;
  private final boolean decimalComma;
  private @Nullable Metadata metadata;

  TableFile(Sheet sheet, String file, ImportOptions options, Reporter reporter) throws IOException {
    this.sheet = sheet;
    this.reporter = reporter;
    this.file = file;
    declared = options.declared;
    Shape written = sheet.shape();
    shape =
        sheet instanceof Grid
            ? written.withHeader(written.header().stream().map(marks::offHeader).toList())
            : written;
    for (String header : shape.header()) {
      String cause = Cells.whyUnread(header);
      if (cause != null) {
        throw new InputException(file + ": a header " + cause);
      }
    }
    ColumnSurvey survey;
    try {
      columns = new ColumnMap(shape, file, options);
      survey = new ColumnSurvey(shape, file, columns, options.decimalComma);
      forEachRow(survey::add);
    } finally {
      // What was not read may be the cause of a refusal.
      sheet.notes().forEach(note -> reporter.note(file + ": " + note));
    }
    columns.settle(survey::isBlank, survey::hasFractions);
    guesses = new Guesses(shape, file, columns, survey.words());
    columns.requireWhole();
    rows = survey.rows();
    decimalComma = survey.decimalComma();
    StabilityParser stabilities = new StabilityParser(columns, options.reciprocal);
    translations =
        columns.of(Role.TRANSLATION).stream()
            .mapToInt(
                column ->
                    shape.cells(column).stream()
                        .limit(1)
                        .mapToInt(cell -> TableRow.components(cell, decimalComma).size())
                        .max()
                        .orElse(1))
            .sum();
    parser = new RowParser(columns, survey, stabilities, translations);
    if (options.marginal != null && (options.marginal < 0 || !columns.hasMultipliers())) {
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
    new Leftovers(shape, columns, survey, marks).notes().forEach(reporter::note);
    guesses.notes().forEach(reporter::note);
    if (marginal.count() > 0) {
      reporter.note(
          "of each cycle's multipliers, the %s nearest modulus 1 are dropped as marginal. Change that with `marginal`."
              .formatted(marginal.count()));
    }
  }

  /**
   * The marginal directions belong to the system, so every cycle has as many, however poorly one
   * row resolves them.
   */
  private int usualMarginal(StabilityParser stabilities) throws IOException {
    Map<Integer, Long> counts = new TreeMap<>(Map.of(0, 0L));
    if (columns.hasMultipliers()) {
      forEachRow(
          (cells, line) ->
              stabilities
                  .countMarginal(new TableRow(shape, cells, decimalComma))
                  .ifPresent(count -> counts.merge(count, 1L, Long::sum)));
    }
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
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
    return new Layout(translations, List.copyOf(columns.observables().keySet()));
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
  public List<Meaning> describe() {
    return Lists.view(
        shape.columns(),
        column ->
            new Meaning(
                shape.name(column),
                columns.meaning(column),
                shape.cells(column).stream().findFirst().orElse(null)));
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
          TableRow written = new TableRow(shape, cells, decimalComma);
          Row row;
          try {
            row = parser.parse(written, line, marginal);
            guesses.confirm(written, false);
          } catch (StabilityParser.NotUnstable e) {
            if (!e.marginal) {
              guesses.confirm(written, true);
            }
            stable.add(line, "");
            if (2 * stable.count() > rows
                && !columns.has(Role.STABILITY_INDEX)
                && !columns.hasMultipliers()) {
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
      if (parser.stabilities().metUnpaired()) {
        reporter.note(
            "a complex multiplier stands without its conjugate, and counts once in |Λ|. If it"
                + " stands for the pair, list both.");
      }
    }
  }

  private void forEachRow(ObjLongConsumer<List<String>> action) throws IOException {
    int least =
        shape.header().isEmpty()
            ? shape.columns()
            : Math.max(Records.width(shape.header()), Records.width(shape.sample().get(0)));
    int[] read = columns.read();
    sheet.forEach(
        (cells, line) -> {
          try {
            List<String> row =
                new ArrayList<>(padded(cells, line, Math.min(least, shape.columns())));
            for (int column : read) {
              String cause = Cells.whyUnread(row.get(column));
              if (cause != null) {
                throw new TableRow.CellFault(shape.describe(column) + " " + cause);
              }
              row.set(
                  column,
                  marks.off(row.get(column), () -> "line " + line + ", " + shape.describe(column)));
            }
            action.accept(row, line);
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
    return Grid.padded(cells, shape.columns());
  }

  @Override
  public List<OrbitGuess> guesses() throws IOException {
    List<OrbitGuess> all = new ArrayList<>();
    forEachRow((cells, line) -> all.add(parser.guess(new TableRow(shape, cells, decimalComma))));
    return all;
  }
}
