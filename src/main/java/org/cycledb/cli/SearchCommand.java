package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.harvest.SearchResult;
import org.cycledb.io.Arguments;
import org.cycledb.output.Row;
import org.cycledb.system.DynamicalSystem;
import org.jspecify.annotations.Nullable;

final class SearchCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Argument<@Nullable String> period =
      option("--max-period", "N", "The longest cycle to look for.");

  private final Argument<@Nullable String> duration =
      option("--max-duration", "T", "For a flow: the longest time.");

  private final Argument<@Nullable String> stability =
      option(
          "--max-stability", "L", "The greatest |Λ|. The least unstable cycles are sought first.");
  private final Argument<@Nullable String> timeLimit =
      option(
          "--time-limit", "SECONDS", "Ends each search after about this long, with what it has.");
  private final Argument<@Nullable String> from =
      option(
          "--from",
          "DATASET",
          "First continues that dataset's cycles to these parameters. In a sweep, each value then"
              + " starts from the one before.");
  private final Argument<@Nullable String> steps =
      option(
          "--steps",
          "T",
          "How long to look, in steps of a map or collisions. Default: 5e6, or 20 L for the gas.");

  private final Argument<Long> seed =
      withDefault("--seed", "S", 1L, "Chooses the trajectory. Default: 1.");

  private final ShardOption shard = include(new ShardOption());

  private @Nullable DatasetRef previous;

  SearchCommand() {
    super(
        "cycledb search --system henon --max-period 12 --steps 1e6",
        "Finds cycles of a flow, a map in any dimension, or the gas in a field.");
  }

  @Override
  int run() {
    SearchOptions options = options();
    CycleDatabase database = shard.database(this);
    if (shard.dryRun.get()) {
      selection.cases(this).results(dataset -> database.judgeSearch(dataset, options));
      return 0;
    }
    previous = from.get() == null ? null : DatasetRef.named(from.get());
    return print(
        selection.cases(this).rows(dataset -> List.of(search(database, dataset, options))));
  }

  private Row search(CycleDatabase database, DatasetRef dataset, SearchOptions options) {
    SearchResult result = database.search(dataset, options.from(previous));
    // A shard holds too few of the cycles to hand on, and a dataset that is named by itself is no
    // step of a sweep.
    if (result.stored().dataset().cycles() > 0
        && dataset instanceof DynamicalSystem
        && database.isWhole()) {
      previous = dataset;
    }
    return result.row();
  }

  private SearchOptions options() {
    if (period.get() == null && duration.get() == null && stability.get() == null) {
      throw new InputException(
          "search needs --max-stability, --max-period or, for a flow, --max-duration.");
    }
    SearchOptions options = SearchOptions.defaults().seed(seed.get());
    if (stability.get() != null) {
      options =
          options.maxStability(Arguments.decimal(stability.get(), "--max-stability").doubleValue());
    }
    if (timeLimit.get() != null) {
      options = options.timeLimit(Arguments.decimal(timeLimit.get(), "--time-limit").doubleValue());
    }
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
