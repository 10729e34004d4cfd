package org.cycledb.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cycledb.support.Internal;
import org.jspecify.annotations.Nullable;

/** A small result gathered in memory, whose rows need not all have the same columns. */
public final class Rows {
  private final List<Column> firstColumns;
  private final List<Row> rows = new ArrayList<>();

  /** Starts with these columns, which are printed even if there is no row. */
  public Rows(String... firstColumns) {
    this.firstColumns = Stream.of(firstColumns).map(Column::named).toList();
  }

  /** A result of one row. */
  public static Rows of(Row row) {
    Rows rows = new Rows();
    rows.next().append(row);
    return rows;
  }

  /** Adds an empty row, and returns it to be filled. */
  public Row next() {
    Row row = new Row();
    rows.add(row);
    return row;
  }

  /** Sends the whole result. */
  public void print(ResultSink sink) {
    print(sink, name -> false);
  }

  /**
   * Sends it for a person: with the datasets renamed, and without what is always 0 by construction.
   */
  @Internal
  public void printBriefly(ResultSink sink, UnaryOperator<String> shortName) {
    for (Row row : rows) {
      if (row.get("dataset") instanceof String name) {
        row.set("dataset", shortName.apply(name));
      }
    }
    print(
        sink,
        name ->
            rows.stream().anyMatch(row -> row.isTrivial(name))
                && rows.stream()
                    .allMatch(row -> row.isTrivial(name) || Printer.missing(row.get(name))));
  }

  private void print(ResultSink sink, Predicate<String> omitted) {
    Map<String, Column> columns = new LinkedHashMap<>();
    firstColumns.forEach(column -> columns.put(column.name(), column));
    for (boolean newer : new boolean[] {false, true}) {
      for (Row row : rows) {
        for (Column column : row.columns()) {
          if (row.isNewer(column) == newer) {
            columns.merge(
                column.name(), column, (old, same) -> old.kind() == Column.Kind.PLAIN ? same : old);
          }
        }
      }
    }
    columns.keySet().removeIf(omitted);
    sink.describe(List.copyOf(columns.values()));
    for (Row row : rows) {
      List<@Nullable Object> cells = new ArrayList<>();
      columns.keySet().forEach(name -> cells.add(row.get(name)));
      sink.row(cells);
    }
    sink.finish();
  }
}
