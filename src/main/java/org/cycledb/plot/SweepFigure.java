package org.cycledb.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Column;
import org.cycledb.output.Row;
import org.cycledb.support.Internal;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Any column of {@code estimate} against a parameter, with its error bars. */
@Internal
public final class SweepFigure {
  /** One row of results, with the parameters of its system. */
  public record Point(Map<String, Double> parameters, Row row) {}

  private SweepFigure() {}

  /** Each cutoff, and each value of any other parameter that varies, has a series of its own. */
  public static Figure of(String column, List<Point> estimates, List<Point> simulations) {
    Set<String> known = new TreeSet<>();
    for (Point point : estimates) {
      point.row.columns().stream()
          .map(Column::name)
          .filter(name -> Double.isFinite(number(point.row, name + "_error")))
          .forEach(known::add);
    }
    if (!known.contains(column)) {
      throw InputException.of(
          "no estimate has a value of %s. %s",
          Text.quote(column),
          known.isEmpty() ? "Run estimate for the reason." : Text.suggest(column, known));
    }
    String swept = AverageFigures.swept(estimates.stream().map(Point::parameters).toList());
    Figure figure =
        new Figure("Estimates, with their error bars", AverageFigures.label(swept), column);
    add(figure, "cycles", estimates, swept, column);
    add(figure, "simulation", simulations, swept, column);
    return figure;
  }

  private static void add(
      Figure figure, String source, List<Point> points, @Nullable String swept, String column) {
    List<Map<String, Double>> settings = points.stream().map(SweepFigure::settings).toList();
    Map<String, List<Point>> curves = new LinkedHashMap<>();
    for (Point point : points) {
      StringBuilder name = new StringBuilder(source);
      settings(point)
          .forEach(
              (key, value) -> {
                if (!key.equals(swept)
                    && settings.stream().anyMatch(other -> !value.equals(other.get(key)))) {
                  name.append(", ").append(key).append(" = ").append(Numbers.format(value));
                }
              });
      curves.computeIfAbsent(name.toString(), unused -> new ArrayList<>()).add(point);
    }
    boolean simulated = source.equals("simulation");
    int colour = simulated ? Series.BLACK : 0;
    for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
      Series series =
          figure.series(
              curve.getKey(), simulated ? Series.Style.MARKS : Series.Style.MARKED_LINE, colour++);
      for (Point point : curve.getValue()) {
        series.add(
            swept == null
                ? series.points().size() + 1
                : point.parameters.getOrDefault(swept, Double.NaN),
            number(point.row, column),
            number(point.row, column + "_error"));
      }
      series.points().sort(Comparator.comparingDouble(point -> point[0]));
    }
  }

  private static Map<String, Double> settings(Point point) {
    Map<String, Double> settings = new TreeMap<>(point.parameters);
    for (String size : List.of("max_stability", "max_period", "steps")) {
      if (Double.isFinite(number(point.row, size))) {
        settings.put(size, number(point.row, size));
      }
    }
    return settings;
  }

  private static double number(Row row, String column) {
    return row.get(column) instanceof Number value ? value.doubleValue() : Double.NaN;
  }
}
