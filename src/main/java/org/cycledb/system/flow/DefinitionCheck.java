package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.numerics.Vectors;
import org.cycledb.support.Numbers;

/**
 * Tests along a trajectory what a flow's definition claims, since a false claim would give wrong
 * cycles in silence.
 */
record DefinitionCheck(Flow flow, Trajectory trajectory) {
  private static final int SAMPLES = 20;

  /** A trajectory on the attractor, once the flow and these observables have passed. */
  static Trajectory attractor(Flow flow, List<Formula> observables, long seed, double effort) {
    Trajectory trajectory = new Trajectory(flow, seed, effort);
    DefinitionCheck check = new DefinitionCheck(flow, trajectory);
    for (int turn = 0; turn < SAMPLES; turn++) {
      double duration =
          (trajectory.times.get(turn + 1) - trajectory.times.get(turn)) * (turn + 0.7) / SAMPLES;
      Run run = flow.plain.from(trajectory.points.get(turn));
      run.advance(duration);
      double[] state = Arrays.copyOf(run.point(), flow.size + 1);
      state[flow.size] = duration;
      check.requirePeriods(state, observables);
      check.requireSymmetry(trajectory.points.get(turn), duration, run.point());
      check.requireJacobian(state);
    }
    if (flow.box.isEmpty()) {
      check.requireBounded();
    }
    return trajectory;
  }

  private void requirePeriods(double[] state, List<Formula> observables) {
    for (int i = 0; i <= flow.size; i++) {
      double period = i < flow.size ? flow.circles.length(i) : flow.forcing;
      double[] shifted = state.clone();
      shifted[i] += period;
      if (period > 0 && differ(values(state, observables), values(shifted, observables), 1e-9)) {
        throw flow.file.fault(
            i < flow.size ? "wrap" : "forcing_period",
            String.format(
                "gives %s the period %s, but the flow, the section or an observable does not repeat"
                    + " with it. Write the exact period, such as \"2*pi\"",
                i < flow.size ? flow.variables.get(i) : "t", Numbers.rounded(period, 10)));
      }
    }
  }

  private double[] values(double[] state, List<Formula> observables) {
    return DoubleStream.concat(
            DoubleStream.of(flow.field.velocity(state)),
            DoubleStream.concat(
                DoubleStream.of(flow.field.height(state)),
                observables.stream().mapToDouble(formula -> formula.value(state))))
        .toArray();
  }

  private static boolean differ(double[] one, double[] other, double tolerance) {
    return IntStream.range(0, one.length)
        .anyMatch(i -> Math.abs(one[i] - other[i]) > tolerance * Vectors.greatest(one));
  }

  /** A symmetry takes a stretch of a trajectory to one. */
  private void requireSymmetry(double[] start, double duration, double[] end) {
    Run image = flow.symmetry.isEmpty() ? null : flow.plain.from(flow.image(start));
    if (image != null
        && !(image.advance(duration)
            && flow.distance(flow.image(end), image.point()) < 1e-7 * (1 + flow.norm(end)))) {
      throw flow.file.fault(
          "symmetry",
          "is not one: the image of a trajectory is no trajectory. Mend it, or remove it");
    }
  }

  /** For a field that is written in Java. */
  private void requireJacobian(double[] state) {
    double[] jacobian = flow.field.jacobian(state);
    for (int j = 0; j < flow.size && flow.field.formulas.isEmpty(); j++) {
      double step = 1e-7 / flow.weights[j];
      double[] moved = state.clone();
      moved[j] = state[j] + step;
      double[] above = flow.field.velocity(moved);
      moved[j] = state[j] - step;
      double[] below = flow.field.velocity(moved);
      for (int i = 0; i < flow.size; i++) {
        double slope = (above[i] - below[i]) / (2 * step);
        if (!(Math.abs(slope - jacobian[i * flow.size + j]) < 1e-6 * Vectors.greatest(jacobian))) {
          throw InputException.of(
              "the Jacobian of %s has %s at [%s][%s], where differences of its velocity give %s."
                  + " Write that method, or mend it.",
              flow.datasetName(),
              Numbers.rounded(jacobian[i * flow.size + j], 7),
              i,
              j,
              Numbers.rounded(slope, 7));
        }
      }
    }
  }

  /**
   * On an attractor each variable comes back: one that takes small steps over a wide range wanders.
   */
  private void requireBounded() {
    List<double[]> points = trajectory.points;
    for (int variable = 0; variable < flow.size; variable++) {
      int i = variable;

      double stride =
          IntStream.range(1, points.size())
              .mapToDouble(turn -> Math.abs(points.get(turn)[i] - points.get(turn - 1)[i]))
              .max()
              .orElse(0);
      double width = Trajectory.width(points, i);
      if (flow.circles.length(i) == 0
          && width > 8 * stride
          && width * flow.weights[i] > Math.max(1e-3, 0.5 * trajectory.extent)
          && wanders(i, width)) {
        String name = flow.variables.get(i);
        throw InputException.of(
            "%s has no attractor: %s wanders off, by %s in %s turns. If it is an angle, add wrap ="
                + " { %s = \"2*pi\" }.",
            flow.datasetName(), name, Numbers.rounded(width, 3), points.size(), name);
      }
    }
  }

  /** Whether most tenths of the trajectory cover only a part of the whole's range. */
  private boolean wanders(int variable, double width) {
    int part = trajectory.points.size() / 10;
    int narrow = 0;
    for (int i = 0; i < 10; i++) {
      List<double[]> tenth = trajectory.points.subList(i * part, (i + 1) * part);
      narrow += Trajectory.width(tenth, variable) < 0.6 * width ? 1 : 0;
    }
    return narrow >= 7;
  }
}
