package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cycle.InputException;
import org.cycledb.io.Arguments;
import org.jspecify.annotations.Nullable;

final class SearchCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Argument<@Nullable String> period =
      option("--max-period", "N", "The longest cycle to look for.");

  private final Argument<@Nullable String> duration =
      option("--max-duration", "T", "For a flow: the longest time. It then needs no section.");

  private final Argument<@Nullable String> steps =
      option("--steps", "T", "How long to look, in steps of the map. Default: 5e6.");

  private final Argument<Long> seed =
      withDefault("--seed", "S", 1L, "Chooses the trajectory. Default: 1.");

  private final ShardOption shard = include(new ShardOption());

  SearchCommand() {
    super(
        "cycledb search --system henon --max-period 12 --steps 1e6",
        "Finds cycles of a flow, or of a map in any dimension.");
  }

  @Override
  int run() {
    SearchOptions options = options();
    CycleDatabase database = shard.database(this);
    if (shard.dryRun.get()) {
      selection.cases(this).results(dataset -> database.judgeSearch(dataset, options));
      return 0;
    }
    return print(
        selection.cases(this).rows(dataset -> List.of(database.search(dataset, options).row())));
  }

  private SearchOptions options() {
    if (period.get() == null && duration.get() == null) {
      throw new InputException("search needs --max-period or, for a flow, --max-duration.");
    }
    SearchOptions options = SearchOptions.defaults().seed(seed.get());
    if (period.get() != null) {
      options = options.maxPeriod((int) Sweep.count(period.get(), "--max-period", 1_000_000_000));
    }
    if (duration.get() != null) {
      options =
          options.maxDuration(Arguments.decimal(duration.get(), "--max-duration").doubleValue());
    }
    return steps.get() == null
        ? options
        : options.steps(Sweep.count(steps.get(), "--steps", SimulationSize.MOST));
  }
}
