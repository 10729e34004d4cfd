package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.support.Numbers;
import org.cycledb.system.Drawable.Drawing;
import org.cycledb.system.Drawable.Layer;
import org.cycledb.system.Drawable.Part;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Draws a flow. */
final class FlowDrawings {
  private static final int TURNS = 120;
  private static final int CROSSINGS = 5000;

  private final Flow flow;
  private final Trajectory trajectory;

  FlowDrawings(Flow flow) {
    this.flow = flow;
    trajectory = flow.trajectory(1);
  }

  /** In the first variable, and the other in which it spreads most. */
  Drawing attractor(@Nullable Orbit orbit) {
    List<double[]> path =
        path(trajectory.points.subList(0, Math.min(TURNS, trajectory.points.size())));
    double[] across = centred(path, 0);
    int up =
        best(
            1,
            i -> {
              double[] other = centred(path, i);
              return dot(other, other) - Math.pow(dot(across, other), 2) / dot(across, across);
            });
    List<Layer> layers =
        new ArrayList<>(List.of(new Layer("attractor", Part.BACKGROUND, project(path, up))));
    if (orbit != null) {
      layers.add(new Layer(orbit.cycle().toString(), Part.PATH, project(path(orbit.points()), up)));
    }
    return new Drawing(flow.variables.get(0), flow.variables.get(up), layers);
  }

  /** The variable, from this one on, with the highest score. */
  private int best(int first, ToDoubleFunction<Integer> score) {
    return Collections.max(
        IntStream.range(first, flow.size).boxed().toList(), Comparator.comparingDouble(score));
  }

  private static double[] centred(List<double[]> points, int variable) {
    double mean = points.stream().mapToDouble(point -> point[variable]).average().orElse(0);
    return points.stream().mapToDouble(point -> point[variable] - mean).toArray();
  }

  private static double dot(double[] one, double[] other) {
    return MathArrays.linearCombination(one, other);
  }

  private List<double[]> path(List<double[]> points) {
    List<double[]> path = new ArrayList<>();
    for (double[] point : points) {
      Run run = flow.plain.from(point);
      run.trace = place -> path.add(flow.reduced(place));
      run.toSection();
    }
    return path;
  }

  /** The line is broken where it passes a seam. */
  private List<double[]> project(List<double[]> path, int up) {
    List<double[]> line = new ArrayList<>();
    double[] last = path.get(0);
    for (double[] point : path) {
      for (int i : flow.circles.wrapped) {
        if (Math.abs(point[i] - last[i]) > flow.circles.length(i) / 2) {
          line.add(new double[] {point[0], Double.NaN});
        }
      }
      line.add(new double[] {point[0], point[up]});
      last = point;
    }
    return line;
  }

  /** With no partition, that of the variable that spreads most on the section. */
  Drawing returnMap(@Nullable Orbit orbit) {
    List<double[]> points =
        trajectory.points.subList(0, Math.min(CROSSINGS, trajectory.points.size()));
    boolean parted = flow.structure.has("partition");
    int widest = best(0, i -> MathArrays.safeNorm(centred(points, i)));
    String name = parted ? flow.structure.text("partition") : flow.variables.get(widest);
    Formula value =
        parted
            ? flow.structure.formula("partition", flow.variables)
            : Formula.parse(name, flow.variables, Map.of(), name);
    DoubleSummaryStatistics range = points.stream().mapToDouble(value::value).summaryStatistics();
    double low = range.getMin();
    double high = range.getMax();
    List<Layer> layers = new ArrayList<>();
    layers.add(
        new Layer(
            "diagonal",
            Part.BACKGROUND,
            List.of(new double[] {low, low}, new double[] {high, high})));
    layers.add(new Layer("returns", Part.CLOUD, pairs(points, value, points.size() - 1)));
    double[] cuts = parted ? Partition.cuts(flow, trajectory) : new double[0];
    if (cuts.length > 0) {
      List<double[]> lines = new ArrayList<>();
      for (double cut : cuts) {
        lines.addAll(List.of(new double[][] {{cut, low}, {cut, high}, {cut, Double.NaN}}));
      }
      List<String> places =
          DoubleStream.of(cuts).limit(6).mapToObj(cut -> Numbers.rounded(cut, 6)).toList();
      String more = cuts.length > 6 ? ", …" : "";
      layers.add(new Layer("cuts: " + String.join(", ", places) + more, Part.GUIDE, lines));
    }
    if (orbit != null) {
      layers.add(
          new Layer(
              orbit.cycle().toString(),
              Part.POINTS,
              pairs(orbit.points(), value, orbit.points().size())));
    }
    return new Drawing(name, name + " at the next return", layers);
  }

  private static List<double[]> pairs(List<double[]> points, Formula value, int count) {
    double[] values = points.stream().mapToDouble(value::value).toArray();
    return IntStream.range(0, count)
        .mapToObj(i -> new double[] {values[i], values[(i + 1) % values.length]})
        .toList();
  }
}
