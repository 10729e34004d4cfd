package org.cycledb.store;

/**
 * The columns of the view {@code cycle_details}, in order. The view {@code cycles} has the first
 * eight.
 */
public enum ViewColumn {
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
  RESIDUAL;

  /** Whether a block has a copy of it. */
  public boolean packed() {
    return this == PERIOD || this == DURATION || this == TRANSLATION || this == LOG_STABILITY;
  }
}
