package org.cycledb.system.billiard;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Disks;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.hipparchus.util.MathArrays;

/**
 * Trajectories on a {@link Table}. A step is a bounce, and the sums are those of a {@link
 * DiskEnsemble}.
 */
final class TableEnsemble implements Iterated.Ensemble {
  private static final int SETTLING = 100;

  private final Table table;
  private final Observables averages;
  private final Ball[] balls;

  /** For each, a neighbour's change in the arc length and in the sine. */
  private final double[][] tangents;

  private final double[][] sums;
  private final double[] times;
  private final double[] stretches;
  private final boolean[] left;
  private long steps;

  TableEnsemble(Table table, Observables averages, int count, SplittableRandom random) {
    this.table = table;
    this.averages = averages;
    balls = Stream.generate(() -> Ball.start(table, random)).limit(count).toArray(Ball[]::new);
    tangents = Stream.generate(() -> new double[] {0, 1}).limit(count).toArray(double[][]::new);
    sums = new double[count][averages.size()];
    times = new double[count];
    stretches = new double[count];
    left = new boolean[count];
    if (table.closed()) {
      // The tangent first turns to the unstable direction.
      advanceTo(SETTLING);
      steps = 0;
    }
  }

  @Override
  public void advanceTo(long end) {
    for (int i = 0; i < balls.length; i++) {
      Ball ball = balls[i];
      double[] tangent = tangents[i];
      for (long step = steps + 1; step <= end && !left[i]; step++) {
        if (!ball.fly()) {
          left[i] = true;
          break;
        }
        times[i] += ball.flight;
        double along = tangent[0];
        tangent[0] = ball.slope[0] * along + ball.slope[1] * tangent[1];
        tangent[1] = ball.slope[2] * along + ball.slope[3] * tangent[1];
        double size = Math.abs(tangent[0]) + Math.abs(tangent[1]);
        if (size > 1e100 || step == end) {
          stretches[i] += Math.log(size);
          tangent[0] /= size;
          tangent[1] /= size;
        }
        if (averages.size() > 0) {
          averages.add(ball.variables(), sums[i]);
        }
      }
    }
    steps = Math.max(steps, end);
  }

  @Override
  public double displacement(int trajectory, int component) {
    return 0;
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return direction == 0 ? stretches[trajectory] : -stretches[trajectory];
  }

  @Override
  public double sum(int trajectory, int average) {
    return average == DiskEnsemble.TIME
        ? times[trajectory]
        : average == DiskEnsemble.SPREAD
            ? 0
            : sums[trajectory][average - DiskEnsemble.FIRST_OBSERVABLE];
  }

  @Override
  public boolean hasLeft(int trajectory) {
    return left[trajectory];
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public double[] state(int trajectory) {
    return MathArrays.concatenate(
        balls[trajectory].point(),
        tangents[trajectory],
        new double[] {times[trajectory], stretches[trajectory]},
        sums[trajectory]);
  }

  @Override
  public void place(int trajectory, double[] state) {
    state[2] = Disks.SINES.reflect(state[2]);
    balls[trajectory] = new Ball(table, state);
    tangents[trajectory] = Arrays.copyOfRange(state, 3, 5);
    times[trajectory] = state[5];
    stretches[trajectory] = state[6];
    sums[trajectory] = Arrays.copyOfRange(state, 7, state.length);
    left[trajectory] = false;
  }

  @Override
  public double[] variables(int trajectory) {
    return balls[trajectory].variables();
  }
}
