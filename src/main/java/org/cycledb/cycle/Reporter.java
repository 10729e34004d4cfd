package org.cycledb.cycle;

import org.cycledb.support.Internal;

/** Receives notes and progress. Calls may come from any thread. */
@FunctionalInterface
public interface Reporter {
  /** Drops everything. */
  Reporter SILENT = note -> {};

  /** Something that a reader of the results should know. */
  void note(String message);

  /** A note, with the operation that would answer it. */
  @Internal
  default void note(String message, Remedy remedy) {
    note(message);
  }

  /** How far a long task has come, from 0 to 1. Exactly 1 means that it has ended. */
  default void progress(String task, double fraction) {}
}
