package org.cycledb.system.flow;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.formula.TaylorBatch;

/** Takes many trajectories on side by side, so that their series share vector instructions. */
final class RunBatch {
  /** More would not fit the first cache. */
  private static final int LANES = 64;

  private final Equations equations;
  private final Precision precision;
  private final List<Run> runs;
  private final double[] left;
  private final boolean[] followed;

  private RunBatch(Equations equations, Precision precision, List<Run> runs, double[] durations) {
    this.precision = precision;
    this.equations = equations;
    this.runs = runs;
    left = durations.clone();
    followed = new boolean[runs.size()];
  }

  /** Does {@link Run#advance} for each, and tells which could go on. */
  static boolean[] advance(
      Equations equations, Precision precision, List<Run> runs, double[] durations) {
    RunBatch batch = new RunBatch(equations, precision, runs, durations);
    int lanes = Math.min(LANES, runs.size());
    TaylorBatch series =
        lanes < precision.fewestLanes ? null : equations.batch(lanes, precision.order);
    if (series == null) {
      IntStream.range(0, runs.size()).forEach(batch::finishAlone);
    } else {
      batch.advance(series, lanes);
    }
    return batch.followed;
  }

  /** A lane takes the next trajectory when its own has ended. */
  private void advance(TaylorBatch series, int lanes) {
    int[] inLane = IntStream.range(0, lanes).toArray();
    double[] steps = new double[lanes];
    int next = lanes;
    int busy = lanes;
    while (busy >= precision.fewestLanes) {
      step(series, inLane, steps);
      for (int lane = 0; lane < lanes; lane++) {
        int i = inLane[lane];
        if (i >= 0 && !(left[i] > 0)) {
          followed[i] = left[i] == 0;
          inLane[lane] = next < runs.size() ? next++ : -1;
          busy -= inLane[lane] < 0 ? 1 : 0;
        }
      }
    }
    IntStream.of(inLane).filter(i -> i >= 0).forEach(this::finishAlone);
  }

  private void step(TaylorBatch series, int[] inLane, double[] steps) {
    for (int lane = 0; lane < steps.length; lane++) {
      if (inLane[lane] >= 0) {
        series.set(lane, runs.get(inLane[lane]).state);
      }
    }
    series.expand();
    for (int lane = 0; lane < steps.length; lane++) {
      steps[lane] =
          inLane[lane] < 0
              ? 0
              : TaylorStepper.reach(equations, series.sizes(lane), precision, left[inLane[lane]]);
    }
    series.advance(steps);
    for (int lane = 0; lane < steps.length; lane++) {
      int i = inLane[lane];
      if (i >= 0) {
        Run run = runs.get(i);
        series.get(lane, run.state);
        run.moved(steps[lane]);
        left[i] =
            steps[lane] * Run.MOST_STEPS * Run.MOST_STEPS > left[i]
                ? left[i] - steps[lane]
                : Double.NaN;
        // The tangent vectors turn little in one step.
        if (run.steps % 2 == 0 || left[i] == 0) {
          run.frame.straighten();
        }
      }
    }
  }

  private void finishAlone(int i) {
    followed[i] = runs.get(i).advance(left[i]);
  }
}
