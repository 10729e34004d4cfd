package org.cycledb.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.cycledb.cycle.Dataset;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;

final class DatasetsCommand extends BaseCommand {
  private final Selection selection = include(new Selection());

  DatasetsCommand() {
    super("cycledb datasets --format csv", "Lists what is stored, and how complete it is.");
  }

  @Override
  int run() {
    Rows rows =
        new Rows(
            "dataset alpha cycles complete_stability complete_period coverage observables caveat"
                .split(" "));
    for (Dataset dataset :
        selection.isEmpty()
            ? database().datasets()
            : selection.datasets(this).stream().map(database()::dataset).toList()) {
      Row row =
          rows.next()
              .append(dataset.row())
              .set("caveat", Caveat.words(database().caveats(dataset)));
      List<Integer> missing = database().missingShards(dataset);
      if (!missing.isEmpty()) {
        row.set(
            "missing_shards",
            missing.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      }
    }
    return print(rows);
  }
}
