package org.cycledb.cli;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.ExpandOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expansion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "expand",
    description = {
      "Sums the cycle expansion from the stored cycles.",
      "The bounds take lists (1e3,1e4) and ranges (2:10:1, 1e2:1e7:x10); each combination is a row."
    },
    footer = "  cycledb expand --harvest --alpha 0.1:0.9:0.2 --max-stability 1e3:1e5:x10 --aitken")
final class ExpandCommand extends BaseCommand {
  @Mixin private StoredCycles stored = new StoredCycles();

  @Option(
      names = "--function",
      paramLabel = "F",
      description = "zeta (the default) or determinant.")
  private CycleFunction function = CycleFunction.ZETA;

  @Option(
      names = "--conserved",
      negatable = true,
      description =
          "Evaluates at s = 0, not at the leading zero. The default for the intermittent map.")
  private @Nullable Boolean conserved;

  @Mixin private Smoothing smoothing = new Smoothing();

  @Option(
      names = "--aitken",
      description = "Extrapolates D over each three successive geometric cutoffs.")
  private boolean aitken;

  @Option(
      names = "--average",
      paramLabel = "NAME",
      description = "Adds the mean and diffusion of a stored observable. May be repeated.")
  private List<String> averages = new ArrayList<>();

  @Option(
      names = "--dimension",
      description = "Adds the dimension, for systems with one expanding direction.")
  private boolean dimension;

  @Override
  int run() {
    DatasetSweep cases = stored.selection.cases(this);
    ExpandOptions options =
        ExpandOptions.defaults()
            .function(function)
            .conserved(conserved)
            .where(stored.where)
            .averages(averages)
            .kernel(smoothing.kernel())
            .aitken(aitken)
            .dimension(dimension)
            .harvest(stored.harvest)
            .allowIncomplete(stored.allowIncomplete);
    CycleDatabase database = stored.huge.apply(database());
    List<Bounds> bounds = stored.cutoffs.all(reporter());
    return print(
        cases
            .judged(database, stored.harvest ? bounds : List.of())
            .rows(
                dataset ->
                    database.expand(dataset, bounds, options).stream().map(Expansion::row).toList(),
                bounds.stream().map(Bounds::row).toList()));
  }
}
