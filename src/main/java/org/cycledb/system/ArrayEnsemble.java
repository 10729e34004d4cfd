package org.cycledb.system;

import java.util.Arrays;

/** An ensemble in which each trajectory is one array. */
public abstract class ArrayEnsemble implements Iterated.Ensemble {
  protected final double[][] states;
  private final boolean[] left;
  private long time;

  protected ArrayEnsemble(int count) {
    states = new double[count][];
    left = new boolean[count];
  }

  /** Takes each that is there on by so many steps. */
  protected abstract void advance(long steps);

  /** Makes a state valid, once its point has been moved. */
  protected void mend(double[] state) {}

  /** The trajectories that have not left. */
  protected final int[] present() {
    int[] present = new int[left.length];
    int count = 0;
    for (int i = 0; i < left.length; i++) {
      present[count] = i;
      count += left[i] ? 0 : 1;
    }
    return Arrays.copyOf(present, count);
  }

  @Override
  public final void advanceTo(long steps) {
    if (steps > time) {
      advance(steps - time);
      time = steps;
    }
  }

  @Override
  public final boolean hasLeft(int trajectory) {
    return left[trajectory];
  }

  @Override
  public final double[] state(int trajectory) {
    return states[trajectory].clone();
  }

  @Override
  public final void place(int trajectory, double[] state) {
    mend(state);
    states[trajectory] = state;
    left[trajectory] = false;
  }

  @Override
  public final void drop(int trajectory) {
    left[trajectory] = true;
  }
}
