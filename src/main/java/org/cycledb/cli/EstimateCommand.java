package org.cycledb.cli;

import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.jspecify.annotations.Nullable;

final class EstimateCommand extends BaseCommand {
  private final EstimateFlags cycles = include(new EstimateFlags());
  private final AverageOption averages = include(new AverageOption());

  private final FitOption fit = include(new FitOption());
  private final Argument<Boolean> dimension =
      flag("--dimension", "Adds the dimensions, if the expanding multipliers share one modulus.");

  private final Argument<@Nullable Method> method =
      option(
          "--method",
          "M",
          Method.class,
          "One of ${COMPLETION-CANDIDATES}. Default: the one with the narrowest bars.");

  EstimateCommand() {
    super(
        "cycledb estimate --harvest --alpha 0.9 --max-stability 1e5",
        "Gives the true averages of any dataset, each with an error bar.",
        "With no bound, it uses all the cycles that are complete. The bounds take lists and"
            + " ranges.");
  }

  @Override
  int run() {
    return print(
        cycles.rows(
            this,
            true,
            (database, dataset, options) ->
                database
                    .limits(
                        dataset,
                        fit.apply(options)
                            .averages(averages.requests.get())
                            .dimension(dimension.get())
                            .method(method.get()))
                    .stream()
                    .map(Limits::row)));
  }

  @Override
  boolean skipsMissing() {
    return true;
  }
}
