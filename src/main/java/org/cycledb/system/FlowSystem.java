package org.cycledb.system;

import java.util.Optional;
import java.util.function.Function;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.orbit.Goal;
import org.jspecify.annotations.Nullable;

/** A flow. */
public interface FlowSystem extends Searchable {
  @Override
  default Goal complete(Goal goal) {
    if (goal.steps() > 0) {
      throw new InputException(
          "a flow's search has no use for `steps`. Leave it out; another `seed` may add cycles.");
    }
    return goal;
  }

  /** The cycle by another integrator than that of {@link #solve}; null if there is only one. */
  @Nullable Function<Cycle, Optional<Orbit>> secondSolver();

  /**
   * Each value of the partition on the section against the next, with the cuts and any cycle given.
   */
  Drawable.Drawing returnMap(@Nullable Orbit orbit);
}
