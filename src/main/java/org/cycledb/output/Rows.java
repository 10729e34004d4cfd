package org.cycledb.output;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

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
    List<Column> columns = new ArrayList<>(firstColumns);
    rows.stream().map(Row::columns).distinct().forEach(own -> interleave(own, columns));
    columns.removeIf(column -> omitted.test(column.name()));
    sink.describe(List.copyOf(columns));
    rows.forEach(row -> sink.row(row.cells(columns)));
    sink.finish();
  }

  /** Adds a row's columns, each new one just before the next that the others share with it. */
  private static void interleave(List<Column> own, List<Column> all) {
    int next = all.size();
    for (int i = own.size() - 1; i >= 0; i--) {
      Column column = own.get(i);
      int place = all.stream().map(Column::name).toList().indexOf(column.name());
      if (place < 0) {
        all.add(next, column);
      } else {
        next = place;
        all.set(place, column.kind() == Column.Kind.PLAIN ? all.get(place) : column);
      }
    }
  }
}
