package org.cycledb.store;

import org.jspecify.annotations.Nullable;

/**
 * The database could not be used, for a reason outside the command: it is in use, damaged, or the
 * disk is full.
 */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
