package org.cycledb.cli;

import java.util.List;
import org.cycledb.fit.Covariance;
import org.jspecify.annotations.Nullable;

final class CorrelateCommand extends BaseCommand {
  private final StoredOrFound cycles = include(new StoredOrFound());
  private final Argument<@Nullable String> of =
      option("--of", "NAME[=FORMULA]", "A variable, an observable or a formula.");
  private final WeightFlags.Lags lags = include(new WeightFlags.Lags());

  CorrelateCommand() {
    super(
        "cycledb correlate --harvest --system logistic --param a=3.8 --max-period 12 --of x --lags"
            + " 0:5:1",
        "Gives the covariance of a formula with itself at later times, from fitted weights.",
        "Past the lag that the cycles support, the cells are empty.");
  }

  @Override
  int run() {
    String observable = WeightFlags.required(of.get());
    List<Double> times = lags.get(this);
    return print(
        cycles.rows(
            this,
            (dataset, cutoff) ->
                database().correlate(dataset, observable, times, cutoff).stream()
                    .map(Covariance::row)));
  }
}
