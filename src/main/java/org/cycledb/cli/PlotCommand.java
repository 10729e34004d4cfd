package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.ExpandOptions;
import org.cycledb.ResonanceOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Row;
import org.cycledb.plot.CycleFigures;
import org.cycledb.plot.ErrorFigure;
import org.cycledb.plot.Figure;
import org.cycledb.plot.Plotted;
import org.cycledb.plot.SpectrumFigure;
import org.cycledb.plot.WeightFigures;
import org.cycledb.resonance.Spectrum;
import org.cycledb.system.Drawable;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Symbolic;
import org.jspecify.annotations.Nullable;

final class PlotCommand extends BaseCommand {

  private final Argument<String> name =
      positional("1", "FIGURE", String.class, "One of the names above.");

  private final Argument<@Nullable Path> output =
      option("--output", "FILE", Path.class, "Ends in .png or .svg. Default: FIGURE.png.");

  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final Argument<Boolean> harvest = flag("--harvest", StoredCycles.HARVEST_HELP);

  private final HugeOption huge = include(new HugeOption());
  private final Argument<@Nullable String> word =
      option("--cycle", "SYMBOLS", "The cycle that map shows.");

  private final CycleChoice choice = include(new CycleChoice());

  private final Argument<@Nullable String> column =
      option(
          "--quantity",
          "Q",
          "What convergence, diffusion or error shows: diffusion, lyapunov, escape_rate or zeta."
              + " For sweep, any column.");

  private final SweepPlot sweep = include(new SweepPlot());

  private final AverageOption means = include(new AverageOption());

  private final Argument<@Nullable CycleFunction> function =
      option(
          "--function",
          "F",
          CycleFunction.class,
          "zeta or determinant. Default: zeta, but determinant for resonances.");

  private final Smoothing smoothing = include(new Smoothing());
  private final SimulationSize size = include(new SimulationSize());
  private final WeightFlags.Bins bins = include(new WeightFlags.Bins());
  private final WeightFlags.Lags lags = include(new WeightFlags.Lags());
  private final SpectrumFlags zeros = include(new SpectrumFlags());
  private final ThermodynamicPlots thermodynamics = include(new ThermodynamicPlots());

  PlotCommand() {
    super(
        "cycledb plot convergence --alpha 0.5 --max-stability 1e5 --harvest --output d.svg",
        "Draws one figure, as PNG or SVG.",
        "  map           the map, attractor, disks or cycles' points, with a chosen cycle",
        "  return-map    a flow's returns to its section, with the cuts",
        "  stability     |Λ| against period",
        "  conservation  |1/ζ(1)| against α or another parameter",
        "  diffusion     D against α or another parameter, with a simulation if one is sized",
        "  sweep         any result against a parameter, with a simulation if one is sized",
        "  convergence   a result against the cutoff, with its estimate",
        "  error         each method's error against the number of cycles",
        "  resonances    the complex zeros, with those that have not converged in grey",
        "  pressure      P(q), with any phase transition marked",
        "  spectrum      the multifractal spectrum f(α)",
        "  rate          the rate function of the translation, or of an --average",
        "  density       the density of what --of names",
        "  correlation   its covariance against the lag",
        "  shadow        which cycle a trajectory follows when",
        "  msd           mean square displacement against time, by simulation");
  }

  @Override
  int run() {
    Plotted quantity =
        flags()
            .check(
                name.get(),
                name.get().equals("sweep") ? sweep.source() : SweepPlot.Source.ESTIMATE,
                column.get());
    Path file = output.get() == null ? Path.of(name.get() + ".png") : output.get();
    Figure.checkTarget(file);
    List<Bounds> bounds = cutoffs.all(reporter());
    CycleDatabase database = huge.apply(database());
    List<Bounds> needed = harvest.get() ? new Coverage(bounds).bounds() : List.of();
    DatasetSweep cases = selection.cases(this).judged(database, needed);
    Function<DatasetRef, DatasetRef> found =
        each -> {
          if (harvest.get()) {
            database.findMissing(List.of(each), bounds, means.requests.get(), null);
          }
          return each;
        };
    List<DatasetRef> datasets =
        name.get().equals("sweep") ? List.of() : List.copyOf(cases.results(found).keySet());
    Supplier<DatasetRef> only = () -> Sweep.only(datasets, "the choice of dataset");
    AveragePlots averages = new AveragePlots(this, options(), means, size, flags().simulates());
    Figure figure =
        switch (name.get()) {
          case "map" -> map(only.get());
          case "return-map" -> returnMap(only.get());
          case "resonances" -> SpectrumFigure.of(only.get(), spectra(only.get(), bounds));
          case "stability" -> stability(datasets, bounds);
          case "conservation" -> averages.sweep(Plotted.ZETA, datasets, bounds);
          case "diffusion" ->
              averages.sweep(quantity == null ? Plotted.DIFFUSION : quantity, datasets, bounds);
          case "sweep" ->
              sweep.draw(column.get(), averages, cases, found.andThen(each -> rows(each, bounds)));
          case "convergence" -> averages.convergence(quantity, datasets, bounds);
          case "error" ->
              ErrorFigure.of(
                  database,
                  only.get(),
                  Sweep.only(bounds, "the cutoff"),
                  quantity,
                  means.requests.get(),
                  harvest.get());
          case "pressure", "spectrum", "rate" ->
              thermodynamics.draw(name.get(), this, datasets, bounds, means.requests.get());
          case "density", "correlation", "shadow" -> ofWeights(only.get(), bounds);
          default -> averages.displacement(datasets);
        };
    figure.save(file);
    return print(new Row().set("figure", name.get()).set("file", file.toString()));
  }

