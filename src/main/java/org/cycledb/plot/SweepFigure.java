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
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Any column of a command's results against a parameter, with its error bars. */
public final class SweepFigure {
  /** One row of results, with the parameters of its system. */
  public record Point(Map<String, Double> parameters, Row row) {}

  /** The columns that tell which question a row answers. */
  private static final List<String> SETTINGS =
      List.of("max_stability", "max_period", "steps", "observable", "q", "beta", "representation");

  private SweepFigure() {}

  /**
   * Each cutoff, and each value of any other parameter that varies, has a series of its own.
   *
   * @param columns of which the first that the rows have is shown
   */
  public static Figure of(List<String> columns, List<Point> cycles, List<Point> simulations) {
    List<Point> all = cycles.isEmpty() ? simulations : cycles;
    Set<String> known = new TreeSet<>();
    for (Point point : all) {
      point.row.columns().stream()
          .map(Column::name)
          .filter(name -> Double.isFinite(number(point.row, name)) && !SETTINGS.contains(name))
          .forEach(known::add);
    }
    String column = columns.stream().filter(known::contains).findFirst().orElse(null);
    if (column == null) {
      throw known.isEmpty() || columns.size() > 1
          ? new InputException("there is no value to draw. Run the command itself for the reason.")
          : InputException.of(
              "no result has a value of %s. %s",
              Text.quote(columns.get(0)), Text.suggest(columns.get(0), known));
    }
    String swept = AverageFigures.swept(all.stream().map(Point::parameters).toList());
    String label = AverageFigures.label(swept);
    Figure figure = new Figure(column + " against " + label, label, column);
    add(figure, "cycles", cycles, swept, column);
    add(figure, "simulation", simulations, swept, column);
    return figure;
  }

  private static void add(
      Figure figure, String source, List<Point> points, @Nullable String swept, String column) {
    List<Map<String, String>> settings = points.stream().map(SweepFigure::settings).toList();
    Map<String, List<Point>> curves = new LinkedHashMap<>();
    for (Point point : points) {
      StringBuilder name = new StringBuilder(source);
      settings(point)
          .forEach(
              (key, value) -> {
                if (!key.equals(swept)
                    && settings.stream().anyMatch(other -> !value.equals(other.get(key)))) {
                  name.append(", ").append(key).append(" = ").append(value);
                }
              });
      curves.computeIfAbsent(name.toString(), unused -> new ArrayList<>()).add(point);
    }
    boolean simulated = source.equals("simulation");
    int colour = simulated ? Series.BLACK : 0;
    for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
      // Nothing tells which resonance at one parameter goes on as which at the next.
      boolean zeros = curve.getValue().get(0).row.get("multiplicity") != null;
      Series series =
          figure.series(
              curve.getKey(),
              simulated || zeros ? Series.Style.MARKS : Series.Style.MARKED_LINE,
              colour++);
      for (Point point : curve.getValue()) {
        series.add(
            swept == null
                ? series.points().size() + 1
                : point.parameters.getOrDefault(swept, Double.NaN),
            number(point.row, column),
            number(point.row, column.matches("real|imag") ? "error" : column + "_error"));
      }
      series.points().sort(Comparator.comparingDouble(point -> point[0]));
    }
  }

  private static Map<String, String> settings(Point point) {
    Map<String, String> settings = new TreeMap<>();
    point.parameters.forEach((name, value) -> settings.put(name, Numbers.format(value)));
    for (String name : SETTINGS) {
      if (point.row.get(name) instanceof String text) {
        settings.put(name, text);
      } else if (Double.isFinite(number(point.row, name))) {
        settings.put(name, Numbers.format(number(point.row, name)));
      }
    }
    return settings;
  }

  private static double number(Row row, String column) {
    return row.get(column) instanceof Number value ? value.doubleValue() : Double.NaN;
  }
}
