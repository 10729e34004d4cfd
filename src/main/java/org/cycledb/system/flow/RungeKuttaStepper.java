package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cycledb.formula.Program;
import org.cycledb.lanes.Block;
import org.cycledb.numerics.Vectors;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.events.Action;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * Dormand and Prince's method of order 8, for flows that series cannot follow, and to check those
 * that they can. A few of its steps make one here, and it has one lane.
 */
final class RungeKuttaStepper implements Stepper, Step, OrdinaryDifferentialEquation {
  private static final int STEPS = 8;
  private static final int MOST_EVALUATIONS = 10_000;
  private static final double TOLERANCE = 1e-14;

  /** A Jacobian from differences has rounding noise, which a finer tolerance would chase. */
  private static final double TANGENT_TOLERANCE = 1e-13;

  private final Integrator equations;
  private final Program integrands;
  private final Field field;
  private final List<ODEStateInterpolator> steps = new ArrayList<>();
  private final double[] start;
  private double lastStep = -1;

  RungeKuttaStepper(Integrator equations, Program integrands) {
    this.equations = equations;
    this.integrands = integrands;
    field = equations.field;
    start = new double[equations.length];
  }

  @Override
  public int getDimension() {
    return equations.length;
  }

  @Override
  public double[] computeDerivatives(double time, double[] state) {
    int size = equations.size;
    double[] rates = Arrays.copyOf(field.velocity(state), state.length);
    Arrays.fill(rates, size, equations.firstIntegral, 1);
    double[] values = new double[equations.firstTangent - equations.firstIntegral];
    integrands.run(state, values);
    System.arraycopy(values, 0, rates, equations.firstIntegral, values.length);
    if (equations.vectors > 0) {
      double[] jacobian = field.jacobian(state);
      for (int vector = equations.firstTangent; vector < state.length; vector += size) {
        for (int row = 0; row < size; row++) {
          for (int column = 0; column < size; column++) {
            rates[vector + row] += jacobian[row * size + column] * state[vector + column];
          }
        }
      }
    }
    return rates;
  }

  @Override
  public void begin(Block states, Precision precision) {
    states.read(0, start);
  }

  @Override
  public Step step(int lane) {
    return this;
  }

  @Override
  public void advance(double[] durations, Block states) {
    if (durations[0] > 0) {
      states.write(0, state(durations[0]));
    }
  }

  @Override
  public void velocities(Block states, int first) {
    states.fill(first, field.velocity(states.numbers));
  }

  @Override
  public double reach(double limit) {
    double[] state = start;
    double scale = equations.norm(state) + Double.MIN_NORMAL;
    double[] absolute = new double[state.length];
    Arrays.setAll(
        absolute,
        i ->
            i < equations.size
                ? TOLERANCE * scale / equations.weights[i]
                : i < equations.firstTangent
                    ? TOLERANCE
                    : TANGENT_TOLERANCE
                        / equations.weights[(i - equations.firstTangent) % equations.size]);
    double[] relative = new double[state.length];
    Arrays.fill(relative, TOLERANCE);
    DormandPrince853Integrator integrator =
        new DormandPrince853Integrator(0, limit, absolute, relative);
    integrator.setInitialStepSize(lastStep);
    integrator.setMaxEvaluations(MOST_EVALUATIONS);
    steps.clear();
    integrator.addStepHandler(steps::add);
    integrator.addStepEndHandler(
        (end, forward) -> steps.size() < STEPS ? Action.CONTINUE : Action.STOP);
    try {
      double end = integrator.integrate(this, new ODEState(0, state), limit).getTime();
      if (steps.size() < STEPS) {
        return limit;
      }
      lastStep = end - steps.get(steps.size() - 1).getPreviousState().getTime();
      return end;
    } catch (MathRuntimeException blownUp) {
      return Double.NaN;
    }
  }

  private double[] state(double moment) {
    int step = 0;
    while (step + 1 < steps.size() && steps.get(step).getCurrentState().getTime() < moment) {
      step++;
    }
    return steps.get(step).getInterpolatedState(moment).getPrimaryState();
  }

  @Override
  public void at(double moment, double[] state) {
    System.arraycopy(state(moment), 0, state, 0, state.length);
  }

  @Override
  public double value(int place, double moment) {
    return state(moment)[place];
  }

  @Override
  public double height(double moment) {
    return field.height(state(moment));
  }

  @Override
  public double rise(double moment) {
    double[] state = state(moment);
    return Vectors.dot(field.normal(state), field.velocity(state));
  }
}