  /** What the command of a sweep would print for one dataset. */
  private List<Row> rows(DatasetRef dataset, List<Bounds> bounds) {
    boolean dimension = Objects.toString(column.get()).startsWith("dimension");
    EstimateOptions within = thermodynamics.options(bounds, means.requests.get());
    return switch (sweep.source()) {
      case ESTIMATE ->
          database().limits(dataset, bins.fit.apply(within).dimension(dimension)).stream()
              .map(Limits::row)
              .toList();
      case EXPAND ->
          database().expand(dataset, bounds, options().dimension(dimension)).stream()
              .map(Expansion::row)
              .toList();
      case PRESSURE, FLUCTUATIONS ->
          thermodynamics.rows(sweep.source() == SweepPlot.Source.PRESSURE, this, dataset, within);
      case RESONANCES ->
          spectra(dataset, bounds).stream()
              .flatMap(spectrum -> spectrum.resonances().stream().map(spectrum::row))
              .toList();
      case SIMULATE -> List.of();
    };
  }

  private Figure ofWeights(DatasetRef dataset, List<Bounds> bounds) {
    Bounds cutoff = Sweep.only(bounds, "the cutoff");
    String title =
        database().shortNames().getOrDefault(dataset.datasetName(), dataset.datasetName());
    return switch (name.get()) {
      case "density" ->
          WeightFigures.density(
              title,
              bins.density(
                  database(), dataset, sweep.of(), thermodynamics.options(bounds, List.of())));
      case "correlation" ->
          WeightFigures.correlation(
              title,
              database()
                  .correlate(dataset, WeightFlags.required(sweep.of()), lags.get(this), cutoff));
      default ->
          WeightFigures.shadow(
              title, database().shadow(dataset, size.length(), size.seed(), cutoff));
    };
  }

  private FigureFlags flags() {
    return new FigureFlags(parsed());
  }

  private Figure map(DatasetRef dataset) {
    DynamicalSystem system = database().asStored(system(dataset));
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
    String chosen = word.get();
    Orbit numbered = choice.chosen(database(), dataset, chosen);
    if (chosen == null) {
      return numbered;
    }
    return system
        .as(Symbolic.class)
        .map(symbolic -> symbolic.require(Symbols.of(Words.expand(chosen))))
        .orElseGet(() -> database().show(dataset, chosen));
  }

  private Figure returnMap(DatasetRef dataset) {
    DynamicalSystem system = database().asStored(system(dataset));
    FlowSystem flow = system.as(FlowSystem.class).orElse(null);
    if (flow == null) {
      throw InputException.of(
          "only a flow has a return map, and %s is not one. Choose the figure map.",
          dataset.datasetName());
    }
    return CycleFigures.map(dataset, flow.returnMap(chosen(dataset, system)));
  }

  private List<Spectrum> spectra(DatasetRef dataset, List<Bounds> bounds) {
    return zeros.find(
        database(),
        dataset,
        bounds,
        ResonanceOptions.defaults().kernel(smoothing.kernel()).function(function.get()));
  }

  private Figure stability(List<DatasetRef> datasets, List<Bounds> bounds) {
    for (DatasetRef dataset : datasets) {
      Coverage coverage = database().dataset(dataset).coverage();
      if (!bounds.contains(Bounds.NONE) && !bounds.stream().allMatch(coverage::covers)) {
        note(
            dataset.datasetName()
                + " is not known to be complete under these bounds, so the figure may lack"
                + " cycles.");
      }
    }
    return CycleFigures.stability(database(), datasets, bounds);
  }

  private ExpandOptions options() {
    return ExpandOptions.defaults()
        .averages(means.requests.get())
        .kernel(smoothing.kernel())
        .function(Objects.requireNonNullElse(function.get(), CycleFunction.ZETA));
  }
}
