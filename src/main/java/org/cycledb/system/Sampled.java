package org.cycledb.system;

import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;

/** A system whose orbits have a place at every moment. */
public interface Sampled extends DynamicalSystem {
  /**
   * A cycle's points at this many even times, from its first point on; empty if it cannot be
   * rebuilt.
   */
  Optional<Orbit> sample(Cycle cycle, int count);
}
