package org.cycledb.cli;

import java.util.List;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Row;
import org.cycledb.system.LineMap;

final class BranchesCommand extends BaseCommand {
  private final Selection selection = include(new Selection());

  BranchesCommand() {
    super(
        "cycledb branches --system climbing-sine --param a=0.9",
        "Lists the monotone branches of a 1-D map, with their ends and their symbols.");
  }

  @Override
  int run() {
    return print(selection.cases(this).rows(this::branches));
  }

  private List<Row> branches(DatasetRef dataset) {
    String refusal = dataset.datasetName() + " is not a map of an interval, so it has no branches.";
    return system(dataset)
        .as(LineMap.class)
        .orElseThrow(() -> new InputException(refusal))
        .branches();
  }
}
