package org.cycledb.cli;

import java.util.List;
import org.cycledb.output.Row;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.Simulator;

final class SimulateCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final SimulationSize size = include(new SimulationSize());
  private final Argument<List<String>> averages =
      repeated(
          "--average", "NAME", "Adds the mean of an observable or a variable. May be repeated.");

  SimulateCommand() {
    super(
        "cycledb simulate --alpha 2 --trajectories 1e4 --steps 1e2:1e4:x10 --seed 1",
        "Iterates a map, a flow or a billiard directly, with standard errors.",
        "It needs no database.",
        "--steps and --time take lists and ranges, to show the growth.");
  }

  @Override
  int run() {

    Simulator simulator = new Simulator(threads(), reporter());
    return print(
        selection
            .cases(this)
            .rows(
                dataset ->
                    simulator
                        .measure(
                            system(dataset), size.options(system(dataset)).averages(averages.get()))
                        .stream()
                        .map(Measurement::row)
                        .map(
                            row ->
                                SimulationSize.continuous(system(dataset))
                                    ? row.set("time", row.get("steps"))
                                    : row)
                        .toList(),
                size.steps(10_000).stream().map(steps -> new Row().set("steps", steps)).toList()));
  }
}
