package org.cycledb.cycle;

import org.jspecify.annotations.Nullable;

/** Receives notes and progress. Calls may come from any thread. */
@FunctionalInterface
public interface Reporter {
  /** Drops everything. */
  Reporter SILENT = note -> {};

  /** Something that a reader of the results should know. */
  void note(String message);

  /** A note from a sentence with a {@code %s} for each value. */
  @SuppressWarnings("AnnotateFormatMethod")
  default void tell(String sentence, @Nullable Object... values) {
    note(String.format(sentence, values));
  }

  /** A note, with the operation that would answer it. */
  default void note(String message, Remedy remedy) {
    note(message);
  }

  /** How far a long task has come, from 0 to 1. Exactly 1 means that it has ended. */
  default void progress(String task, double fraction) {}
}
