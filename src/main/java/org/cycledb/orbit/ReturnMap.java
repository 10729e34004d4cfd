package org.cycledb.orbit;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What a system does in one return: a step of a map, a flight of a billiard, or a flow's way from
 * one crossing of its section to the next. It is called from several threads at once.
 */
public interface ReturnMap {
  /** How much of a leg is wanted. A map may always give more. */
  enum Detail {
    /** The end, the time and the symbol. */
    END,
    /** Those, and the sums of the observables. */
    SUMS,
    /** The end and the slope, which may be rough. */
    SLOPE,
    /** All that a stored cycle needs, to rounding. */
    ALL
  }

  /** Where its points lie. */
  Space space();

  /** The return from a point; null if there is none, as when the trajectory escapes. */
  @Nullable Leg step(double[] point, Detail detail);

  /** A random point from which a trajectory may start. */
  double[] start(SplittableRandom random);
}
