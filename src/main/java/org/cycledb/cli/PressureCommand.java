package org.cycledb.cli;

import java.util.List;
import org.cycledb.thermodynamics.ThermodynamicValues;

final class PressureCommand extends BaseCommand {
  private final EstimateFlags cycles = include(new EstimateFlags());
  private final Argument<String> q =
      withDefault(
          "--q", "Q", "-2:4:0.5", "The powers of 1/|Λ|, as a list or a range. Default: -2:4:0.5.");

  PressureCommand() {
    super(
        "cycledb pressure --harvest --system logistic --max-period 10 --q 0:2:1",
        "Gives the pressure P(q), the entropies, the dimensions and f(α).",
        "It marks phase transitions. With no bound, it uses all the cycles that are complete.");
  }

  @Override
  int run() {
    List<Double> values = Sweep.powers(q.get(), "--q", reporter());
    return print(
        cycles.rows(
            this,
            false,
            (database, dataset, options) ->
                database.pressure(dataset, values, options).stream()
                    .map(ThermodynamicValues::row)));
  }

  @Override
  boolean skipsMissing() {
    return true;
  }
}
