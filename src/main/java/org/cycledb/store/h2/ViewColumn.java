package org.cycledb.store.h2;

/** The columns of the views of cycles, by their names. */
enum ViewColumn {
  DATASET,
  ALPHA,
  SYMBOLS,
  PERIOD,
  DURATION,
  TRANSLATION,
  STABILITY,
  LOG_STABILITY,
  ID,
  MORE_TRANSLATIONS,
  OBSERVABLE_NAMES,
  OBSERVABLES,
  LOG_MULTIPLIERS,
  MULTIPLIER_PHASES,
  POINT,
  RESIDUAL,
  // Of one of a cycle's observables.
  NAME,
  TOTAL,
  MEAN,
  // Of one of its multipliers.
  POSITION,
  LOG_MODULUS,
  PHASE;

  /** Whether a block has a copy of it. */
  boolean packed() {
    return this == PERIOD || this == DURATION || this == TRANSLATION || this == LOG_STABILITY;
  }
}
