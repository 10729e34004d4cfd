package org.cycledb.cli;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.output.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "estimate",
    description = {
      "Gives the true averages of any dataset, each with an error bar.",
      "With no bound, it uses all the cycles that are complete. The bounds take lists and ranges."
    },
    footer = "  cycledb estimate --harvest --alpha 0.9 --max-stability 1e5")
final class EstimateCommand extends BaseCommand {
  @Mixin private Selection selection = new Selection();
  @Mixin private Cutoffs cutoffs = new Cutoffs();

  @Option(names = "--harvest", description = "First harvests whatever is missing.")
  private boolean harvest;

  @Mixin private HugeOption huge = new HugeOption();

  @Option(
      names = "--allow-incomplete",
      description = "Uses what is stored, even past the coverage.")
  private boolean allowIncomplete;

  @Option(
      names = "--average",
      paramLabel = "NAME",
      description = "Adds the mean of a stored observable. May be repeated.")
  private List<String> averages = new ArrayList<>();

  @Option(
      names = "--dimension",
      description = "Adds the dimensions, for systems with one expanding direction.")
  private boolean dimension;

  @Option(
      names = "--conserved",
      negatable = true,
      description = "Says that nothing can escape. The default for a closed map or an attractor.")
  private @Nullable Boolean conserved;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "One of ${COMPLETION-CANDIDATES}. Default: the one with the narrowest bars.")
  private @Nullable Method method;

  @Override
  int run() {
    DatasetSweep cases = selection.cases(this);
    List<Bounds> bounds = cutoffs.all(reporter());
    EstimateOptions options =
        EstimateOptions.defaults()
            .cutoffs(bounds)
            .harvest(harvest)
            .allowIncomplete(allowIncomplete)
            .averages(averages)
            .dimension(dimension)
            .conserved(conserved)
            .method(method);
    CycleDatabase database = huge.apply(database());
    return print(
        cases
            .judged(database, harvest ? bounds : List.of())
            .rows(
                dataset -> database.limits(dataset, options).stream().map(Limits::row).toList(),
                bounds.stream()
                    .map(
                        each ->
                            new Row()
                                .set("max_stability", each.row().get("max_stability"))
                                .thenNewer()
                                .append(each.row()))
                    .toList()));
  }
}
