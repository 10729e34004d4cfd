package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.output.Row;
import org.jspecify.annotations.Nullable;

final class EstimateCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final Argument<Boolean> harvest =
      flag("--harvest", "First harvests whatever is missing, or searches where it cannot harvest.");

  private final HugeOption huge = include(new HugeOption());
  private final Argument<Boolean> allowIncomplete =
      flag("--allow-incomplete", "Uses what is stored, even past the coverage.");

  private final AverageOption averages = include(new AverageOption());

  private final Argument<Boolean> dimension =
      flag("--dimension", "Adds the dimensions, for systems with one expanding direction.");

  private final Argument<@Nullable Boolean> conserved =
      negatable(
          "--conserved",
          "Says that nothing can escape. The default for a closed map or an attractor.");

  private final Argument<@Nullable Method> method =
      option(
          "--method",
          "M",
          Method.class,
          "One of ${COMPLETION-CANDIDATES}. Default: the one with the narrowest bars.");

  private final Argument<Boolean> unchecked =
      flag("--no-check", "Skips the comparison with a method that uses no cycles.");

  EstimateCommand() {
    super(
        "cycledb estimate --harvest --alpha 0.9 --max-stability 1e5",
        "Gives the true averages of any dataset, each with an error bar.",
        "With no bound, it uses all the cycles that are complete. The bounds take lists and"
            + " ranges.");
  }

  @Override
  int run() {
    DatasetSweep cases = selection.cases(this);
    List<Bounds> bounds = cutoffs.all(reporter());
    EstimateOptions options =
        EstimateOptions.defaults()
            .cutoffs(bounds)
            .harvest(harvest.get())
            .allowIncomplete(allowIncomplete.get())
            .averages(averages.requests.get())
            .dimension(dimension.get())
            .conserved(conserved.get())
            .method(method.get())
            .check(!unchecked.get());
    CycleDatabase database = huge.apply(database());
    cases.judged(database, harvest.get() ? bounds : List.of());
    List<Row> blanks = bounds.stream().map(Bounds::row).map(EstimateCommand::blank).toList();
    return print(
        cases.rows(
            each -> database.limits(each, options).stream().map(Limits::row).toList(), blanks));
  }

  @Override
  boolean skipsMissing() {
    return true;
  }

  private static Row blank(Row bounds) {
    return new Row().set("max_stability", bounds.get("max_stability")).thenNewer().append(bounds);
  }
}
