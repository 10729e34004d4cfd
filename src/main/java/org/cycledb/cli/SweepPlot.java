package org.cycledb.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Row;
import org.cycledb.plot.Figure;
import org.cycledb.plot.Shown;
import org.cycledb.plot.SweepFigure;
import org.cycledb.simulation.Measurement;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** The figure that shows a column of any command against a swept parameter. */
final class SweepPlot extends OptionGroup {
  /** The commands whose columns can be shown. */
  enum Source {
    ESTIMATE,
    EXPAND,
    PRESSURE,
    FLUCTUATIONS,
    RESONANCES,
    SIMULATE
  }

  private final Argument<@Nullable String> of =
      option(
          "--of",
          "WHAT",
          "Whose column sweep shows: estimate (the default), expand, pressure, fluctuations,"
              + " resonances or simulate. For density and correlation, a variable or a formula.");

  @Nullable String of() {
    return of.get();
  }

  Source source() {
    String given = Objects.requireNonNullElse(of.get(), "estimate");
    List<String> names =
        Stream.of(Source.values()).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    int place = names.indexOf(given.toLowerCase(Locale.ROOT));
    if (place < 0) {
      throw InputException.of(
          "--of is %s, but a sweep shows one of %s.", Text.quote(given), String.join(", ", names));
    }
    return Source.values()[place];
  }

  /** With no column named, it shows the mean that was asked for, or the command's main result. */
  Figure draw(
      @Nullable String column,
      AveragePlots plots,
      DatasetSweep cases,
      Function<DatasetRef, List<Row>> rows) {
    List<SweepFigure.Point> cycles = new ArrayList<>();
    List<SweepFigure.Point> simulations = new ArrayList<>();
    boolean simulates = plots.simulates() || source() == Source.SIMULATE;
    cases
        .results(rows)
        .forEach(
            (dataset, all) -> {
              Map<String, Double> parameters = plots.parameters(dataset);
              all.forEach(row -> cycles.add(new SweepFigure.Point(parameters, row)));
              for (Measurement each :
                  simulates ? plots.simulate(dataset) : List.<Measurement>of()) {
                simulations.add(new SweepFigure.Point(parameters, each.row()));
              }
            });
    List<String> means = plots.averages().requests.get();
    List<String> usual =
        switch (source()) {
          case PRESSURE -> List.of("pressure");
          case FLUCTUATIONS -> List.of("cumulant", "rate");
          case RESONANCES -> List.of("real");
          default ->
              List.of(
                  means.isEmpty() ? "lyapunov" : "mean_" + Shown.mean(means.get(0)).observable());
        };
    return SweepFigure.of(column == null ? usual : List.of(column), cycles, simulations);
  }
}
