package org.cycledb.plot;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** Figures of what expansions and simulations give. */
public final class AverageFigures {
  static final int CUTOFFS_PER_DECADE = 12;

  /** A conservation sum below this is rounding, and would squeeze the rest of a log axis. */
  private static final double ROUNDING = 1e-14;

  private AverageFigures() {}

  /**
   * A quantity against the parameter that differs among the systems, with a series for each cutoff.
   */
  public static Figure sweep(
      Plotted quantity, List<Map<String, Double>> parameters, List<List<Expansion>> results) {
    return sweep(Shown.of(quantity), parameters, results);
  }

  /** The same, also for the mean of an observable. */
  public static Figure sweep(
      Shown quantity, List<Map<String, Double>> parameters, List<List<Expansion>> results) {
    String swept = swept(parameters);

    Figure figure =
        new Figure(
                quantity.is(Plotted.ZETA) ? "Flow conservation" : "The " + quantity.label(),
                label(swept),
                quantity.label())
            .logarithmic(false, quantity.is(Plotted.ZETA));
    boolean exact =
        results.stream()
            .flatMap(List::stream)
            .allMatch(result -> Math.abs(result.zeta()) < ROUNDING);
    for (int cutoff = 0; cutoff < results.get(0).size(); cutoff++) {
      Bounds bounds = results.get(0).get(cutoff).cutoff();
      Series.Style style =
          quantity.is(Plotted.ZETA)
              ? Series.Style.MARKS
              : bounds.limitsStability() ? Series.Style.LINE : Series.Style.DOT_DASH;
      Series series = figure.series(Coverage.of(bounds).toString(), style, cutoff);
      for (int i = 0; i < results.size(); i++) {
        double value = quantity.of(results.get(i).get(cutoff));
        if (!quantity.is(Plotted.ZETA) || exact || value >= ROUNDING) {
          series.add(place(parameters, swept, i), value);
        }
      }
      series.points().sort(Comparator.comparingDouble(point -> point[0]));
    }
    return figure;
  }

  /** Cutoffs that rise to these bounds from the first that admits one of the dataset's cycles. */
  public static List<Bounds> risingCutoffs(CycleDatabase database, DatasetRef dataset, Bounds top) {
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    database.forEachCycle(
        dataset,
        top,
        cycle -> sizes.accept(top.limitsStability() ? cycle.logStability() : cycle.period()));
    Deque<Bounds> ladder = new ArrayDeque<>(List.of(top));
    for (int step = 1; ; step++) {
      double stability = top.maxStability() * Math.pow(10, -(double) step / CUTOFFS_PER_DECADE);
      if ((top.limitsStability() ? Math.log(stability) / 2 : top.maxPeriod() - step)
          < Math.max(sizes.getMin(), 1e-3)) {
        return List.copyOf(ladder);
      }
      ladder.addFirst(
          top.limitsStability()
              ? new Bounds(stability, top.maxPeriod())
              : Bounds.ofPeriod(top.maxPeriod() - step));
    }
  }

  /** A quantity against the cutoff, with a series for each dataset. */
  public static Figure convergence(Plotted quantity, Map<String, List<Expansion>> results) {
    return convergence(quantity, results, Map.of());
  }

  private static Figure curves(Shown quantity, Map<String, List<Expansion>> results) {
    List<Expansion> first = results.values().iterator().next();
    boolean byStability =
        first.get(0).cutoff().limitsStability()
            && first.stream().map(result -> result.cutoff().maxPeriod()).distinct().count() == 1;
    Figure figure =
        new Figure(
                "Convergence of the expansion",
                byStability ? "stability cutoff" : "period cutoff",
                quantity.label())
            .logarithmic(byStability, quantity.is(Plotted.ZETA));
    results.forEach(
        (name, expansions) -> {
          Series series = figure.series(name, Series.Style.MARKED_LINE, 3 + figure.series.size());
          for (Expansion expansion : expansions) {
            series.add(
                byStability ? expansion.cutoff().maxStability() : expansion.cutoff().maxPeriod(),
                quantity.of(expansion));
          }
        });
    return figure;
  }

