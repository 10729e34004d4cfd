package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cycledb.cycle.Orbit;
import org.cycledb.numerics.Roots;
import org.cycledb.orbit.Leg;
import org.cycledb.system.Drawable.Drawing;
import org.cycledb.system.Drawable.Layer;
import org.cycledb.system.Drawable.Part;
import org.jspecify.annotations.Nullable;

/** Orbits between their crossings, with the folds undone, for pictures and samples. */
record Paths(HamiltonianFlow flow) {
  private static final int POINTS_PER_STEP = 8;
  private static final int BACKGROUND_LEGS = 150;

  /**
   * The legs of a chain, one after another, each with the symmetry that puts it in its true place.
   */
  private void unfold(
      List<double[]> starts, int count, BiFunction<Symmetry, Double, Passage.Watcher> watchers) {
    Symmetry placing = Symmetry.IDENTITY;
    double elapsed = 0;
    for (int i = 0; i < count; i++) {
      double[] next = starts.get((i + 1) % starts.size());
      Passage.Return leg =
          new Passage(
                  flow, flow.plain, starts.get(i % starts.size()), watchers.apply(placing, elapsed))
              .follow(next);
      if (leg == null) {
        return;
      }
      elapsed += leg.time();
      placing = placing.after(leg.fold().inverse());
    }
  }

  /** A cycle's points at even times. */
  List<double[]> atEvenTimes(List<double[]> starts, double duration, int count) {
    List<double[]> points = new ArrayList<>();
    double[] state = new double[SIZE + 1];
    unfold(
        starts,
        starts.size(),
        (placing, elapsed) ->
            (step, length) -> {
              DoubleUnaryOperator early =
                  moment -> {
                    step.at(moment, state);
                    return elapsed + state[SIZE] - duration * points.size() / count;
                  };
              while (points.size() < count && early.applyAsDouble(length) > 0) {
                step.at(early.applyAsDouble(0) < 0 ? Roots.smooth(early, 0, length) : 0, state);
                points.add(placing.apply(state));
              }
            });
    return points;
  }

  private List<double[]> line(List<double[]> starts, int count) {
    List<double[]> line = new ArrayList<>();
    double[] point = new double[SIZE];
    int[] order = flow.shell.order;
    unfold(
        starts,
        count,
        (placing, elapsed) ->
            (step, length) -> {
              for (int part = 0; part <= POINTS_PER_STEP; part++) {
                step.at(length * part / POINTS_PER_STEP, point);
                double[] placed = placing.apply(point);
                line.add(new double[] {placed[order[0]], placed[order[1]]});
              }
            });
    line.add(new double[] {0, Double.NaN});
    return line;
  }

  /** The positions of some trajectories, and of a cycle until it closes without a symmetry. */
  Drawing positions(@Nullable Orbit orbit) {
    List<double[]> background = new ArrayList<>();
    int legs = 0;
    for (List<Leg> chain : flow.sample().chains()) {
      int count = Math.min(chain.size(), Math.min(BACKGROUND_LEGS / 10, BACKGROUND_LEGS - legs));
      background.addAll(line(chain.stream().map(Leg::start).toList(), count));
      legs += count;
    }
    List<Layer> layers =
        new ArrayList<>(List.of(new Layer("trajectories", Part.BACKGROUND, background)));
    if (orbit != null) {
      layers.add(
          new Layer(
              orbit.cycle().toString(),
              Part.PATH,
              line(orbit.points(), orbit.points().size() * flow.group.size())));
    }
    return new Drawing(name(0), name(1), layers);
  }

  /** The crossings, in the position that varies most on the section and its momentum. */
  Drawing crossings(@Nullable Orbit orbit) {
    List<double[]> points = flow.sample().legs().map(Leg::start).toList();
    int[] order = flow.shell.order;
    ToDoubleFunction<Integer> spread =
        i -> points.stream().mapToDouble(point -> Math.abs(point[order[i]])).sum();
    int widest = spread.applyAsDouble(1) > spread.applyAsDouble(0) ? 1 : 0;
    Function<List<double[]>, List<double[]>> plane =
        all ->
            all.stream()
                .map(point -> new double[] {point[order[widest]], point[order[widest + 2]]})
                .toList();
    List<Layer> layers =
        new ArrayList<>(List.of(new Layer("returns", Part.CLOUD, plane.apply(points))));
    if (orbit != null) {
      layers.add(new Layer(orbit.cycle().toString(), Part.POINTS, plane.apply(orbit.points())));
    }
    return new Drawing(name(widest), name(widest + 2), layers);
  }

  private String name(int canonical) {
    return flow.variables().get(flow.shell.order[canonical]);
  }
}
