package org.cycledb.expansion;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A reason why a result may not be the physical value. Later releases may add more. */
public enum Caveat {
  /** Cycles within the cutoff are missing, or probably are. */
  INCOMPLETE,
  /** The escape rate is below 0. */
  NEGATIVE_ESCAPE,
  /** There is an escape rate, though nothing can escape. */
  SPURIOUS_ESCAPE,
  /** The leading zero is double, as where there are two attractors, so no one average exists. */
  DOUBLE_ZERO,
  /** A mean, a dimension, a diffusion constant or an exponent has a value that it cannot have. */
  OUT_OF_RANGE,
  /** A stable cycle attracts trajectories, and no expansion sees it. */
  STABLE_CYCLE,
  /** A marginal cycle holds trajectories for long times, so expansions converge slowly. */
  MARGINAL_CYCLE,
  /** A marginal cycle has a translation, so the diffusion may be anomalously fast. */
  MOVING_MARGINAL_CYCLE,
  /** A method that uses no cycles gives another value, so the error bars were widened. */
  DISAGREES,
  /** The value is at or past a phase transition, as seen from q = 1 or β = 0. */
  PHASE_TRANSITION;

  /** The word of the column {@code caveat}, such as {@code stable-cycle}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The cell of that column: the words parted by spaces, or null if there are none. */
  public static @Nullable String words(Set<Caveat> caveats) {
    return caveats.isEmpty()
        ? null
        : caveats.stream().sorted().map(Caveat::toString).collect(Collectors.joining(" "));
  }
}
