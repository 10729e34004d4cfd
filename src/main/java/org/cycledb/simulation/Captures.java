package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The trajectories that were chaotic for a good part of a run, and then stopped stretching. */
final class Captures {
  /** Regular motion stretches by less than this in any time that can be run, in the logarithm. */
  static final double BOUNDED = 4;

  /** Motion that has stretched by this is chaotic. */
  private static final double STRETCHED = 30;

  private static final int MOST_KEPT = 16;

  /** Where some of them ended. */
  final List<double[]> states = new ArrayList<>();

  /** The growth in a step of those that stayed chaotic. */
  final Scatter chaotic = new Scatter();

  long captured;
  long stayed;

  /** Those that were regular first and chaotic later, as a trajectory that only sticks is. */
  long freed;

  /**
   * Takes a trajectory's stretches: in the last two thirds of the run's first third, and in its
   * last third, which has so many steps.
   */
  void add(double early, double late, long steps, Supplier<double[]> state) {
    if (late > STRETCHED) {
      stayed++;
      chaotic.add(late / (double) steps);
      freed += early < BOUNDED ? 1 : 0;
    } else if (late < BOUNDED && early > STRETCHED) {
      captured++;
      if (states.size() < MOST_KEPT) {
        states.add(state.get());
      }
    }
  }

  void add(Captures other) {
    captured += other.captured;
    stayed += other.stayed;
    freed += other.freed;
    chaotic.add(other.chaotic);
    other.states.stream().limit(MOST_KEPT - states.size()).forEach(states::add);
  }

  /** Whether some were captured, and hardly any set free. */
  boolean any() {
    return captured > 4 * freed;
  }

  /**
   * The mean steps before a capture, if the run had so many. Captures show over a little more than
   * half of it.
   */
  double lifetime(long steps) {
    return 0.6 * (double) steps / Math.log1p((double) captured / ((double) stayed + 0.5));
  }
}
