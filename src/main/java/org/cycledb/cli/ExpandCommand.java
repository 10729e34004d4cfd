package org.cycledb.cli;

import java.util.List;
import java.util.function.BiConsumer;
import org.cycledb.CycleDatabase;
import org.cycledb.ExpandOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Column;
import org.cycledb.output.ResultSink;
import org.jspecify.annotations.Nullable;

final class ExpandCommand extends BaseCommand {
  private final StoredCycles stored = include(new StoredCycles());
  private final Argument<CycleFunction> function =
      withDefault("--function", "F", CycleFunction.ZETA, "zeta (the default) or determinant.");

  private final Argument<@Nullable Boolean> conserved =
      negatable(
          "--conserved",
          "Evaluates at s = 0, not at the leading zero. The default for the intermittent map.");

  private final Smoothing smoothing = include(new Smoothing());
  private final Argument<Boolean> aitken =
      flag("--aitken", "Extrapolates D over each three successive geometric cutoffs.");

  private final AverageOption averages = include(new AverageOption());

  private final Argument<Boolean> dimension =
      flag("--dimension", "Adds the dimension, for systems with one expanding direction.");

  private final Argument<Boolean> terms =
      flag("--terms", "Lists the pseudo-cycles, with their weights, in place of their sum.");

  ExpandCommand() {
    super(
        "cycledb expand --harvest --alpha 0.1:0.9:0.2 --max-stability 1e3:1e5:x10 --aitken",
        "Sums the cycle expansion from the stored cycles.",
        "The bounds take lists (1e3,1e4) and ranges (2:10:1, 1e2:1e7:x10); each combination is a"
            + " row.");
  }

  @Override
  int run() {
    DatasetSweep cases = stored.selection.cases(this);
    ExpandOptions options =
        ExpandOptions.defaults()
            .function(function.get())
            .conserved(conserved.get())
            .where(stored.where.get())
            .averages(averages.requests.get())
            .kernel(smoothing.kernel())
            .aitken(aitken.get())
            .dimension(dimension.get())
            .harvest(stored.harvest.get())
            .allowIncomplete(stored.allowIncomplete.get());
    CycleDatabase database = stored.huge.apply(database());
    List<Bounds> bounds = stored.cutoffs.all(reporter());
    if (terms.get()) {
      Bounds cutoff = Sweep.only(bounds, "the cutoff of --terms");
      return listTerms(
          cases.judged(database, stored.harvest.get() ? bounds : List.of()),
          (dataset, sink) -> database.terms(dataset, cutoff, options, sink));
    }
    return print(
        cases
            .judged(database, stored.harvest.get() ? bounds : List.of())
            .rows(
                dataset ->
                    database.expand(dataset, bounds, options).stream().map(Expansion::row).toList(),
                bounds.stream().map(Bounds::row).toList()));
  }

  /** The terms of all the datasets stream out as one table. */
  private int listTerms(DatasetSweep cases, BiConsumer<DatasetRef, ResultSink> lister) {
    ResultSink printer = printer();
    ResultSink joined =
        new ResultSink() {
          private boolean started;

          @Override
          public void describe(List<Column> columns) {
            if (!started) {
              printer.describe(columns);
            }
            started = true;
          }

          @Override
          public void row(List<? extends @Nullable Object> cells) {
            printer.row(cells);
          }
        };
    cases.results(
        dataset -> {
          lister.accept(dataset, joined);
          return dataset;
        });
    printer.finish();
    return 0;
  }
}
