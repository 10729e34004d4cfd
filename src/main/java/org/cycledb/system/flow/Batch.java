package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.cycledb.lanes.Block;
import org.jspecify.annotations.Nullable;

/**
 * Takes some motions on side by side. A lane takes the next when its own has ended. It is for one
 * thread.
 */
final class Batch {
  private final Stepper stepper;
  private final Block states;
  private final @Nullable Consumer<Block> straightener;

  /** The row of the velocity, if the tangent vectors are kept across it; otherwise −1. */
  private final int velocity;

  private final @Nullable Motion[] moving;
  private final double[] durations;

  Batch(Stepper stepper, Block states, @Nullable Consumer<Block> straightener, int velocity) {
    this.stepper = stepper;
    this.states = states;
    this.straightener = straightener;
    this.velocity = velocity;
    moving = new Motion[states.lanes];
    durations = new double[states.lanes];
  }

  /** Follows each to its end. */
  void follow(List<? extends Motion> motions, Precision precision) {
    int next = 0;
    int busy = 0;
    Arrays.fill(moving, null);
    while (true) {
      for (int lane = 0; lane < moving.length && next < motions.size(); lane++) {
        if (moving[lane] == null) {
          Motion motion = motions.get(next++);
          states.write(lane, motion.state());
          moving[lane] = motion;
          busy++;
        }
      }
      if (busy == 0) {
        return;
      }
      step(precision);
      if (straightener != null) {
        // The vectors turn little in one step. Every motion starts on the first of a pair, so its
        // own numbers do not depend on the others.
        step(precision);
        if (velocity >= 0) {
          stepper.velocities(states, velocity);
        }
        straightener.accept(states);
      }
      busy -= release();
    }
  }

  private void step(Precision precision) {
    stepper.begin(states, precision);
    for (int lane = 0; lane < moving.length; lane++) {
      Motion motion = moving[lane];
      durations[lane] = motion == null ? 0 : motion.take(stepper.step(lane));
    }
    stepper.advance(durations, states);
  }

  /** Frees the lanes of those that have ended, and counts them. */
  private int release() {
    int ended = 0;
    for (int lane = 0; lane < moving.length; lane++) {
      Motion motion = moving[lane];
      if (motion != null && !motion.goesOn(states, lane)) {
        states.read(lane, motion.state());
        moving[lane] = null;
        ended++;
      }
    }
    return ended;
  }

  /** Runs every kernel once, at a low order. */
  void rehearse() {
    states.scramble();
    stepper.begin(states, Precision.REHEARSAL);
    stepper.advance(durations, states);
    if (velocity >= 0) {
      stepper.velocities(states, velocity);
    }
    if (straightener != null) {
      straightener.accept(states);
    }
  }
}
