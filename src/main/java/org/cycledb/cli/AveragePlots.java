package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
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
import org.cycledb.plot.Plotted;
import org.cycledb.plot.Shown;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulation;
import org.cycledb.simulation.Simulator;
import org.cycledb.system.DynamicalSystem;
import org.jspecify.annotations.Nullable;

/** Works out the expansions, estimates and simulations that {@link AverageFigures} draws. */
record AveragePlots(
    BaseCommand command,
    ExpandOptions options,
    AverageOption averages,
    SimulationSize size,
    boolean simulates) {

  private Shown shown(Plotted usual) {
    List<String> requests = averages.requests.get();
    return requests.isEmpty() ? Shown.of(usual) : Shown.mean(requests.get(0));
  }

  Figure sweep(Plotted quantity, List<DatasetRef> datasets, List<Bounds> bounds) {
    Shown shown = shown(quantity);
    List<List<Expansion>> results =
        command.database().expandAll(datasets, orCoverage(bounds, datasets.get(0)), options);
    List<Map<String, Double>> parameters = datasets.stream().map(this::parameters).toList();
    Figure figure = AverageFigures.sweep(shown, parameters, results);
    if (simulates) {
      AverageFigures.addSimulations(
          figure, shown, parameters, datasets.stream().map(this::simulate).toList());
    }
    return figure;
  }

  Map<String, Double> parameters(DatasetRef dataset) {
    return command.dynamics(dataset).map(DynamicalSystem::parameters).orElse(Map.of());
  }

  List<Measurement> simulate(DatasetRef dataset) {
    DynamicalSystem system = command.system(dataset);
    return new Simulator(command.threads(), command.reporter())
        .measure(system, size.options(system).averages(averages.spelled(command, dataset)));
  }

  Figure convergence(@Nullable Plotted quantity, List<DatasetRef> datasets, List<Bounds> bounds) {
    Map<String, List<Expansion>> results = new LinkedHashMap<>();
    Map<String, Limits> estimates = new LinkedHashMap<>();
    List<Bounds> given = orCoverage(bounds, datasets.get(0));
    for (DatasetRef dataset : datasets) {
      Bounds top = given.get(given.size() - 1);
      try {
        EstimateOptions within =
            EstimateOptions.defaults().averages(averages.requests.get()).cutoffs(List.of(top));
        Limits limits = command.database().limits(dataset, within).get(0);
        estimates.put(dataset.datasetName(), limits);
        top = top.equals(Bounds.NONE) ? limits.cutoff() : top;
      } catch (InputException fault) {
        if (fault.remedy() != null || top.equals(Bounds.NONE)) {
          throw fault;
        }
        command.note(dataset.datasetName() + " is drawn with no estimate: " + fault.getMessage());
      }
      List<Bounds> ladder =
          given.size() > 1 ? given : AverageFigures.risingCutoffs(command.database(), dataset, top);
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
        shown(quantity != null ? quantity : diffuses ? Plotted.DIFFUSION : Plotted.ESCAPE_RATE),
        results,
        estimates);
  }

  Figure displacement(List<DatasetRef> datasets) {
    List<Long> given = size.steps(size.usualSteps(command.system(datasets.get(0))));
    // One number of steps is the end of a ladder with four rungs to a decade.
    SortedSet<Long> rungs = new TreeSet<>();
    for (double time = given.get(0); time >= 1; time /= Math.pow(10, 0.25)) {
      rungs.add(Math.round(time));
    }
    List<Long> steps = given.size() > 1 ? given : List.copyOf(rungs);
    Simulator simulator = new Simulator(command.threads(), command.reporter());
    Map<String, List<Simulation>> results = new LinkedHashMap<>();
    for (DatasetRef dataset : datasets) {
      DynamicalSystem system = command.system(dataset);
      long trajectories = size.trajectories(SimulationSize.continuous(system) ? 256 : 10_000);
      SimulateOptions options =
          SimulateOptions.defaults().trajectories(trajectories).steps(steps).seed(size.seed());
      results.put(
          dataset.datasetName(),
          simulator.measure(system, options).stream().map(Measurement::simulation).toList());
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
