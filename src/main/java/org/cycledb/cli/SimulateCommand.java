package org.cycledb.cli;

import java.util.List;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Row;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.cycledb.system.DynamicalSystem;

final class SimulateCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final SimulationSize size = include(new SimulationSize());
  private final AverageOption averages = include(new AverageOption());

  SimulateCommand() {
    super(
        "cycledb simulate --alpha 2 --trajectories 1e4 --steps 1e2:1e4:x10 --seed 1",
        "Iterates a map, a flow or a billiard directly, with error bars.",
        "It needs no database.",
        "--steps and --time take lists and ranges, to show the growth.");
  }

  @Override
  int run() {
    List<Row> blanks =
        size.steps(10_000).stream().map(steps -> new Row().set("steps", steps)).toList();
    return print(selection.cases(this).rows(this::simulate, blanks));
  }

  private List<Row> simulate(DatasetRef dataset) {
    DynamicalSystem system = system(dataset);
    Simulator simulator = new Simulator(threads(), reporter());
    SimulateOptions options = size.options(system).averages(averages.spelled(this, dataset));
    return simulator.measure(system, options).stream()
        .map(
            each ->
                SimulationSize.continuous(system)
                    ? each.row().set("time", each.time())
                    : each.row())
        .toList();
  }
}
