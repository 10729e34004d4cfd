package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.InputException;
import org.cycledb.system.Iterated;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Trajectories of a flow, for which one step is one unit of time. */
final class FlowEnsemble implements Iterated.Ensemble {
  /** Neighbours part within this many returns, and tangent vectors line up within a few. */
  private static final int SETTLING = 40;

  private final Flow flow;
  private final List<Run> runs = new ArrayList<>();
  private final List<double[]> starts = new ArrayList<>();
  private long time;

  FlowEnsemble(Equations equations, Trajectory attractor, int count, SplittableRandom random) {
    flow = equations.flow;
    for (int trajectory = 0; trajectory < count; trajectory++) {
      double[] start =
          DoubleStream.of(attractor.points.get(random.nextInt(attractor.points.size())))
              .map(x -> x + 1e-5 * attractor.extent * random.nextDouble(-1, 1))
              .toArray();
      Run settling = flow.plain.from(start);
      for (int turn = 0; turn < SETTLING; turn++) {
        require(settling.toSection());
      }
      Run run = equations.from(flow.reduced(settling.point()));
      run.frame.set(
          RandomMatrices_DDRM.orthogonal(flow.size, flow.size, new Random(random.nextLong())));
      starts.add(run.point());
      runs.add(run);
    }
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
    for (; time < steps; time++) {
      for (Run run : runs) {
        require(run.advance(1));
        run.frame.forget();
      }
    }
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
