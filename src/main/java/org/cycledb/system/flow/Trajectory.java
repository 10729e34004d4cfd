package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/**
 * The crossings of the section by one trajectory on the attractor. Making it shows whether the flow
 * is chaotic.
 */
final class Trajectory {
  private static final int SETTLING = 100;
  private static final int FEWEST = 400;
  private static final int MOST = 20_000;

  /** The steps to spend on it, times the cost of each. */
  private static final double EFFORT = 4e6;

  final List<double[]> points = new ArrayList<>();
  final List<Double> times = new ArrayList<>();

  /** The widest range of any variable. */
  final double extent;

  private final Flow flow;
  private double time;
  private long steps;

  Trajectory(Flow flow, long seed) {
    this.flow = flow;
    SplittableRandom random = new SplittableRandom(seed);
    double[] point =
        DoubleStream.of(flow.start)
            .map(x -> x + 1e-6 * (1 + Math.abs(x)) * random.nextDouble())
            .toArray();
    double effort = 0;
    for (int turn = -SETTLING; turn < FEWEST || (turn < MOST && effort < EFFORT); turn++) {
      Run run = flow.plain.from(point);
      boolean returned = run.toSection();
      time += run.time;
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
      effort += (double) run.steps * flow.plain.cost();
      if (turn >= 0) {
        points.add(point);
        times.add(time);
        steps += run.steps;
      }
      if (turn > 0 && turn % 200 == 0) {
        requireChaos(point);
      }
    }

    extent = IntStream.range(0, flow.size).mapToDouble(i -> width(points, i)).max().orElseThrow();
  }

  /** The mean time between crossings. */
  double turn() {
    return (times.get(times.size() - 1) - times.get(0)) / (times.size() - 1);
  }

  double stepsPerTurn() {
    return (double) steps / points.size();
  }

  static double width(List<double[]> points, int variable) {
    var range = points.stream().mapToDouble(point -> point[variable]).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  static double norm(double[] point) {
    double most = 0;
    for (double coordinate : point) {
      most = Math.max(most, Math.abs(coordinate));
    }
    return most;
  }

  private boolean rests(double[] point) {
    return flow.forcing == 0 && norm(flow.field.velocity(point)) < 1e-7 * (1 + norm(point));
  }

  private void requireChaos(double[] point) {
    int last = points.size() - 1;
    for (int period = 1; period <= 64; period++) {
      int lag = period;
      if (IntStream.range(0, 2 * lag)
          .allMatch(
              back ->
                  flow.distance(points.get(last - back), points.get(last - back - lag))
                      < 1e-8 * (1 + norm(point)))) {
        throw rests(point)
            ? stalled(point, point)
            : fault(
                "settles on a limit cycle of duration "
                    + Numbers.rounded(times.get(last) - times.get(last - lag), 8)
                    + ", so it is not chaotic from this 'start'. Change that or its parameters");
      }
    }
  }

  private InputException stalled(double[] point, double[] before) {
    if (!(norm(point) < 1e8 * (1 + norm(flow.start)))
        || Double.isNaN(norm(flow.field.velocity(Arrays.copyOf(point, flow.size + 1))))) {
      return fault(
          "blows up, or leaves the domain of its formulas, by the time "
              + Numbers.rounded(time, 4)
              + ". Check its signs, or change 'start'");
    }
    if (rests(point)) {
      return fault(
          "settles on the fixed point ("
              + DoubleStream.of(point)
                  .mapToObj(x -> Numbers.rounded(x, 6))
                  .collect(Collectors.joining(", "))
              + "), so it is not chaotic from this 'start'. Change that or its parameters");
    }
    return fault(
        (flow.file.has("section")
                ? "never crosses its 'section' from negative to positive, or is too stiff to reach"
                    + " it"
                : "is too stiff, or drifts away")
            + ": "
            + Run.MOST_STEPS
            + " steps moved it by "
            + Numbers.rounded(flow.distance(before, point), 3)
            + " without a return. Check the section and the fastest rate");
  }

  private InputException fault(String problem) {
    return new InputException(flow.datasetName() + " " + problem + ".");
  }
}
