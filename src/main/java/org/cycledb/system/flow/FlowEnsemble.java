package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.cycledb.cycle.InputException;
import org.cycledb.system.Iterated;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Trajectories of a flow, which start spread evenly in time along its attractor, so that they share
 * no phase.
 */
final class FlowEnsemble implements Iterated.Ensemble {
  /** Neighbours part within this many turns, and tangent vectors line up. */
  private static final int SETTLING = 40;

  /** The turns after which the stretching so far is summed up. */
  private static final int STRIDE = 8;

  private final Equations equations;
  private final Flow flow;
  private final double unit;
  private final double turn;
  private final Precision precision;
  private final List<Run> runs = new ArrayList<>();
  private final List<double[]> starts = new ArrayList<>();
  private long time;

  /** With steps that take this much time. */
  FlowEnsemble(
      Equations equations, Trajectory attractor, double unit, int count, SplittableRandom random) {
    this.equations = equations;
    this.unit = unit;
    flow = equations.flow;
    turn = attractor.turn();
    precision = attractor.regular == null ? Precision.STATISTICAL : Precision.ROUNDING;
    double[] delays = new double[count];
    for (int i = 0; i < count; i++) {
      double moment =
          random.nextDouble(
              attractor.times.get(0), attractor.times.get(attractor.times.size() - 1));
      int found = Collections.binarySearch(attractor.times, moment);
      int crossing = found >= 0 ? found : -found - 2;
      delays[i] = moment - attractor.times.get(crossing);
      Run run = equations.from(flow.survey().jitter(attractor.points.get(crossing), 1e-6, random));
      run.frame.set(
          RandomMatrices_DDRM.orthogonal(flow.size, flow.size, new Random(random.nextLong())));
      runs.add(run);
    }
    advance(delays);
    advance(SETTLING * turn);
    for (Run run : runs) {
      run.restart();
      starts.add(run.point());
    }
  }

  private void advance(double duration) {
    long strides = (long) Math.ceil(duration / (STRIDE * turn));
    double[] durations = new double[runs.size()];
    Arrays.fill(durations, duration / (double) strides);
    for (long stride = 0; stride < strides; stride++) {
      advance(durations);
    }
  }

  private void advance(double[] durations) {
    for (boolean followed : RunBatch.advance(equations, precision, runs, durations)) {
      require(followed);
    }
    runs.forEach(run -> run.frame.forget());
  }

  private void require(boolean followed) {
    if (!followed) {
      throw InputException.of(
          "a trajectory of %s blew up, came to rest or took too many steps, so it has no single"
              + " attractor to average over. Change its parameters, or its unit of time.",
          flow.datasetName());
    }
  }

  @Override
  public void advanceTo(long steps) {
    advance(unit * (double) Math.max(0, steps - time));
    time = Math.max(time, steps);
  }

  @Override
  public double displacement(int trajectory, int component) {
    int variable = flow.circles.wrapped[component];
    return (runs.get(trajectory).point()[variable] - starts.get(trajectory)[variable])
        / flow.circles.length(variable);
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return runs.get(trajectory).frame.stretch(direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return runs.get(trajectory).sums[average];
  }
}
