package org.cycledb.cli;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;
import org.jspecify.annotations.Nullable;

/** The options that choose the cycles of an estimate, and of what builds on one. */
final class EstimateFlags extends OptionGroup {
  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final Argument<Boolean> harvest = flag("--harvest", StoredCycles.HARVEST_HELP);
  private final HugeOption huge = include(new HugeOption());
  private final Argument<Boolean> allowIncomplete =
      flag("--allow-incomplete", "Uses what is stored, even past the coverage.");
  private final Argument<@Nullable Boolean> conserved =
      negatable(
          "--conserved",
          "Says that nothing can escape. The default for a closed map or an attractor.");
  private final Argument<Boolean> unchecked =
      flag("--no-check", "Skips the comparison with a method that uses no cycles.");

  /** The rows of one dataset. */
  interface Question {
    Stream<Row> ask(CycleDatabase database, DatasetRef dataset, EstimateOptions options);
  }

  /**
   * The rows of every dataset.
   *
   * @param withAlpha whether they have the column alpha, and a blank for each cutoff
   */
  Rows rows(BaseCommand command, boolean withAlpha, Question question) {
    DatasetSweep cases = selection.cases(command);
    List<Bounds> bounds = cutoffs.all(command.reporter());
    EstimateOptions options =
        EstimateOptions.defaults()
            .cutoffs(bounds)
            .harvest(harvest.get())
            .allowIncomplete(allowIncomplete.get())
            .conserved(conserved.get())
            .check(!unchecked.get());
    CycleDatabase database = huge.apply(command.database());
    cases.judged(database, harvest.get() ? bounds : List.of());
    Function<DatasetRef, List<Row>> work = each -> question.ask(database, each, options).toList();
    return withAlpha
        ? cases.rows(work, bounds.stream().map(Bounds::row).toList())
        : cases.rows(work);
  }
}
