package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.function.Consumer;
import org.cycledb.numerics.Roots;
import org.jspecify.annotations.Nullable;

/** One trajectory, integrated to near rounding. It stays on the thread that made it. */
final class Run {
  /** A return that takes more steps than this never comes, or is too stiff to follow. */
  static final int MOST_STEPS = 20_000;

  /** A step is looked at in this many parts, so that two crossings in it do not hide each other. */
  private static final int PARTS = 4;

  /** A step as long as this is taken at rest. */
  private static final double FOR_EVER = 1e30;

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
    // A start on the section may lie just beneath it, so the trajectory must first rise above.
    boolean risen = false;
    double after = Double.NaN;
    for (int step = 0; step < MOST_STEPS; step++) {
      double reach = stepper.begin(state, FOR_EVER);
      if (!(reach > 0 && reach < FOR_EVER)) {
        return false;
      }
      for (int part = 1; part <= PARTS; part++) {
        double before = after;
        double end = reach * part / PARTS;
        after = stepper.height(end);
        if (risen && before < 0 && after >= 0) {
          double start = reach * (part - 1) / PARTS;
          move(stepper.height(start) < 0 ? Roots.smooth(stepper::height, start, end) : start);
          return true;
        }
        risen |= after > 0;
      }
      move(reach);
    }
    return false;
  }

  /** Takes one step of its own length; false if it cannot. */
  boolean step() {
    double reach = stepper.begin(state, FOR_EVER);
    boolean possible = reach > 0 && reach < FOR_EVER;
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
    for (int part = 0; trace != null && part < 2 * PARTS; part++) {
      stepper.at(duration * part / (2 * PARTS - 1), state);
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
