package org.cycledb.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Receives a result one row at a time. A cell is a String, a Number, a Boolean or null. */
@FunctionalInterface
public interface RowSink {
  /** Called once, before any row, with the names of the columns. */
  default void start(List<String> columns) {}

  /** Called for each row. */
  void row(List<? extends @Nullable Object> cells);

  /** Called once, after the last row. */
  default void finish() {}
}
