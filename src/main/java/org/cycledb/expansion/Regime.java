package org.cycledb.expansion;

import java.util.Locale;

/** How intermittent a map is, by the order α of its fixed point. */
public enum Regime {
  /** α ≤ 0: every orbit is unstable at an exponential rate. */
  HYPERBOLIC,
  /** 0 &lt; α &lt; 1: laminar phases have a finite mean, and diffusion is normal. */
  WEAKLY_INTERMITTENT,
  /** α ≥ 1: their mean is infinite, and D is 0. */
  STRONGLY_INTERMITTENT,
  /** The map has a critical point, near which orbits are not stretched at all. */
  CRITICAL;

  /** The regime of a fixed point near which f(x) − x grows as |x|^(1 + α). */
  public static Regime of(double alpha) {
    return alpha <= 0 ? HYPERBOLIC : alpha < 1 ? WEAKLY_INTERMITTENT : STRONGLY_INTERMITTENT;
  }

  /** In lower-case words. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
