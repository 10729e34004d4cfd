package org.cycledb.cli;

import java.util.List;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.table.Rows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "datasets",
    description = "Lists what is stored, and how complete it is.",
    footer = "  cycledb datasets --format csv")
final class DatasetsCommand extends BaseCommand {
  @Mixin private Selection selection = new Selection();

  @Override
  int run() {
    Rows rows =
        new Rows(
            "dataset",
            "alpha",
            "cycles",
            "complete_stability",
            "complete_period",
            "coverage",
            "observables");
    for (Dataset dataset :
        selection.isEmpty()
            ? database().datasets()
            : selection.datasets(reporter()).stream().map(database()::dataset).toList()) {
      Coverage coverage = dataset.coverage();
      List<String> observables = dataset.layout().observables();
      row(rows, dataset)
          .set("cycles", dataset.cycles())
          .set("complete_stability", coverage.completeStability().orElse(Double.NaN))
          .set(
              "complete_period",
              coverage.completePeriod().isPresent() ? coverage.completePeriod().getAsInt() : null)
          .set("coverage", coverage.bounds().isEmpty() ? null : coverage.toString())
          .set("observables", observables.isEmpty() ? null : String.join(", ", observables));
    }
    return print(rows);
  }
}
