package org.cycledb.system.flow;

import org.cycledb.lanes.Block;

/** What is asked of one trajectory. An {@link Integrator} follows many of these side by side. */
public interface Motion {
  /** Its state, which is read at the start and written at the end. */
  double[] state();

  /** How much of a step it takes: 0 once it has arrived, or if it cannot go on. */
  double take(Step step);

  /** Whether it wants another step. It may look at its lane, or change it. */
  boolean goesOn(Block states, int lane);
}
