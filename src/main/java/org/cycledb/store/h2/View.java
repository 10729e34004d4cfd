package org.cycledb.store.h2;

/** The views that have one row for each cycle, or for each of its parts. */
enum View {
  CYCLES,
  CYCLE_DETAILS,
  CYCLE_OBSERVABLES,
  CYCLE_MULTIPLIERS;

  boolean hasParts() {
    return this == CYCLE_OBSERVABLES || this == CYCLE_MULTIPLIERS;
  }
}
