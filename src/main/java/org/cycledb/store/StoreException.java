package org.cycledb.store;

import org.cycledb.cycle.Remedy;
import org.jspecify.annotations.Nullable;

/**
 * The database could not be used, for a reason outside the command: it is in use, damaged, or the
 * disk is full.
 */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Remedy remedy;

  /** With the fault beneath it and the operation that mends it, where those are known. */
  public StoreException(String message, @Nullable Throwable cause, @Nullable Remedy remedy) {
    super(message, cause);
    this.remedy = remedy;
  }

  /** The operation that mends the fault, or shows more of it; null if there is none. */
  public @Nullable Remedy remedy() {
    return remedy;
  }
}
