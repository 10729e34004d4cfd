package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.formula.Formula;
import org.cycledb.support.Numbers;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/**
 * Chooses a section for a flow whose file has none, and a partition if the return map is nearly a
 * curve. The candidates are planes through the middle of the motion, and the surfaces on which a
 * variable turns. The best is crossed often and steeply, at times that vary little.
 */
final class SectionChoice {
  private static final int LONGEST_FORMULA = 1500;
  private static final int FEWEST_CROSSINGS = 12;

  /** A crossing that is less steep than this share of the usual one is near a tangency. */
  private static final double STEEP = 0.4;

  private static final int MOST_CUTS = 5;

  private final Flow flow;
  private final List<double[]> states;

  SectionChoice(Flow flow) {
    this.flow = flow;
    states = flow.survey().paths.stream().flatMap(List::stream).toList();
  }

  /** How a section is crossed: how often, and how badly. */
  private record Crossings(String formula, int count, double fault) {}

  /** The best section, as a formula; empty if none is crossed often. */
  Optional<String> section() {
    List<Crossings> all =
        candidates().stream()
            .filter(text -> text.length() < LONGEST_FORMULA)
            .map(this::crossings)
            .filter(each -> each.count >= FEWEST_CROSSINGS)
            .toList();
    double usual =
        all.stream()
            .mapToDouble(Crossings::count)
            .sorted()
            .skip(all.size() / 2)
            .findFirst()
            .orElse(1);
    // Rounding the score lets a plain formula win over a mixed one that is barely better.
    return all.stream()
        .min(
            Comparator.comparingLong(
                each ->
                    Math.round(20 * (each.fault + Math.max(0, Math.log(usual / each.count)) / 2))))
        .map(Crossings::formula);
  }

  private List<String> candidates() {
    List<String> rates = flow.file.texts("flow").stream().map(rate -> "(" + rate + ")").toList();
    List<String> candidates = new ArrayList<>();
    for (double[] axis : axes(states)) {
      double middle = states.stream().mapToDouble(state -> dot(axis, state)).average().orElse(0);
      double width =
          Math.sqrt(
              states.stream()
                  .mapToDouble(state -> Math.pow(dot(axis, state) - middle, 2))
                  .average()
                  .orElse(0));
      double grid = Math.pow(10, Math.floor(Math.log10(width)) - 1);
      for (double sign : new double[] {1, -1}) {
        double[] signed = MathArrays.scale(sign, axis);
        if (width > 0) {
          double level =
              Double.parseDouble(Numbers.rounded(sign * grid * Math.rint(middle / grid), 12));
          candidates.add(sum(signed, rates));
          candidates.add(
              sum(signed, flow.variables)
                  + (level == 0
                      ? ""
                      : (level < 0 ? " + " : " - ") + Numbers.format(Math.abs(level))));
        }
      }
    }
    return candidates;
  }

  /** Each variable that moves and does not wrap, and then the principal axes of some points. */
  private List<double[]> axes(List<double[]> points) {
    int[] free =
        IntStream.range(0, flow.size)
            .filter(
                i ->
                    flow.circles.length(i) == 0
                        && Trajectory.width(points, i) * flow.weights[i] > 1e-6)
            .toArray();
    List<double[]> axes = new ArrayList<>();
    RealMatrix centred = MatrixUtils.createRealMatrix(points.size(), flow.size);
    for (int i : free) {
      axes.add(IntStream.range(0, flow.size).mapToDouble(j -> i == j ? 1 : 0).toArray());
      double mean = points.stream().mapToDouble(point -> point[i]).average().orElse(0);
      IntStream.range(0, points.size())
          .forEach(row -> centred.setEntry(row, i, (points.get(row)[i] - mean) * flow.weights[i]));
    }
    if (free.length > 1) {
      RealMatrix principal =
          new SingularValueDecomposition(centred.transposeMultiply(centred)).getVT();
      for (int row = 0; row < Math.min(3, free.length); row++) {
        int axis = row;
        axes.add(
            IntStream.range(0, flow.size)
                .mapToDouble(
                    i ->
                        Math.abs(principal.getEntry(axis, i)) < 0.02
                            ? 0
                            : Double.parseDouble(
                                Numbers.rounded(principal.getEntry(axis, i) * flow.weights[i], 2)))
                .toArray());
      }
    }
    return axes;
  }

  private static double dot(double[] axis, double[] state) {
    return MathArrays.linearCombination(axis, Arrays.copyOf(state, axis.length));
  }

  private static String sum(double[] weights, List<String> terms) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        text.append(weights[i] < 0 ? " - " : text.isEmpty() ? "" : " + ")
            .append(Math.abs(weights[i]) == 1 ? "" : Numbers.format(Math.abs(weights[i])) + "*")
            .append(terms.get(i));
      }
    }
    return text.toString().replaceFirst("^ - ", "-");
  }

  private Crossings crossings(String text) {
    Formula height = Formula.parse(text, flow.variables, flow.parameters(), "the section");
    List<Double> returns = new ArrayList<>();
    List<Double> slopes = new ArrayList<>();
    for (List<double[]> path : flow.survey().paths) {
      double[] heights = path.stream().mapToDouble(height::value).toArray();
      double last = Double.NaN;
      for (int i = 1; i < heights.length; i++) {
        if (heights[i - 1] < 0 && heights[i] >= 0) {
          double slope =
              (heights[i] - heights[i - 1]) / (path.get(i)[flow.size] - path.get(i - 1)[flow.size]);
          double time = path.get(i)[flow.size] - heights[i] / slope;
          slopes.add(slope);
          returns.add(time - last);
          last = time;
        }
      }
    }
    double[] times =
        returns.stream().mapToDouble(Double::doubleValue).filter(Double::isFinite).toArray();
    if (times.length < FEWEST_CROSSINGS) {
      return new Crossings(text, 0, 0);
    }
    Collections.sort(slopes);
    double mean = DoubleStream.of(times).average().orElseThrow();
    double variation =
        Math.sqrt(
            DoubleStream.of(times)
                .map(time -> Math.pow(time / mean - 1, 2))
                .average()
                .orElseThrow());
    return new Crossings(
        text,
        times.length,
        variation + Math.max(0, 1 - slopes.get(0) / slopes.get(slopes.size() / 2) / STEEP) / 2);
  }

  /**
   * The keys of a partition with the fewest cuts, if along some axis each crossing fixes the next.
   */
  Optional<String> partition(Trajectory trajectory) {
    List<double[]> points = trajectory.points;
    String best = null;
    int fewest = MOST_CUTS + 1;
    for (double[] axis : axes(points)) {
      double[] values = points.stream().mapToDouble(point -> dot(axis, point)).toArray();
      int[] order =
          IntStream.range(0, values.length - 1)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> values[i]))
              .mapToInt(i -> i)
              .toArray();
      long apart =
          IntStream.range(1, order.length)
              .filter(
                  i ->
                      flow.distance(points.get(order[i] + 1), points.get(order[i - 1] + 1))
                          > 0.02 * trajectory.extent)
              .count();
      double[] cuts =
          apart < 0.005 * order.length ? Partition.turningPoints(values) : new double[0];
      if (cuts.length > 0 && cuts.length < fewest) {
        fewest = cuts.length;
        best =
            "partition = '%s', cuts = %s"
                .formatted(
                    sum(axis, flow.variables),
                    DoubleStream.of(cuts).mapToObj(cut -> Numbers.rounded(cut, 9)).toList());
      }
    }
    return Optional.ofNullable(best);
  }
}
