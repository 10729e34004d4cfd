package org.cycledb.cli;

import org.cycledb.fit.Shadow;
import org.jspecify.annotations.Nullable;

final class ShadowCommand extends BaseCommand {
  private final StoredOrFound cycles = include(new StoredOrFound());
  private final Argument<@Nullable String> time =
      option(
          "--time",
          "T",
          "How long a trajectory, in time or in steps. Default: 200 turns or steps.");
  private final Argument<Long> seed =
      withDefault("--seed", "S", 1L, "Fixes its start. Default: 1.");

  ShadowCommand() {
    super(
        "cycledb shadow --harvest --system logistic --param a=3.8 --max-period 8 --time 100",
        "Tells which cycle a trajectory follows when, and how closely.",
        "Each row is once round the cycle or more. Between the rows it follows none.");
  }

  @Override
  int run() {
    Double length = SimulationSize.length(time.get());
    return print(
        cycles.rows(
            this,
            (dataset, cutoff) ->
                database().shadow(dataset, length, seed.get(), cutoff).stream().map(Shadow::row)));
  }
}
