package org.cycledb.cli;

import org.cycledb.fit.Density;
import org.jspecify.annotations.Nullable;

final class DensityCommand extends BaseCommand {
  private final EstimateFlags cycles = include(new EstimateFlags());
  private final Argument<@Nullable String> of =
      option("--of", "NAME[=FORMULA]", "A variable, an observable or a formula.");
  private final WeightFlags.Bins bins = include(new WeightFlags.Bins());

  DensityCommand() {
    super(
        "cycledb density --harvest --system logistic --param a=4 --max-period 12 --of x --bins 10",
        "Gives the density of any formula, with error bars.",
        "It uses the expansion where that converges, and fitted weights elsewhere.");
  }

  @Override
  int run() {
    WeightFlags.required(of.get());
    return print(
        cycles.rows(
            this,
            false,
            (database, dataset, options) ->
                bins.density(database, dataset, of.get(), options).stream().map(Density::row)));
  }
}
