package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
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
          "The values of q for pressure and spectrum. Default: -2:4:0.1 and -8:8:0.25.");
  private final Argument<String> beta =
      withDefault("--beta", "B", "-2:2:0.1", "The values of β for rate. Default: -2:2:0.1.");
  private final Argument<@Nullable Boolean> conserved =
      negatable("--conserved", "For those three, as in estimate.");

  Figure draw(
      String figure,
      BaseCommand command,
      List<DatasetRef> datasets,
      List<Bounds> bounds,
      List<String> averages) {
    boolean rate = figure.equals("rate");
    List<Double> values =
        rate
            ? Sweep.powers(beta.get(), "--beta", command.reporter())
            : Sweep.powers(
                Objects.requireNonNullElse(
                    q.get(), figure.equals("pressure") ? "-2:4:0.1" : "-8:8:0.25"),
                "--q",
                command.reporter());
    Map<String, List<ThermodynamicValues>> curves = new LinkedHashMap<>();
    for (DatasetRef dataset : datasets) {
      for (Bounds cutoff : bounds) {
        EstimateOptions options =
            EstimateOptions.defaults()
                .cutoffs(List.of(cutoff))
                .averages(averages)
                .conserved(conserved.get());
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
