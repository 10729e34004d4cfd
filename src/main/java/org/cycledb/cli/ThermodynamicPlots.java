package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Row;
import org.cycledb.plot.Figure;
import org.cycledb.plot.ThermodynamicFigures;
import org.cycledb.thermodynamics.ThermodynamicValues;
import org.jspecify.annotations.Nullable;

/** The options of the figures that {@link ThermodynamicFigures} draws, and the curves for them. */
final class ThermodynamicPlots extends OptionGroup {
  private final Argument<@Nullable String> q =
      option(
          "--q",
          "Q",
          "The values of q for pressure and spectrum. Default: -2:4:0.1 and -8:8:0.25. For sweep,"
              + " 0.");
  private final Argument<@Nullable String> beta =
      option("--beta", "B", "The values of β for rate. Default: -2:2:0.1.");
  private final Argument<@Nullable Integer> order =
      option("--order", "K", Integer.class, "The cumulant that sweep shows. Default: 2.");
  private final Argument<@Nullable Boolean> conserved = negatable("--conserved", "As in estimate.");

  EstimateOptions options(List<Bounds> cutoffs, List<String> averages) {
    return EstimateOptions.defaults()
        .cutoffs(cutoffs)
        .averages(averages)
        .conserved(conserved.get());
  }

  /** Those of {@code pressure} or of {@code fluctuations}, for a sweep. */
  List<Row> rows(
      boolean pressure, BaseCommand command, DatasetRef dataset, EstimateOptions options) {
    CycleDatabase database = command.database();
    int wanted = Objects.requireNonNullElse(order.get(), 2);
    Stream<ThermodynamicValues> values =
        pressure
            ? database.pressure(dataset, powers(q, "--q", "0", command), options).stream()
            : beta.get() != null
                ? database
                    .largeDeviations(dataset, powers(beta, "--beta", "", command), options)
                    .stream()
                : database.cumulants(dataset, wanted, options).stream()
                    .filter(each -> each.argument() == wanted);
    return values.map(ThermodynamicValues::row).toList();
  }

  private static List<Double> powers(
      Argument<@Nullable String> given, String flag, String usual, BaseCommand command) {
    return Sweep.powers(Objects.requireNonNullElse(given.get(), usual), flag, command.reporter());
  }

  Figure draw(
      String figure,
      BaseCommand command,
      List<DatasetRef> datasets,
      List<Bounds> bounds,
      List<String> averages) {
    boolean rate = figure.equals("rate");
    List<Double> values =
        rate
            ? powers(beta, "--beta", "-2:2:0.1", command)
            : powers(q, "--q", figure.equals("pressure") ? "-2:4:0.1" : "-8:8:0.25", command);
    Map<String, List<ThermodynamicValues>> curves = new LinkedHashMap<>();
    for (DatasetRef dataset : datasets) {
      for (Bounds cutoff : bounds) {
        EstimateOptions options = options(List.of(cutoff), averages);
        // Of a translation with several components, the first.
        curves.put(
            dataset.datasetName() + (bounds.size() > 1 ? ", " + cutoff.describe() : ""),
            rate
                ? command
                    .database()
                    .largeDeviations(dataset, values, options)
                    .subList(0, values.size())
                : command.database().pressure(dataset, values, options));
      }
    }
    return switch (figure) {
      case "pressure" -> ThermodynamicFigures.pressure(curves);
      case "spectrum" -> ThermodynamicFigures.spectrum(curves);
      default ->
          ThermodynamicFigures.rate(
              String.valueOf(curves.values().iterator().next().get(0).observable()), curves);
    };
  }
}
