package org.cycledb.system.flow;

import org.cycledb.lanes.Block;

/** One way to integrate what an {@link Integrator} holds, for all the lanes of a block at once. */
interface Stepper {
  /** Works out a step from each state. */
  void begin(Block states, Precision precision);

  Step step(int lane);

  /** Moves each state on by its own part of that step. */
  void advance(double[] durations, Block states);

  /** Sets some rows to the velocity at which each has then arrived. */
  void velocities(Block states, int first);
}
