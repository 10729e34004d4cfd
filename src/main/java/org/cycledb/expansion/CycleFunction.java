package org.cycledb.expansion;

/** The function whose cycle expansion is summed. A cycle weighs t = exp(βA − sT)/|Λ|. */
public enum CycleFunction {
  /** The dynamical zeta function, 1/ζ = Π(1 − t). */
  ZETA,
  /** The spectral determinant, exp(−Σ_p Σ_r exp(r(βA − sT)) / (r Π_i |1 − Λ_i^r|)). */
  DETERMINANT;
}
