package org.cycledb.system.intermittent;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.hipparchus.util.MathArrays;

/** Iterates many trajectories side by side, so that the processor overlaps their steps. */
final class IntermittentEnsemble implements Iterated.Ensemble {
  /**
   * Doubles are finitely many, so a pure orbit ends in a loop. A nudge at rounding level, this
   * often, prevents it.
   */
  private static final int NUDGE_EVERY = 1024;

  private final TabulatedPower power;
  private final SplittableRandom random;
  private final double[] points;
  private final double[] displacements;
  private final double[] kicks;
  private final double[] scratch;
  private final Observables averages;
  private final double[][] sums;
  private final Products stretches;
  private final double gain;
  private long step;

  IntermittentEnsemble(
      TabulatedPower power,
      double alpha,
      Observables averages,
      int trajectories,
      SplittableRandom random) {
    gain = 1 + alpha;
    kicks = new double[trajectories];
    scratch = new double[trajectories];
    this.averages = averages;
    sums = new double[averages.size() > 0 ? trajectories : 0][averages.size()];
    stretches = new Products(trajectories);
    this.power = power;
    this.random = random;
    points = random.doubles(trajectories, -0.5, 0.5).toArray();
    displacements = new double[trajectories];
  }

  @Override
  public void advanceTo(long steps) {
    while (step < steps) {
      for (int i = 0; i < sums.length; i++) {
        averages.add(new double[] {points[i]}, sums[i]);
      }
      iterate();
      if (++step % Products.BETWEEN_RESCALES == 0) {
        stretches.rescale();
      }
      if (step % NUDGE_EVERY == 0) {
        for (int i = 0; i < points.length; i++) {
          points[i] *= 1 - 0x1p-48 * random.nextDouble();
        }
      }
    }
  }

  /** Each loop is short enough for Java to run it several wide. */
  private void iterate() {
    power.apply(points, kicks, scratch);
    stretches.multiplyAll(1, gain, kicks);
    for (int i = 0; i < points.length; i++) {
      double image = points[i] + points[i] * kicks[i];
      double jump = Math.rint(image);
      points[i] = image - jump;
      displacements[i] += jump;
    }
  }

  @Override
  public double displacement(int trajectory, int component) {
    return displacements[trajectory];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return stretches.log(trajectory);
  }

  @Override
  public double sum(int trajectory, int average) {
    return sums[trajectory][average];
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public double[] state(int trajectory) {
    double[] own = {points[trajectory], displacements[trajectory], stretches.log(trajectory)};
    return sums.length == 0 ? own : MathArrays.concatenate(own, sums[trajectory]);
  }

  @Override
  public void place(int trajectory, double[] state) {
    points[trajectory] = state[0] - Math.rint(state[0]);
    displacements[trajectory] = state[1];
    stretches.setLog(trajectory, state[2]);
    if (sums.length > 0) {
      sums[trajectory] = Arrays.copyOfRange(state, 3, state.length);
    }
  }
}
