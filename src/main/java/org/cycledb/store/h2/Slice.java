package org.cycledb.store.h2;

import org.cycledb.store.layout.Block;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a dataset in a range of ids, not yet read.
 *
 * @param block their packed copy; null if there is none, or it cannot be trusted
 */
record Slice(ViewRows owner, long firstId, long lastId, @Nullable Block block) {
  /**
   * A number that no value of a column lies below; NaN if none is known, or a value may be null.
   */
  double least(ViewColumn column) {
    if (block != null && column == ViewColumn.LOG_STABILITY) {
      return block.minLogStability();
    }
    return block != null && column == ViewColumn.PERIOD && block.minPeriod() > 0
        ? block.minPeriod()
        : Double.NaN;
  }

  /** The same for one that none lies above. */
  double most(ViewColumn column) {
    return block != null && column == ViewColumn.LOG_STABILITY
        ? block.maxLogStability()
        : Double.NaN;
  }
}
