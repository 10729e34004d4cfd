package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.harvest.Harvest;

final class HarvestCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final HugeOption huge = include(new HugeOption());
  private final ShardOption shard = include(new ShardOption());

  HarvestCommand() {
    super(
        "cycledb harvest --alpha 0.5 --max-stability 1e6",
        "Finds and stores every prime cycle under the bounds that is not stored yet.");
  }

  @Override
  int run() {
    List<Bounds> bounds = cutoffs.all(reporter());
    bounds.forEach(Bounds::requireBounded);
    CycleDatabase database = huge.apply(shard.database(this));
    if (shard.dryRun.get()) {
      selection
          .cases(this)
          .judged(database, bounds)
          .results(dataset -> database.judgeHarvests(List.of(dataset), bounds, false));
      return 0;
    }
    return print(
        selection
            .cases(this)
            .judged(database, bounds)
            .rows(
                dataset ->
                    database.harvestAll(List.of(dataset), bounds).get(0).stream()
                        .map(Harvest::row)
                        .toList()));
  }
}
