package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.support.Numbers;
import org.cycledb.system.SystemFile;
import org.jspecify.annotations.Nullable;

/** Gives each point of the section its symbol. */
final class Partition {
  private static final String LETTERS = "0123456789abcdefghijklmnopqrstuvwxyz";

  final String alphabet;
  final double[] cuts;
  private final Formula value;

  /** The trajectory may be null only if the cuts are given. */
  Partition(Flow flow, @Nullable Trajectory trajectory) {
    SystemFile file = flow.structure;
    value = file.formula("partition", flow.variables);
    cuts = cuts(flow, trajectory);
    if (cuts.length == 0 || cuts.length >= LETTERS.length()) {
      DoubleSummaryStatistics range =
          Stream.ofNullable(trajectory)
              .flatMap(each -> each.points.stream())
              .mapToDouble(value::value)
              .summaryStatistics();
      throw file.fault(
          "cuts",
          String.format(
              "must list where the symbol changes, at most %s places between %s and %s. Its return"
                  + " map has no clear turning points",
              LETTERS.length() - 1,
              Numbers.rounded(range.getMin(), 4),
              Numbers.rounded(range.getMax(), 4)));
    }
    alphabet = file.has("alphabet") ? file.text("alphabet") : LETTERS.substring(0, cuts.length + 1);
    if (!alphabet.matches("[A-Za-z0-9]{" + (cuts.length + 1) + "}")
        || alphabet.chars().distinct().count() < alphabet.length()) {
      throw file.fault(
          "alphabet",
          "must have "
              + (cuts.length + 1)
              + " different letters or digits, one more than the cuts");
    }
  }

  /** Those of the file, or else the turning points of the return map. */
  static double[] cuts(Flow flow, @Nullable Trajectory trajectory) {
    Formula value = flow.structure.formula("partition", flow.variables);
    return flow.structure.has("cuts")
        ? DoubleStream.of(flow.structure.numbers("cuts", 0)).sorted().toArray()
        : turningPoints(
            Objects.requireNonNull(trajectory).points.stream().mapToDouble(value::value).toArray());
  }

  /**
   * Where the next value, against the present one, turns back by more than a twentieth of the
   * range.
   */
  static double[] turningPoints(double[] values) {
    int[] order =
        IntStream.range(0, values.length - 1)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(i -> i)
            .toArray();
    double range = values[order[order.length - 1]] - values[order[0]];
    List<Double> turns = new ArrayList<>();
    double direction = 0;
    for (int at = 0, best = 0; at < order.length; at++) {
      double rise = values[order[at] + 1] - values[order[best] + 1];
      if (direction * rise > 0) {
        best = at;
      } else if (Math.abs(rise) > range / (direction == 0 ? 200 : 20)) {
        double place = direction == 0 ? Double.NaN : vertex(values, order, best, range);
        // At a jump it turns twice in one place.
        if (direction != 0
            && (turns.isEmpty() || place - turns.get(turns.size() - 1) > range / 100)) {
          turns.add(place);
        }
        direction = Math.signum(rise);
        best = at;
      }
    }
    return turns.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /**
   * The vertex of a parabola through the samples round an extreme one, or that one if none fits.
   */
  private static double vertex(double[] values, int[] order, int best, double range) {
    double centre = values[order[best]];
    double[] x = new double[3];
    double[] y = new double[3];
    for (int i = 0; i < 3; i++) {
      int sample = order[Math.max(0, Math.min(order.length - 1, best + 3 * (i - 1)))];
      x[i] = values[sample] - centre;
      y[i] = values[sample + 1];
    }
    double left = (y[1] - y[0]) / -x[0];
    double right = (y[2] - y[1]) / x[2];
    double shift = (x[0] * right - x[2] * left) / (right - left) / 2;
    return centre + (Math.abs(shift) < range / 100 ? shift : 0);
  }

  /**
   * A fold of the return map that a cut of the file just misses; between the two, orbits share
   * their words.
   */
  OptionalDouble missedFold(Trajectory trajectory) {
    double[] values = trajectory.points.stream().mapToDouble(value::value).toArray();
    double[] turns = turningPoints(values);
    DoubleSummaryStatistics range = DoubleStream.of(values).summaryStatistics();
    return IntStream.range(0, turns.length == cuts.length ? cuts.length : 0)
        .filter(
            i ->
                DoubleStream.of(values).filter(x -> (x - turns[i]) * (x - cuts[i]) < 0).count() > 3)
        .filter(i -> Math.abs(turns[i] - cuts[i]) < 0.1 * (range.getMax() - range.getMin()))
        .mapToDouble(i -> turns[i])
        .findFirst();
  }

  char symbol(double[] point) {
    double place = value.value(point);
    int below = 0;
    while (below < cuts.length && cuts[below] <= place) {
      below++;
    }
    return alphabet.charAt(below);
  }

  String word(List<double[]> points) {
    StringBuilder word = new StringBuilder();
    points.forEach(point -> word.append(symbol(point)));
    return word.toString();
  }
}
