package org.cycledb.cli;

import java.nio.file.Path;
import org.cycledb.output.Rows;
import org.cycledb.paper.PaperReport;

final class PaperCommand extends BaseCommand {
  private final Argument<Path> output = required("--output", "DIR", "The folder to write.");

  private final Argument<Boolean> full =
      flag("--full", "Simulates as the paper did: 30000 trajectories of 30000 steps.");

  private final SimulationSize size = include(new SimulationSize());

  PaperCommand() {
    super(
        "cycledb paper --output report",
        "Repeats the study of Dettmann and Cvitanović, as figures, data and index.html.");
  }

  @Override
  int run() {
    long fallback = full.get() ? 30_000 : 20_000;
    Rows verdicts =
        new PaperReport(database(), threads(), reporter())
            .write(
                output.get(),
                size.trajectories(fallback),
                Sweep.only(size.steps(fallback), "--steps"),
                size.seed());
    note("the report is " + output.get().resolve("index.html"));
    return print(verdicts);
  }
}
