package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cycledb.numerics.Roots;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Leg;
import org.cycledb.system.Iterated;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Poincare;
import org.cycledb.system.flow.Stepper;
import org.hipparchus.util.MathArrays;

/**
 * Trajectories on the shell, each with one tangent vector. Its exponents are λ, two zeros by
 * construction, and −λ.
 */
final class ShellEnsemble implements Iterated.Ensemble {
  /** The turns in which bounded trajectories forget their start. */
  private static final int SETTLING = 40;

  private static final int MOST_STEPS = 100_000;

  /** The energy would drift a little with each step. */
  private static final int BETWEEN_PROJECTIONS = 16;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;
  private final Integrator integrator;
  private final double unit;

  /** The point, the time, the integrals and the tangent vector. */
  private final double[][] states;

  private final double[] stretches;
  private final long[] escapes;
  private long time;

  /** With an integrator whose first integral is the clock. */
  ShellEnsemble(
      HamiltonianFlow flow,
      Integrator integrator,
      double unit,
      int count,
      SplittableRandom random) {
    this.flow = flow;
    this.integrator = integrator;
    this.unit = unit;
    shell = flow.shell;
    states = new double[count][];
    stretches = new double[count];
    escapes = new long[count];
    List<Leg> seen = shell.hasBox() ? List.of() : flow.sample().legs().toList();
    for (int i = 0; i < count; i++) {
      double[] start =
          shell.hasBox()
              ? shell.draw(random)
              : near(seen.get(random.nextInt(seen.size())).start(), random);
      states[i] = Arrays.copyOf(start, integrator.length);
      for (int j = 0; j < SIZE; j++) {
        states[i][integrator.firstTangent + j] = random.nextGaussian() / shell.weights[j];
      }
      straighten(states[i]);
      if (flow.closed()
          && !advance(i, SETTLING * flow.sample().turn() * random.nextDouble(1, 1.1))) {
        escapes[i] = 1;
      }
      Arrays.fill(states[i], SIZE, integrator.firstTangent, 0);
      stretches[i] = 0;
    }
  }

  private double[] near(double[] point, SplittableRandom random) {
    double[] moved =
        Vectors.sum(
            point,
            1e-5,
            MathArrays.ebeDivide(random.doubles(SIZE, -1, 1).toArray(), shell.weights));
    return Objects.requireNonNullElse(shell.project(moved, false), point);
  }

  @Override
  public void advanceTo(long steps) {
    for (int i = 0; i < states.length && steps > time; i++) {
      if (escapes[i] == 0 && !advance(i, unit * (double) steps)) {
        escapes[i] = Math.max(time + 1, Math.min(steps, (long) Math.ceil(states[i][SIZE] / unit)));
      }
    }
    time = Math.max(time, steps);
  }

  /**
   * Goes on until its clock shows a time; false if it has escaped first, and then the clock shows
   * when.
   */
  private boolean advance(int trajectory, double until) {
    double[] state = states[trajectory];
    Stepper stepper = integrator.stepper();
    double[] part = new double[SIZE + 1];
    for (int step = 0; state[SIZE] < until; step++) {
      double before = state[SIZE];
      double reach = stepper.begin(state, Poincare.FOR_EVER);
      if (!(reach > 0) || step > MOST_STEPS + 1000 * until / flow.sample().turn()) {
        return false;
      }
      stepper.at(reach, part);
      boolean arrives = part[SIZE] >= until;
      if (arrives) {
        reach = Roots.smooth(moment -> at(stepper, moment, part)[SIZE] - until, 0, reach);
      }
      if (flow.hasEscaped(at(stepper, reach, part))) {
        double moment =
            Roots.crossing(
                trial -> flow.hasEscaped(at(stepper, trial, part)) ? 1 : -1,
                0,
                reach,
                1e-4 * reach);
        state[SIZE] = Math.max(before, at(stepper, moment, part)[SIZE]);
        return false;
      }
      stepper.at(reach, state);
      state[SIZE] = arrives ? until : state[SIZE];
      stretches[trajectory] += straighten(state);
      double[] point =
          step % BETWEEN_PROJECTIONS == BETWEEN_PROJECTIONS - 1
              ? shell.project(Arrays.copyOf(state, SIZE), false)
              : null;
      if (point != null) {
        System.arraycopy(point, 0, state, 0, SIZE);
      }
    }
    return true;
  }

  private static double[] at(Stepper stepper, double moment, double[] part) {
    stepper.at(moment, part);
    return part;
  }

  /**
   * Keeps the tangent vector along the shell, across the flow and of length 1, and returns its
   * growth.
   */
  private double straighten(double[] state) {
    double[] vector = Arrays.copyOfRange(state, integrator.firstTangent, state.length);
    for (double[] direction :
        List.of(shell.uphill(shell.gradient(state)), shell.field.velocity(state))) {
      vector =
          Vectors.sum(
              vector, -shell.dot(vector, direction) / shell.dot(direction, direction), direction);
    }
    double length = Math.sqrt(shell.dot(vector, vector));
    System.arraycopy(MathArrays.scale(1 / length, vector), 0, state, integrator.firstTangent, SIZE);
    return Math.log(length);
  }

  @Override
  public double displacement(int trajectory, int component) {
    return 0;
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return direction == 0
        ? stretches[trajectory]
        : direction == SIZE - 1 ? -stretches[trajectory] : 0;
  }

  @Override
  public double sum(int trajectory, int average) {
    return states[trajectory][SIZE + 1 + average];
  }

  @Override
  public long escapeStep(int trajectory) {
    return escapes[trajectory];
  }
}
