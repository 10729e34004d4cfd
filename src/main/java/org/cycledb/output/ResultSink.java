package org.cycledb.output;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Receives a result's columns and then its rows. A cell is a String, a Number, a Boolean or null.
 */
@FunctionalInterface
public interface ResultSink {
  /** Called once, before any row. */
  default void describe(List<Column> columns) {}

  /** Called for each row. */
  void row(List<? extends @Nullable Object> cells);

  /** Called once, after the last row. */
  default void finish() {}
}
