package org.cycledb.plot;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.ExpandOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Uncertain;
import org.jspecify.annotations.Nullable;

/** How near each method comes to the best estimate, against the number of cycles that it uses. */
public final class ErrorFigure {
  /** Every third rung of a ladder of stabilities is used, which leaves four to a decade. */
  private static final int STRIDE = 3;

  private static final int RUNGS_PER_DECADE = AverageFigures.CUTOFFS_PER_DECADE / STRIDE;

  private static final int LONGEST = 40;

  private final CycleDatabase database;
  private final DatasetRef dataset;
  private final Shown quantity;
  private final List<String> averages;
  private final Uncertain best;
  private final Figure figure;

  private ErrorFigure(
      CycleDatabase database,
      DatasetRef dataset,
      Shown quantity,
      List<String> averages,
      Uncertain best) {
    this.averages = averages;
    this.database = database.withReporter(Reporter.SILENT);
    this.dataset = dataset;
    this.quantity = quantity;
    this.best = best;
    figure =
        new Figure(
                "Error of the " + quantity.label() + ", " + dataset.datasetName(),
                "prime cycles used",
                "relative distance from the best estimate")
            .logarithmic(true, true);
  }

  /**
   * The figure for the cycles within some bounds, or with {@link Bounds#NONE} for all that are
   * complete. A line marks the best estimate's own error, below which distances are no true errors.
   *
   * @param quantity null for the diffusion constant if there is one, else the Lyapunov exponent
   * @param harvest whether to harvest the lengths that have about as many cycles
   */
  public static Figure of(
      CycleDatabase database,
      DatasetRef dataset,
      Bounds top,
      @Nullable Plotted quantity,
      boolean harvest) {
    return of(database, dataset, top, quantity, List.of(), harvest);
  }

  /** The same or, if one average is asked for, that of its mean. */
  public static Figure of(
      CycleDatabase database,
      DatasetRef dataset,
      Bounds top,
      @Nullable Plotted quantity,
      List<String> averages,
      boolean harvest) {
    Limits limits =
        database
            .limits(
                dataset,
                EstimateOptions.defaults().averages(averages).cutoffs(List.of(top)).fit(false))
            .get(0);
    Plotted usual = Plotted.DIFFUSION.of(limits).value() > 0 ? Plotted.DIFFUSION : Plotted.LYAPUNOV;
    Shown shown =
        averages.isEmpty()
            ? Shown.of(Objects.requireNonNullElse(quantity, usual))
            : Shown.mean(averages.get(0));
    Uncertain best = shown.of(limits);
    if (!(Math.abs(best.value()) > best.error())) {
      throw InputException.of(
          "the %s of %s has no estimate other than 0 to measure errors from. Choose another"
              + " quantity, or the figure convergence.",
          shown.label(), dataset.datasetName());
    }
    ErrorFigure errors = new ErrorFigure(database, dataset, shown, averages, best);
    Bounds reach = top.equals(Bounds.NONE) ? limits.cutoff() : top;
    List<Bounds> cutoffs = AverageFigures.risingCutoffs(database, dataset, reach);
    if (reach.limitsStability()) {
      errors.lengths(harvest ? limits.cycles() : 0);
      cutoffs = thinned(cutoffs);
      errors.stabilities(cutoffs);
    } else {
      errors.truncations("length", 0, cutoffs);
    }
    Stream.of(Method.TAIL_FIT, Method.RESUMMATION, limits.method())
        .filter(Objects::nonNull)
        .distinct()
        .forEach(errors.estimates(cutoffs));
    errors.floor();
    return errors.figure;
  }

  private static List<Bounds> thinned(List<Bounds> cutoffs) {
    return IntStream.range(0, cutoffs.size())
        .filter(i -> (cutoffs.size() - 1 - i) % STRIDE == 0)
        .mapToObj(cutoffs::get)
        .toList();
  }

  private void lengths(long wantedCycles) {
    int period = database.dataset(dataset).coverage().completePeriod().orElse(0);
    ExpandOptions harvesting = ExpandOptions.defaults().harvest(true);
    for (long held = 0; 3 * held < wantedCycles && period < LONGEST; ) {
      held =
          database
              .expand(dataset, List.of(Bounds.ofPeriod(Math.max(1, period))), harvesting)
              .get(0)
              .cycles();
      period += 3 * held < wantedCycles ? 1 : 0;
    }
    if (period > 0) {
      truncations(
          "length", 0, IntStream.rangeClosed(1, period).mapToObj(Bounds::ofPeriod).toList());
    }
  }

  private void stabilities(List<Bounds> cutoffs) {
    truncations("stability", 1, cutoffs);
    if (quantity.is(Plotted.DIFFUSION)) {
      Series series = figure.series("Aitken", Series.Style.MARKED_LINE, 2);
      for (int i = 2 * RUNGS_PER_DECADE; i < cutoffs.size(); i++) {
        List<Bounds> decades =
            List.of(
                cutoffs.get(i - 2 * RUNGS_PER_DECADE),
                cutoffs.get(i - RUNGS_PER_DECADE),
                cutoffs.get(i));
        Expansion last =
            database.expand(dataset, decades, ExpandOptions.defaults().aitken(true)).get(2);
        add(series, last.cycles(), last.diffusionAitken());
      }
    }
  }

  private void truncations(String name, int colour, List<Bounds> cutoffs) {
    Series series = figure.series(name, Series.Style.MARKED_LINE, colour);
    database
        .expand(dataset, cutoffs, ExpandOptions.defaults().averages(averages))
        .forEach(each -> add(series, each.cycles(), quantity.of(each)));
  }

  private Consumer<Method> estimates(List<Bounds> cutoffs) {
    return method -> {
      Series series =
          figure.series(
              method.toString().replace('-', ' '),
              Series.Style.MARKED_LINE,
              method == Method.TAIL_FIT ? 3 : method == Method.RESUMMATION ? 4 : 5);
      for (Bounds cutoff : cutoffs) {
        try {
          Limits limits =
              database
                  .limits(
                      dataset,
                      EstimateOptions.defaults()
                          .averages(averages)
                          .method(method)
                          .cutoffs(List.of(cutoff)))
                  .get(0);
          add(series, limits.cycles(), quantity.of(limits).value());
        } catch (InputException expected) {
          // A method has no point where it does not apply, as at a cutoff that is too low.
        }
      }
    };
  }

  private void add(Series series, long cycles, double value) {
    double distance = Math.abs(value - best.value());
    if (cycles > 0 && distance > 0) {
      series.add((double) cycles, distance / Math.abs(best.value()));
    }
  }

  private void floor() {
    figure.series.removeIf(series -> series.points().isEmpty());
    DoubleSummaryStatistics span =
        figure.series.stream()
            .flatMap(series -> series.points().stream())
            .mapToDouble(point -> point[0])
            .summaryStatistics();
    double error = best.error() / Math.abs(best.value());
    if (span.getCount() > 0) {
      figure
          .series("error bar of the best estimate", Series.Style.DASHED, Series.GREY)
          .add(span.getMin(), error)
          .add(span.getMax(), error);
    }
  }
}
