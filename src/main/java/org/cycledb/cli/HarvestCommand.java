package org.cycledb.cli;

import java.util.List;
import java.util.function.Function;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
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
    DatasetSweep cases = selection.cases(this).judged(database, bounds);
    if (shard.dryRun.get()) {
      cases.results(dataset -> database.judgeHarvests(List.of(dataset), bounds, false));
      return 0;
    }
    Function<DatasetRef, List<Harvest>> harvest =
        each -> database.harvestAll(List.of(each), bounds).get(0);
    return print(cases.rows(each -> harvest.apply(each).stream().map(Harvest::row).toList()));
  }
}
