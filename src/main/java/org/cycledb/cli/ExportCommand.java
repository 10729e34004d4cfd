package org.cycledb.cli;

import java.nio.file.Path;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Row;
import org.jspecify.annotations.Nullable;

final class ExportCommand extends BaseCommand {
  private final Argument<Path> output = required("--output", "FILE", "The file to write.");

  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final Argument<@Nullable String> where =
      option(
          "--where",
          "SQL",
          "Keeps the cycles that meet a condition. The file then claims no coverage.");

  ExportCommand() {
    super(
        "cycledb export --alpha 0.5 --max-stability 1e4 --output cycles.csv",
        "Writes a dataset, or part of it, as text that import reads back bit for bit.");
  }

  @Override
  int run() {
    DatasetRef dataset = selection.dataset(this);
    long cycles = database().export(dataset, cutoffs.one(reporter()), where.get(), output.get());
    Row row = new Row().set("dataset", dataset.datasetName()).set("cycles", cycles);
    return print(row.set("added", 0).set("file", output.get().toString()));
  }
}
