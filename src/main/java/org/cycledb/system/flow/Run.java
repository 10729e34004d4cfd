package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.cycledb.lanes.Block;
import org.jspecify.annotations.Nullable;

/** One trajectory of a flow, which is sent on to its section, or for a time. */
class Run implements Motion {
  /** A return that takes more steps than this never comes, or is too stiff to follow. */
  static final int MOST_STEPS = 20_000;

  /** A step is drawn by this many points. */
  private static final int TRACED = 8;

  private static final Poincare.Surfaces SECTION =
      new Poincare.Surfaces() {
        @Override
        public double[] heightsAndRates(Step step, double moment) {
          return new double[] {step.height(moment), step.rise(moment)};
        }

        @Override
        public double height(Step step, int surface, double moment) {
          return step.height(moment);
        }
      };

  final double[] state;
  double time;
  long steps;

  /** If set, gets points that are close enough to draw. */
  @Nullable Consumer<double[]> trace;

  private final Equations equations;
  private final Flow flow;
  private @Nullable Poincare crossing;

  /** With no crossing to wait for, the time that it has yet to go; NaN if it cannot. */
  private double left;

  private long lastStep;

  Run(Equations equations, double[] point) {
    this.equations = equations;
    flow = equations.flow;
    state =
        Arrays.copyOf(point, equations.frames == null ? equations.length : equations.frames.length);
  }

  /** Where it is, with no variable wrapped. */
  final double[] point() {
    return Arrays.copyOf(state, flow.size);
  }

  /** The integrals so far. */
  final double[] sums() {
    return Arrays.copyOfRange(state, equations.firstIntegral, equations.firstTangent);
  }

  /** Sends it to the next crossing, when it is followed. */
  final Run aimAtSection() {
    if (flow.forcing > 0) {
      state[flow.size] = 0;
      return aimFor(flow.forcing, MOST_STEPS);
    }
    double[] normal = flow.field.normal(state);
    double rounding = 0;
    for (int i = 0; i < flow.size; i++) {
      rounding += 1e-12 * Math.abs(normal[i]) * (Math.abs(state[i]) + 1 / flow.weights[i]);
    }
    crossing = new Poincare(SECTION, rounding, MOST_STEPS);
    return this;
  }

  /** Sends it on for a time, when it is followed. */
  final Run aimFor(double duration, long mostSteps) {
    crossing = null;
    left = duration;
    lastStep = steps + mostSteps;
    return this;
  }

  /** Whether it got to where it was sent. It does not if the flow blows up, or never returns. */
  final boolean arrived() {
    return crossing == null ? left == 0 : crossing.met() != Poincare.NONE;
  }

  /** Goes on alone to the next crossing, to rounding; false if it cannot. */
  final boolean toSection() {
    equations.follow(List.of(aimAtSection()), Precision.ROUNDING);
    return arrived();
  }

  /** The same for a time. */
  final boolean advance(double duration) {
    equations.follow(List.of(aimFor(duration, MOST_STEPS)), Precision.ROUNDING);
    return arrived();
  }

  /** The same for one step of its own length. */
  final boolean step() {
    long before = steps;
    equations.follow(List.of(aimFor(Poincare.FOR_EVER, 1)), Precision.ROUNDING);
    return steps > before;
  }

  @Override
  public final double[] state() {
    return state;
  }

  @Override
  public double take(Step step) {
    double duration = crossing == null ? takeInTime(step) : crossing.take(step);
    for (int part = 0; trace != null && duration > 0 && part < TRACED; part++) {
      double[] point = new double[flow.size];
      step.at(duration * part / (TRACED - 1), point);
      trace.accept(point);
    }
    time += duration;
    steps += duration > 0 ? 1 : 0;
    return duration;
  }

  private double takeInTime(Step step) {
    if (!(left > 0)) {
      return 0;
    }
    double reach = step.reach(left);
    if (!(reach > 0 && reach < Poincare.FOR_EVER)) {
      left = Double.NaN;
      return 0;
    }
    left = reach < left && steps + 1 >= lastStep ? Double.NaN : left - reach;
    return reach;
  }

  @Override
  public boolean goesOn(Block states, int lane) {
    return crossing == null ? left > 0 : !crossing.hasEnded();
  }
}
