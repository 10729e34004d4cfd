package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cycle.InputException;
import org.cycledb.io.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "search",
    description = "Finds cycles of a flow, or of a map in any dimension.",
    footer = "  cycledb search --system henon --max-period 12 --steps 1e6")
final class SearchCommand extends BaseCommand {
  @Mixin private Selection selection = new Selection();

  @Option(names = "--max-period", paramLabel = "N", description = "The longest cycle to look for.")
  private @Nullable String period;

  @Option(
      names = "--max-duration",
      paramLabel = "T",
      description = "For a flow: the longest time. It then needs no section.")
  private @Nullable String duration;

  @Option(
      names = "--steps",
      paramLabel = "T",
      description = "How long to look, in steps of the map. Default: 5e6.")
  private @Nullable String steps;

  @Option(names = "--seed", paramLabel = "S", description = "Chooses the trajectory. Default: 1.")
  private long seed = 1;

  @Mixin private ShardOption shard = new ShardOption();

  @Override
  int run() {
    SearchOptions options = options();
    CycleDatabase database = shard.database(this);
    return print(
        selection.cases(this).rows(dataset -> List.of(database.search(dataset, options).row())));
  }

  private SearchOptions options() {
    if (period == null && duration == null) {
      throw new InputException("search needs --max-period or, for a flow, --max-duration.");
    }
    SearchOptions options = SearchOptions.defaults().seed(seed);
    if (period != null) {
      options = options.maxPeriod((int) Sweep.count(period, "--max-period", 1_000_000_000));
    }
    if (duration != null) {
      options = options.maxDuration(Arguments.decimal(duration, "--max-duration").doubleValue());
    }
    return steps == null
        ? options
        : options.steps(Sweep.count(steps, "--steps", SimulationSize.MOST));
  }
}
