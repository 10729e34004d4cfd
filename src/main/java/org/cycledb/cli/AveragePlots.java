package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.cycledb.EstimateOptions;
import org.cycledb.ExpandOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.plot.AverageFigures;
import org.cycledb.plot.Figure;
import org.cycledb.plot.Quantity;
import org.cycledb.simulation.Simulation;
import org.cycledb.simulation.Simulator;
import org.cycledb.system.DynamicalSystem;
import org.jspecify.annotations.Nullable;

/** Works out the expansions, estimates and simulations that {@link AverageFigures} draws. */
final class AveragePlots {
  private final BaseCommand command;
  private final ExpandOptions options;
  private final SimulationSize size;
  private final boolean simulates;

  AveragePlots(BaseCommand command, ExpandOptions options, SimulationSize size, FigureFlags flags) {
    this.command = command;
    this.options = options;
    this.size = size;
    simulates = flags.simulates();
  }

  Figure sweep(Quantity shown, List<DatasetRef> datasets, List<Bounds> bounds) {
    List<List<Expansion>> results =
        command.database().expandAll(datasets, orCoverage(bounds, datasets.get(0)), options);
    List<Map<String, Double>> parameters =
        datasets.stream()
            .map(
                dataset ->
                    command.dynamics(dataset).map(DynamicalSystem::parameters).orElse(Map.of()))
            .toList();
    Figure figure = AverageFigures.sweep(shown, parameters, results);
    if (simulates) {
      Simulator simulator = new Simulator(command.threads(), command.reporter());
      AverageFigures.addSimulations(
          figure,
          shown,
          parameters,
          datasets.stream()
              .map(
                  dataset ->
                      simulator.measure(
                          command.system(dataset), size.options(command.system(dataset))))
              .toList());
    }
    return figure;
  }

  Figure convergence(@Nullable Quantity quantity, List<DatasetRef> datasets, List<Bounds> bounds) {
    Map<String, List<Expansion>> results = new LinkedHashMap<>();
    Map<String, Limits> estimates = new LinkedHashMap<>();
    List<Bounds> given = orCoverage(bounds, datasets.get(0));
    for (DatasetRef dataset : datasets) {
      Bounds top = given.get(given.size() - 1);
      try {
        Limits limits =
            command
                .database()
                .limits(dataset, EstimateOptions.defaults().cutoffs(List.of(top)))
                .get(0);
        estimates.put(dataset.datasetName(), limits);
        top = top.equals(Bounds.NONE) ? limits.cutoff() : top;
      } catch (InputException fault) {
        if (fault.remedy() != null || top.equals(Bounds.NONE)) {
          throw fault;
        }
        command
            .reporter()
            .note(dataset.datasetName() + " is drawn with no estimate: " + fault.getMessage());
      }
      List<Bounds> ladder =
          given.size() > 1 ? given : AverageFigures.ladder(command.database(), dataset, top);
      // The estimate has given the dataset's notes, and the figure shows what each rung's would
      // say.
      Reporter notes =
          estimates.containsKey(dataset.datasetName()) ? Reporter.SILENT : command.reporter();
      results.put(
          dataset.datasetName(),
          command.database().withReporter(notes).expand(dataset, ladder, options));
    }

    boolean diffuses =
        results.values().stream().flatMap(List::stream).anyMatch(result -> result.diffusion() > 0);
    return AverageFigures.convergence(
        quantity != null ? quantity : diffuses ? Quantity.DIFFUSION : Quantity.ESCAPE_RATE,
        results,
        estimates);
  }

  Figure displacement(List<DatasetRef> datasets) {
    List<Long> given = size.steps(size.usualSteps(command.system(datasets.get(0))));
    // One number of steps is the end of a ladder with four rungs to a decade.
    List<Long> steps =
        given.size() > 1
            ? given
            : DoubleStream.iterate(
                    (double) given.get(0), time -> time >= 1, time -> time / Math.pow(10, 0.25))
                .mapToObj(Math::round)
                .distinct()
                .sorted()
                .toList();
    Map<String, List<Simulation>> results = new LinkedHashMap<>();
    for (DatasetRef dataset : datasets) {
      results.put(
          dataset.datasetName(),
          new Simulator(command.threads(), command.reporter())
              .run(
                  command.system(dataset),
                  size.trajectories(
                      SimulationSize.continuous(command.system(dataset)) ? 256 : 10_000),
                  steps,
                  size.seed()));
    }
    return AverageFigures.displacement(results);
  }

  /** With no bound given, the widest under which the dataset is complete. */
  private List<Bounds> orCoverage(List<Bounds> bounds, DatasetRef dataset) {
    List<Bounds> held =
        bounds.contains(Bounds.NONE)
            ? command.database().dataset(dataset).coverage().bounds()
            : List.of();
    return held.isEmpty() ? bounds : held.subList(0, 1);
  }
}
