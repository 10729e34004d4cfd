package org.cycledb.cli;

import java.util.List;
import java.util.Objects;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.InputException;
import org.cycledb.thermodynamics.ThermodynamicValues;
import org.jspecify.annotations.Nullable;

final class FluctuationsCommand extends BaseCommand {
  private static final int USUAL_ORDER = 4;

  private final EstimateFlags cycles = include(new EstimateFlags());
  private final AverageOption averages = include(new AverageOption());
  private final Argument<@Nullable Integer> order =
      option(
          "--order",
          "K",
          Integer.class,
          "Gives the cumulants up to this order, at most 8. Default: 4.");
  private final Argument<@Nullable String> beta =
      option(
          "--beta",
          "B",
          "Gives the generating and the rate function instead, at a list or a range of β.");

  FluctuationsCommand() {
    super(
        "cycledb fluctuations --harvest --system lanford --max-period 10 --average square",
        "Gives the cumulants or the large deviations of a sum along trajectories.",
        "Without --average, the sum is the translation.");
  }

  @Override
  int run() {
    String betas = beta.get();
    if (betas != null && order.get() != null) {
      throw new InputException("give --order or --beta, not both.");
    }
    List<Double> values = betas == null ? List.of() : Sweep.powers(betas, "--beta", reporter());
    return print(
        cycles.rows(
            this,
            false,
            (database, dataset, chosen) -> {
              EstimateOptions options = chosen.averages(averages.requests.get());
              return (betas == null
                      ? database.cumulants(
                          dataset, Objects.requireNonNullElse(order.get(), USUAL_ORDER), options)
                      : database.largeDeviations(dataset, values, options))
                  .stream().map(ThermodynamicValues::row);
            }));
  }

  @Override
  boolean skipsMissing() {
    return true;
  }
}
