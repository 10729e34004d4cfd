package org.cycledb.cli;

import java.util.List;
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
    database()
        .summaries(selection.isEmpty() ? List.of() : selection.datasets(this))
        .forEach(row -> rows.next().append(row));
    return print(rows);
  }
}
