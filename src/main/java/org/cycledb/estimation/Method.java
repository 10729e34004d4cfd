package org.cycledb.estimation;

import java.util.Locale;

/** A way of taking cycle expansions to their limit. Later releases may add more. */
public enum Method {
  /**
   * The determinant of an intermittent map, with each family of laminar runs summed to infinity.
   */
  RESUMMATION,
  /** The zeta function by stability, with the known powers of its laminar tail fitted away. */
  TAIL_FIT,
  /** The spectral determinant, truncated by length. */
  DETERMINANT_BY_LENGTH,
  /** The zeta function, truncated by length. */
  ZETA_BY_LENGTH,
  /** The zeta function, under a stability cutoff that is smoothed by (1 − x²)⁴. */
  ZETA_BY_STABILITY,
  /** The determinant's last two lengths, extrapolated to where nothing escapes. */
  ZERO_ESCAPE,
  /** No sum: the order of a marginal fixed point decides the values. */
  THEORY,
  /**
   * The trace formula over the last stabilities, where nothing escapes. It gives the means; the
   * rest is the zeta function's.
   */
  TRACES_BY_STABILITY,
  /** Weights for the least unstable cycles, which are fitted to a trajectory. */
  LEAST_SQUARES;

  /** As {@code estimate} prints it, such as {@code tail-fit}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
