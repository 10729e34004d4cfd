package org.cycledb.system;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Interval;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.jfree.chart.ui.Layer;
import org.jspecify.annotations.Nullable;

/** A map of an interval. It is drawn as its graph, and a cycle as a staircase on that. */
public interface LineMap extends Iterated, Drawable {
  /** For each branch, its graph as the arrays x and f(x), of this many points. */
  List<double[][]> graph(int points);

  /** For each branch, from left to right: its symbol, its ends, its values there and its jump. */
  List<Row> branches();

  @Override
  default List<Quantity> zeros() {
    boolean still = branches().stream().allMatch(branch -> Objects.equals(branch.get("jump"), 0.0));
    return still
        ? List.of(Quantity.DRIFT, Quantity.DIFFUSION, Quantity.MSD)
        : Iterated.super.zeros();
  }

  static Row branch(String symbol, Interval span, double first, double last, double jump) {
    return new Row()
        .set("symbol", symbol)
        .set("from", span.low())
        .set("to", span.high())
        .set("value_from", first)
        .set("value_to", last)
        .set("jump", jump);
  }

  @Override
  default Drawing draw(@Nullable Orbit orbit) {
    List<double[]> graph = new ArrayList<>();
    for (double[][] branch : graph(200)) {
      for (int i = 0; i < branch[0].length; i++) {
        graph.add(new double[] {branch[0][i], branch[1][i]});
      }
      graph.add(new double[] {branch[0][branch[0].length - 1], Double.NaN});
    }
    DoubleSummaryStatistics range =
        graph.stream().mapToDouble(point -> point[0]).summaryStatistics();
    List<double[]> diagonal =
        List.of(
            new double[] {range.getMin(), range.getMin()},
            new double[] {range.getMax(), range.getMax()});
    List<Layer> layers =
        new ArrayList<>(
            List.of(
                new Layer("diagonal", Part.GUIDE, diagonal),
                new Layer("the map", Part.SYSTEM, graph)));
    if (orbit != null) {
      List<double[]> staircase = new ArrayList<>();
      List<double[]> marks = new ArrayList<>();
      List<double[]> points = orbit.points();
      for (int i = 0; i < points.size(); i++) {
        double x = points.get(i)[0];
        double image = points.get((i + 1) % points.size())[0];
        staircase.addAll(List.of(new double[][] {{x, x}, {x, image}, {image, image}}));
        marks.add(new double[] {x, image});
      }
      layers.add(new Layer(orbit.cycle().toString(), Part.PATH, staircase));
      layers.add(new Layer("its points", Part.POINTS, marks));
    }
    return new Drawing("x", "f(x)", layers);
  }
}
