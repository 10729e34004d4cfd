package org.cycledb.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pairs each value with its error, for the formats that quote the two together. */
final class ErrorColumns {
  /** For each column, the place of its error; −1 if it has none. */
  private final int[] own;

  private final List<Column> columns;
  private final int shared;

  ErrorColumns(List<Column> columns) {
    this.columns = columns;
    own = columns.stream().mapToInt(column -> placeOf(column.name() + "_error")).toArray();
    shared = placeOf("error");
  }

  private int placeOf(String error) {
    return columns.indexOf(Column.of(error, Column.Kind.ERROR));
  }

  /** The columns that are printed. An error that is named for its value is printed with that. */
  List<Integer> shown() {
    return IntStream.range(0, own.length)
        .filter(i -> IntStream.of(own).noneMatch(error -> error == i))
        .boxed()
        .toList();
  }

  /** The row, with each value that has an error made {@link Rounded}. */
  List<@Nullable Object> round(List<? extends @Nullable Object> cells) {
    List<@Nullable Object> rounded = new ArrayList<>(cells);
    for (int i = 0; i < own.length; i++) {
      // The parts of a resonance share one error.
      int place =
          own[i] < 0 && columns.get(i).name().matches("(eigenvalue_)?(real|imag)")
              ? shared
              : own[i];
      if (place >= 0
          && cells.get(i) instanceof Double value
          && cells.get(place) instanceof Double error
          && Double.isFinite(value)
          && error > 0) {
        rounded.set(i, new Rounded(value, error, place != shared));
      }
    }
    return rounded;
  }
}
