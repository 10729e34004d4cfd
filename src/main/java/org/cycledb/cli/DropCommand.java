package org.cycledb.cli;

import java.util.List;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Rows;

final class DropCommand extends BaseCommand {
  private final Selection selection = include(new Selection());

  DropCommand() {
    super("cycledb drop --alpha 0.9", "Removes datasets and gives their space back.");
  }

  @Override
  int run() {
    List<DatasetRef> names =
        selection.datasets(this).stream()
            .map(DatasetRef::datasetName)
            .distinct()
            .map(DatasetRef::named)
            .toList();
    Rows rows = new Rows();
    // Look each up before removing any, so that one wrong name removes none.
    for (Dataset dataset : names.stream().map(database()::dataset).toList()) {
      rows.next()
          .set("dataset", dataset.datasetName())
          .set("dropped", database().drop(dataset).cycles());
    }
    return print(rows);
  }
}
