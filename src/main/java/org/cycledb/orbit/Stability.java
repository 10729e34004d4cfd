package org.cycledb.orbit;

/** The one rule for what a cycle is, by its multipliers. */
public enum Stability {
  UNSTABLE,
  MARGINAL,
  STABLE;

  /**
   * A cycle whose greatest ln|Λ| is nearer to 0 than this is marginal. Where two multipliers meet
   * at 1, as on a torus, an error of 1e-8 in their sum parts them by so much.
   */
  public static final double NEUTRAL = 1e-4;

  /** From the greatest ln|Λ|. */
  public static Stability of(double log) {
    return log > NEUTRAL ? UNSTABLE : log < -NEUTRAL ? STABLE : MARGINAL;
  }
}