  /** The mean square displacement against time, with a series for each system. */
  public static Figure displacement(Map<String, List<Simulation>> results) {
    Figure figure =
        new Figure(
                "Mean square displacement, with error bars",
                "time t, in steps",
                "mean square displacement")
            .logarithmic(true, true);
    results.forEach(
        (name, simulations) -> {
          Series series = figure.series(name, Series.Style.MARKED_LINE, 3 + figure.series.size());
          simulations.forEach(
              each -> series.add((double) each.steps(), each.msd(), each.msdError()));
        });
    return figure;
  }

  /**
   * Adds to a {@link #sweep} what each system's simulation gives, with a series for each number of
   * steps.
   */
  public static void addSimulations(
      Figure sweep,
      Plotted quantity,
      List<Map<String, Double>> parameters,
      List<List<Measurement>> results) {
    addSimulations(sweep, Shown.of(quantity), parameters, results);
  }

  /** The same, also for the mean of an observable. */
  public static void addSimulations(
      Figure sweep,
      Shown quantity,
      List<Map<String, Double>> parameters,
      List<List<Measurement>> results) {
    String swept = swept(parameters);
    for (int time = 0; time < results.get(0).size(); time++) {
      Series series =
          sweep.series(
              "simulation, " + results.get(0).get(time).simulation().steps() + " steps",
              Series.Style.MARKS,
              Series.BLACK + time);
      for (int i = 0; i < results.size(); i++) {
        Uncertain value = quantity.of(results.get(i).get(time));
        series.add(place(parameters, swept, i), value.value(), value.error());
      }
    }
  }

  /**
   * The {@link #convergence(Plotted, Map)} figure, with a band for each dataset that has an
   * estimate.
   */
  public static Figure convergence(
      Plotted quantity, Map<String, List<Expansion>> results, Map<String, Limits> estimates) {
    return convergence(Shown.of(quantity), results, estimates);
  }

  /** The same, also for the mean of an observable. */
  public static Figure convergence(
      Shown quantity, Map<String, List<Expansion>> results, Map<String, Limits> estimates) {
    Figure figure = curves(quantity, results);
    for (Series curve : List.copyOf(figure.series)) {
      Limits limits = estimates.get(curve.name());
      Uncertain limit = limits == null ? Uncertain.NONE : quantity.of(limits);
      if (!Double.isNaN(limit.value())) {
        DoubleSummaryStatistics span =
            curve.points().stream().mapToDouble(point -> point[0]).summaryStatistics();
        figure
            .series(
                (results.size() > 1 ? curve.name() + ": " : "") + "estimate and its error",
                Series.Style.BAND,
                results.size() > 1 ? curve.colour() : Series.BLACK)
            .add(span.getMin(), limit.value(), limit.error())
            .add(span.getMax(), limit.value(), limit.error());
      }
    }
    return figure;
  }

  /** The parameter that takes the most values; null if the systems share none. */
  static @Nullable String swept(List<Map<String, Double>> parameters) {
    Set<String> shared = new TreeSet<>(parameters.get(0).keySet());
    parameters.forEach(each -> shared.retainAll(each.keySet()));
    return shared.stream()
        .max(
            Comparator.comparingLong(
                name -> parameters.stream().map(each -> each.get(name)).distinct().count()))
        .orElse(null);
  }

  static String label(@Nullable String swept) {
    return swept == null ? "dataset, in the order given" : swept.replaceFirst("^alpha$", "α");
  }

  private static double place(
      List<Map<String, Double>> parameters, @Nullable String swept, int index) {
    return swept == null ? index + 1 : parameters.get(index).getOrDefault(swept, Double.NaN);
  }
}
