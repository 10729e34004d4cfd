package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.numerics.Roots;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Leg;
import org.cycledb.system.ArrayEnsemble;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Motion;
import org.cycledb.system.flow.Poincare;
import org.cycledb.system.flow.Precision;
import org.cycledb.system.flow.Step;
import org.hipparchus.util.MathArrays;

/**
 * Trajectories on the shell, each with one tangent vector. Its exponents are λ, two zeros by
 * construction, and −λ.
 */
final class ShellEnsemble extends ArrayEnsemble {
  /** The turns in which bounded trajectories forget their start. */
  private static final int SETTLING = 40;

  /** Those after which the clock starts again, so that it keeps its digits. */
  private static final int STRIDE = 32;

  private static final int MOST_STEPS = 200_000;

  /** The energy would drift a little with each step. */
  private static final int BETWEEN_PROJECTIONS = 16;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;
  private final Integrator integrator;
  private final TangentFrames frames;
  private final double unit;

  /** With an integrator whose first integral is the clock. */
  ShellEnsemble(
      HamiltonianFlow flow,
      Integrator integrator,
      double unit,
      int count,
      SplittableRandom random) {
    super(count);
    this.flow = flow;
    this.integrator = integrator;
    this.unit = unit;
    frames = Objects.requireNonNull(integrator.frames);
    shell = flow.shell;
    List<Leg> seen = shell.hasBox() ? List.of() : flow.sample().legs().toList();
    for (int i = 0; i < count; i++) {
      double[] start =
          shell.hasBox()
              ? shell.draw(random)
              : Vectors.sum(
                  seen.get(random.nextInt(seen.size())).start(),
                  1e-5,
                  MathArrays.ebeDivide(random.doubles(SIZE, -1, 1).toArray(), shell.weights));
      states[i] = Arrays.copyOf(start, frames.length);
      mend(states[i]);
      frames.scatter(states[i], shell.weights, random);
    }
    if (flow.closed()) {
      follow(() -> SETTLING * flow.sample().turn() * random.nextDouble(1, 1.1));
    }
  }

  @Override
  protected void advance(long steps) {
    double duration = unit * (double) steps;
    long strides = (long) Math.ceil(duration / (STRIDE * flow.sample().turn()));
    for (long stride = 0; stride < strides && present().length > 0; stride++) {
      follow(() -> duration / (double) strides);
    }
  }

  private void follow(DoubleSupplier durations) {
    integrator.follow(
        IntStream.of(present()).mapToObj(i -> new Timed(i, durations.getAsDouble())).toList(),
        Precision.STATISTICAL);
  }

  /** Goes on until its clock shows a time, or it has left. */
  private final class Timed implements Motion {
    private final int trajectory;
    private final double until;
    private final double[] part = new double[SIZE + 1];
    private boolean ended;
    private int steps;

    Timed(int trajectory, double until) {
      this.trajectory = trajectory;
      this.until = until;
      states[trajectory][SIZE] = 0;
    }

    @Override
    public double[] state() {
      return states[trajectory];
    }

    @Override
    public double take(Step step) {
      double reach = ended ? 0 : step.reach(Poincare.FOR_EVER);
      if (!ended && !(reach > 0 && ++steps < MOST_STEPS)) {
        drop(trajectory);
        ended = true;
      }
      if (ended) {
        return 0;
      }
      ended = step.value(SIZE, reach) >= until;
      return ended ? Roots.smooth(moment -> step.value(SIZE, moment) - until, 0, reach) : reach;
    }

    @Override
    public boolean goesOn(Block block, int lane) {
      block.read(lane, part);
      if (flow.hasEscaped(part)) {
        drop(trajectory);
        return false;
      }
      if (steps % BETWEEN_PROJECTIONS == 0 || ended) {
        mend(part);
        block.write(lane, part);
      }
      return !ended;
    }
  }

  @Override
  protected void mend(double[] state) {
    double[] point = shell.project(Arrays.copyOf(state, SIZE), false);
    if (point != null) {
      System.arraycopy(point, 0, state, 0, SIZE);
    }
  }

  @Override
  public int dimension() {
    return SIZE;
  }

  @Override
  public double displacement(int trajectory, int component) {
    return 0;
  }

  @Override
  public double stretch(int trajectory, int direction) {
    double growth = frames.stretch(states[trajectory], 0);
    return direction == 0 ? growth : direction == SIZE - 1 ? -growth : 0;
  }

  @Override
  public double sum(int trajectory, int average) {
    return states[trajectory][SIZE + 1 + average];
  }
}
