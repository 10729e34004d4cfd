package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cycledb.ExpandOptions;
import org.cycledb.ResonanceOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.output.Row;
import org.cycledb.plot.CycleFigures;
import org.cycledb.plot.ErrorFigure;
import org.cycledb.plot.Figure;
import org.cycledb.plot.Quantity;
import org.cycledb.plot.SpectrumFigure;
import org.cycledb.system.Drawable;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Integrable;
import org.cycledb.system.Symbolic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "plot",
    description = {
      "Draws one figure, as PNG or SVG.",
      "  map           the map, attractor, disks or cycles' points, with a chosen cycle",
      "  return-map    a flow's returns to its section, with the cuts",
      "  stability     |Λ| against period",
      "  conservation  |1/ζ(1)| against α or another parameter",
      "  diffusion     D against α or another parameter, with a simulation if one is sized",
      "  convergence   a result against the cutoff, with its estimate",
      "  error         each method's error against the number of cycles",
      "  resonances    the complex zeros, with those that have not converged in grey",
      "  msd           mean square displacement against time, by simulation"
    },
    footer = "  cycledb plot convergence --alpha 0.5 --max-stability 1e5 --harvest --output d.svg")
final class PlotCommand extends BaseCommand {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "FIGURE", description = "One of the names above.")
  private String name = "";

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Ends in .png or .svg. Default: FIGURE.png.")
  private @Nullable Path output;

  @Mixin private Selection selection = new Selection();
  @Mixin private Cutoffs cutoffs = new Cutoffs();

  @Option(names = "--harvest", description = "First harvests whatever is missing.")
  private boolean harvest;

  @Mixin private HugeOption huge = new HugeOption();

  @Option(names = "--cycle", paramLabel = "SYMBOLS", description = "The cycle that map shows.")
  private @Nullable String word;

  @Option(
      names = "--rank",
      paramLabel = "K",
      description = "Shows the K-th least unstable cycle instead.")
  private @Nullable Integer rank;

  @Option(
      names = "--quantity",
      paramLabel = "Q",
      description =
          "What convergence, diffusion or error shows: diffusion, lyapunov, escape_rate or zeta.")
  private @Nullable Quantity quantity;

  @Option(
      names = "--function",
      paramLabel = "F",
      description = "zeta or determinant. Default: zeta, but determinant for resonances.")
  private @Nullable CycleFunction function;

  @Mixin private Smoothing smoothing = new Smoothing();
  @Mixin private SimulationSize size = new SimulationSize();

  @Mixin private SpectrumFlags zeros = new SpectrumFlags();

  @Override
  int run() {
    flags().check(name, quantity);
    Path file = output == null ? Path.of(name + ".png") : output;
    Figure.checkTarget(file);
    List<Bounds> bounds = cutoffs.all(reporter());
    DatasetSweep cases =
        selection.cases(this).judged(huge.apply(database()), harvest ? bounds : List.of());
    List<DatasetRef> datasets =
        List.copyOf(
            cases
                .results(
                    dataset ->
                        harvest
                            ? huge.apply(database())
                                .harvestAll(List.of(dataset), new Coverage(bounds).bounds())
                            : dataset)
                .keySet());
    AveragePlots averages = new AveragePlots(this, options(), size, flags());
    Figure figure =
        switch (name) {
          case "map" -> map(Sweep.only(datasets, "the choice of dataset"));
          case "return-map" -> returnMap(Sweep.only(datasets, "the choice of dataset"));
          case "resonances" -> resonances(Sweep.only(datasets, "the choice of dataset"), bounds);
          case "stability" -> stability(datasets, bounds);
          case "conservation" -> averages.sweep(Quantity.ZETA, datasets, bounds);
          case "diffusion" ->
              averages.sweep(quantity == null ? Quantity.DIFFUSION : quantity, datasets, bounds);
          case "convergence" -> averages.convergence(quantity, datasets, bounds);
          case "error" ->
              ErrorFigure.of(
                  huge.apply(database()),
                  Sweep.only(datasets, "the choice of dataset"),
                  Sweep.only(bounds, "the cutoff"),
                  quantity,
                  harvest);
          default -> averages.displacement(datasets);
        };
    figure.save(file);
    return print(new Row().set("figure", name).set("file", file.toString()));
  }

  private FigureFlags flags() {
    return new FigureFlags(Objects.requireNonNull(spec).commandLine().getParseResult());
  }

  private Figure map(DatasetRef dataset) {
    DynamicalSystem system = system(dataset);
    Drawable drawable = system.as(Drawable.class).orElse(null);
    if (drawable != null) {
      return CycleFigures.map(dataset, drawable.draw(chosen(dataset, system)));
    }
    return CycleFigures.portrait(
        database(),
        dataset,
        system,
        Objects.requireNonNullElseGet(chosen(dataset, system), () -> database().show(dataset, 1)));
  }

  private @Nullable Orbit chosen(DatasetRef dataset, DynamicalSystem system) {
    String chosen = word;
    if (chosen == null) {
      return rank == null ? null : database().show(dataset, rank);
    }
    return system
        .as(Symbolic.class)
        .map(symbolic -> symbolic.require(Symbols.of(Words.expand(chosen))))
        .orElseGet(() -> database().show(dataset, chosen));
  }

  private Figure returnMap(DatasetRef dataset) {
    DynamicalSystem system = system(dataset);
    Integrable flow =
        system
            .as(Integrable.class)
            .orElseThrow(
                () ->
                    new InputException(
                        "only a flow has a return map, and "
                            + dataset.datasetName()
                            + " is not one. Choose the figure map."));
    return CycleFigures.map(dataset, flow.returnMap(chosen(dataset, system)));
  }

  private Figure resonances(DatasetRef dataset, List<Bounds> bounds) {
    return SpectrumFigure.of(
        dataset,
        zeros.find(
            database(),
            dataset,
            bounds,
            ResonanceOptions.defaults()
                .kernel(smoothing.kernel())
                .function(Objects.requireNonNullElse(function, CycleFunction.DETERMINANT))));
  }

  private Figure stability(List<DatasetRef> datasets, List<Bounds> bounds) {
    for (DatasetRef dataset : datasets) {
      Coverage coverage = database().dataset(dataset).coverage();
      if (!bounds.contains(Bounds.NONE) && !bounds.stream().allMatch(coverage::covers)) {
        reporter()
            .note(
                dataset.datasetName()
                    + " is not known to be complete under these bounds, so the figure may lack"
                    + " cycles.");
      }
    }
    return CycleFigures.stability(database(), datasets, bounds);
  }

  private ExpandOptions options() {
    return ExpandOptions.defaults()
        .kernel(smoothing.kernel())
        .function(Objects.requireNonNullElse(function, CycleFunction.ZETA));
  }
}
