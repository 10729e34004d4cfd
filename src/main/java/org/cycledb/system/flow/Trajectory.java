package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Shooting;
import org.cycledb.orbit.Solution;
import org.cycledb.support.Numbers;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The crossings of the section by one trajectory on the attractor, or by many in a box. Making it
 * shows whether the flow is chaotic.
 */
final class Trajectory {
  private static final int SETTLING = 100;
  private static final int FEWEST = 400;
  private static final int MOST = 20_000;

  /** In a box most trajectories soon end on some attractor, so none is followed for longer. */
  static final int MOST_IN_BOX = 48;

  /** The steps to spend on one that seeds a search, times the cost of each. */
  static final double LONG = 4e6;

  /** The same for one that only has to show where the motion is. */
  static final double SHORT = 3e5;

  final List<double[]> points = new ArrayList<>();
  final List<Double> times = new ArrayList<>();

  /** The points that start a new trajectory. */
  final BitSet restarts = new BitSet();

  /** The widest range of any variable on the section, as a share of its whole range. */
  final double extent;

  /** What it settles on; null if it is chaotic. */
  @Nullable Regular regular;

  private final Flow flow;
  private final double effort;
  private double time;
  private long steps;

  /** A stable equilibrium or cycle, with the words that tell of it. */
  record Regular(Excluded orbit, String description) {}

  Trajectory(Flow flow, long seed, double effort) {
    this.flow = flow;
    this.effort = effort;
    SplittableRandom random = new SplittableRandom(seed);
    if (flow.box.isEmpty()) {
      follow(flow.survey().jitter(flow.start, 1e-7, random));
    } else {
      sprinkle(random);
    }
    extent =
        IntStream.range(0, flow.size)
            .mapToDouble(i -> width(points, i) * flow.weights[i])
            .max()
            .orElseThrow();
  }

  private boolean wantsMore() {
    return points.size() < FEWEST
        || (points.size() < MOST && (double) steps * flow.plain.cost() < effort);
  }

  private void follow(double[] start) {
    double[] point = start;
    for (int turn = -SETTLING; regular == null && wantsMore(); turn++) {
      Run run = flow.plain.from(point);
      boolean returned = run.toSection();
      time += run.time;
      if (rests(run.point())) {
        rest(run.point());
        return;
      }
      if (!returned) {
        throw stalled(run.point(), point);
      }
      if (turn == -SETTLING / 2 && run.steps > Run.MOST_STEPS / 10) {
        throw fault(
            "is too stiff: one turn takes "
                + run.steps
                + " steps. Remove its fastest variable, or lessen its rate");
      }
      point = flow.reduced(run.point());
      if (turn >= 0) {
        add(point, run);
      }
      if (turn > 0 && turn % 200 == 0) {
        lookForCycle();
      }
    }
  }

  private void add(double[] point, Run run) {
    points.add(point);
    times.add(time);
    steps += run.steps;
  }

  private void sprinkle(SplittableRandom random) {
    flow.survey();
    for (int start = 0; start < MOST && wantsMore(); start++) {
      restarts.set(points.size());
      double[] point = flow.inBox(random);
      for (int turn = 0; turn < MOST_IN_BOX; turn++) {
        Run run = flow.plain.from(point);
        if (!run.toSection() || !flow.holds(run.point()) || rests(run.point())) {
          break;
        }
        time += run.time;
        point = flow.reduced(run.point());
        add(point, run);
      }
    }
    if (points.size() < FEWEST) {
      throw fault(
          "has hardly a trajectory that returns to its section within its 'box'. Move or widen the"
              + " box");
    }
  }

  /** The mean time between crossings. */
  double turn() {
    return (times.get(times.size() - 1) - times.get(0)) / (times.size() - 1);
  }

  double stepsPerTurn() {
    return Math.max(1, (double) steps / points.size());
  }

  static double width(List<double[]> points, int variable) {
    var range = points.stream().mapToDouble(point -> point[variable]).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private boolean rests(double[] point) {
    return flow.autonomous()
        && flow.norm(flow.field.velocity(point)) <= 1e-11 * flow.survey().speed;
  }

  /** At an equilibrium a turn is taken as that of its fastest rate. */
  private void rest(double[] point) {
    double[] jacobian = flow.field.jacobian(point);
    double rate =
        IntStream.range(0, jacobian.length)
            .mapToDouble(
                i ->
                    Math.abs(jacobian[i])
                        * flow.weights[i / flow.size]
                        / flow.weights[i % flow.size])
            .max()
            .orElseThrow();
    points.clear();
    times.clear();
    for (int i = 0; i < FEWEST; i++) {
      points.add(point);
      times.add(i * 2 * Math.PI / (rate > 0 ? rate : 1));
    }
    String place =
        IntStream.range(0, flow.size)
            .mapToObj(
                i -> Numbers.rounded(Math.abs(point[i]) * flow.weights[i] < 1e-8 ? 0 : point[i], 6))
            .collect(Collectors.joining(", "));
    regular =
        new Regular(
            Excluded.of(true, "", 0, new double[flow.circles.wrapped.length], point),
            "the fixed point (" + place + ")");
  }

  private void lookForCycle() {
    int last = points.size() - 1;
    for (int period = 1; period <= 64 && regular == null; period++) {
      int lag = period;
      if (IntStream.range(0, 2 * lag)
          .allMatch(
              back ->
                  flow.distance(points.get(last - back), points.get(last - back - lag))
                      < 1e-9 * (1 + flow.norm(points.get(last))))) {
        List<double[]> cycle = points.subList(last - lag, last);
        Dynamics map = flow.dynamics(cycle);
        // There may be none while it is still spiralling in.
        Solution found = Shooting.of(map).fromPoints(cycle).flatMap(map::solution).orElse(null);
        Excluded orbit = found == null ? null : found.excluded();
        if (found == null || orbit == null) {
          return;
        }
        regular = new Regular(orbit, found.describe());
      }
    }
  }

  /** This, if it is chaotic. */
  Trajectory requireChaos() {
    if (regular != null) {
      throw fault(
          "settles on "
              + regular.description
              + ", so it is not chaotic from this 'start'. Change that or its parameters"
              + (flow.size > 2 || !flow.autonomous()
                  ? ", or for the cycles of a saddle give a 'box' or `from`"
                  : ""));
    }
    return this;
  }

  private InputException stalled(double[] point, double[] before) {
    if (!(Vectors.greatest(point) < 1e8 * (1 + Vectors.greatest(flow.start)))
        || Double.isNaN(
            Vectors.greatest(flow.field.velocity(Arrays.copyOf(point, flow.size + 1))))) {
      return fault(
          "blows up, or leaves the domain of its formulas, by the time "
              + Numbers.rounded(time, 4)
              + ". Check its signs, or change 'start'");
    }
    return fault(
        (flow.structure.has("section")
                ? "never crosses its 'section' from negative to positive, or is too stiff to reach"
                    + " it"
                : "is too stiff, or drifts away")
            + ": "
            + Run.MOST_STEPS
            + " steps moved it by "
            + Numbers.rounded(Vectors.greatest(MathArrays.ebeSubtract(before, point)), 3)
            + " without a return. Check the section and the fastest rate");
  }

  private InputException fault(String problem) {
    return new InputException(flow.datasetName() + " " + problem + ".");
  }
}
