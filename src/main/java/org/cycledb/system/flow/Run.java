package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One trajectory, integrated to near rounding. It stays on the thread that made it. */
final class Run {
  /** A return that takes more steps than this never comes, or is too stiff to follow. */
  static final int MOST_STEPS = 20_000;

  /** A step is drawn by this many points. */
  private static final int TRACED = 8;

  final double[] state;
  final double[] sums;
  final Frame frame;
  double time;
  long steps;

  /** If set, gets points that are close enough to draw. */
  @Nullable Consumer<double[]> trace;

  private final Equations equations;
  private final Flow flow;
  private final Stepper stepper;

  Run(Equations equations, double[] point) {
    this.equations = equations;
    flow = equations.flow;
    stepper = equations.stepper();
    state = Arrays.copyOf(point, equations.length);
    sums = new double[equations.firstTangent - equations.firstIntegral];
    frame = new Frame(equations, state);
  }

  /** Counts its sums and its stretching from here on. */
  void restart() {
    Arrays.fill(sums, 0);
    frame.restart();
  }

  /** Where it is, with no variable wrapped. */
  double[] point() {
    return Arrays.copyOf(state, flow.size);
  }

  /** Goes on to the next crossing; false if there is none, or the flow blows up. */
  boolean toSection() {
    if (flow.forcing > 0) {
      state[flow.size] = 0;
      return advance(flow.forcing);
    }
    Poincare.Surfaces section =
        new Poincare.Surfaces() {
          @Override
          public double[] heightsAndRates(double moment, double reach) {
            double height = stepper.height(moment);
            double nudge = (moment > 0 ? -1e-3 : 1e-3) * Math.max(moment, reach / 1000);
            return new double[] {height, (stepper.height(moment + nudge) - height) / nudge};
          }

          @Override
          public double height(int surface, double moment) {
            return stepper.height(moment);
          }
        };
    double[] normal = flow.field.normal(state);
    double rounding = 0;
    for (int i = 0; i < flow.size; i++) {
      rounding += 1e-12 * Math.abs(normal[i]) * (Math.abs(state[i]) + 1 / flow.weights[i]);
    }
    return Poincare.follow(
            stepper,
            state,
            section,
            rounding,
            MOST_STEPS,
            (duration, arrives) -> {
              move(duration);
              return true;
            })
        != Poincare.NONE;
  }

  /** Takes one step of its own length; false if it cannot. */
  boolean step() {
    double reach = stepper.begin(state, Poincare.FOR_EVER);
    boolean possible = reach > 0 && reach < Poincare.FOR_EVER;
    if (possible) {
      move(reach);
    }
    return possible;
  }

  /** Goes on for a time; false if it cannot. */
  boolean advance(double duration) {
    double left = duration;
    for (int step = 0; left > 0; step++) {
      double reach = stepper.begin(state, left);
      if (!(reach > 0) || step > MOST_STEPS) {
        return false;
      }
      move(reach);
      left -= reach;
    }
    return true;
  }

  private void move(double duration) {
    for (int part = 0; trace != null && part < TRACED; part++) {
      stepper.at(duration * part / (TRACED - 1), state);
      trace.accept(point());
    }
    stepper.at(duration, state);
    moved(duration);
    frame.straighten();
  }

  /** Takes note of a step that has been made in its state. Its frame is then to be straightened. */
  void moved(double duration) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += state[equations.firstIntegral + i];
      state[equations.firstIntegral + i] = 0;
    }
    time += duration;
    steps++;
  }
}
