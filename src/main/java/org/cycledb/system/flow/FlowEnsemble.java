package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.cycledb.cycle.InputException;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.system.ArrayEnsemble;

/**
 * Trajectories of a flow. On an attractor they start spread evenly in time along it, so that they
 * share no phase. In a box they start at random, and leave when they leave that. A state is that of
 * the equations, and then the whole turns round each circle.
 */
final class FlowEnsemble extends ArrayEnsemble {
  /** Neighbours part within this many turns, and tangent vectors line up. */
  private static final int SETTLING = 40;

  /** The turns after which angles are brought back, so that they keep their digits. */
  private static final int STRIDE = 32;

  private final Equations equations;
  private final TangentFrames frames;
  private final Flow flow;
  private final double unit;
  private final double turn;
  private final Precision precision;

  /** With steps that take this much time. */
  FlowEnsemble(
      Equations equations, Trajectory attractor, double unit, int count, SplittableRandom random) {
    super(count);
    this.equations = equations;
    this.unit = unit;
    frames = Objects.requireNonNull(equations.frames);
    flow = equations.flow;
    turn = attractor.turn();
    precision = attractor.regular == null ? Precision.STATISTICAL : Precision.ROUNDING;
    double[] delays = new double[count];
    List<Double> times = attractor.times;
    for (int i = 0; i < count; i++) {
      double moment = random.nextDouble(times.get(0), times.get(times.size() - 1));
      int found = Collections.binarySearch(times, moment);
      int crossing = found >= 0 ? found : -found - 2;
      delays[i] = moment - times.get(crossing) + SETTLING * turn;
      double[] point =
          flow.closed()
              ? flow.survey().jitter(attractor.points.get(crossing), 1e-6, random)
              : flow.inBox(random);
      states[i] = Arrays.copyOf(point, frames.length + flow.circles.wrapped.length);
      frames.scatter(states[i], flow.weights, random);
    }
    if (flow.closed()) {
      follow(i -> delays[i]);
    }
  }

  @Override
  protected void advance(long steps) {
    double duration = unit * (double) steps;
    long strides = (long) Math.ceil(duration / (STRIDE * turn));
    for (long stride = 0; stride < strides && present().length > 0; stride++) {
      follow(unused -> duration / (double) strides);
    }
  }

  private void follow(IntToDoubleFunction durations) {
    int[] present = present();
    List<Run> runs = new ArrayList<>(present.length);
    for (int i : present) {
      Run run = flow.closed() ? equations.from(states[i]) : new InBox(states[i]);
      runs.add(run.aimFor(durations.applyAsDouble(i), (long) STRIDE * Run.MOST_STEPS));
    }
    equations.follow(runs, precision);
    for (int k = 0; k < present.length; k++) {
      Run run = runs.get(k);
      double[] state = states[present[k]];
      System.arraycopy(run.state, 0, state, 0, frames.length);
      if (run.arrived() && flow.holds(state)) {
        mend(state);
      } else if (flow.closed()) {
        throw InputException.of(
            "a trajectory of %s blew up, came to rest or took too many steps, so it has no single"
                + " attractor to average over. Change its parameters, or its unit of time.",
            flow.datasetName());
      } else {
        drop(present[k]);
      }
    }
  }

  /** One that stops when it leaves the box. */
  private final class InBox extends Run {
    InBox(double[] state) {
      super(equations, state);
    }

    @Override
    public boolean goesOn(Block block, int lane) {
      for (int i = 0; i < flow.size; i++) {
        if (!flow.holds(i, block.get(i, lane))) {
          return false;
        }
      }
      return super.goesOn(block, lane);
    }
  }

  @Override
  protected void mend(double[] state) {
    double[] turns = new double[flow.circles.wrapped.length];
    flow.circles.wrap(state, turns);
    for (int i = 0; i < turns.length; i++) {
      state[frames.length + i] += turns[i];
    }
    if (!flow.autonomous()) {
      state[flow.size] %= flow.forcing;
    }
  }

  @Override
  public int dimension() {
    return flow.size;
  }

  @Override
  public double displacement(int trajectory, int component) {
    int variable = flow.circles.wrapped[component];
    double[] state = states[trajectory];
    return state[frames.length + component] + state[variable] / flow.circles.length(variable);
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return frames.stretch(states[trajectory], direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return states[trajectory][equations.firstIntegral + average];
  }
}
