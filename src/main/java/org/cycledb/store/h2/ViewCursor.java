package org.cycledb.store.h2;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2.index.Cursor;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Walks the wanted rows of some slices. It is its own current row, whose cells are read only as H2
 * asks for them.
 */
final class ViewCursor extends Row implements Cursor {
  private final View view;
  private final List<ViewColumn> columns;
  private final Conditions conditions;
  private final Iterator<Slice> remaining;
  private @Nullable SliceCells cells;
  private int[] places = {};
  private int next;
  private int place;
  private int part;
  private int parts;

  ViewCursor(View view, List<ViewColumn> columns, Conditions conditions, Iterator<Slice> slices) {
    this.view = view;
    this.columns = columns;
    this.conditions = conditions;
    remaining = slices;
  }

  @Override
  public boolean next() {
    for (part++; part >= parts; part = 0) {
      while (next == places.length) {
        if (!remaining.hasNext()) {
          return false;
        }
        Slice slice = remaining.next();
        cells = new SliceCells(slice);
        places = conditions.select(slice, cells);
        next = 0;
      }
      place = places[next++];
      parts = cells().parts(view, place);
    }
    return true;
  }

  private SliceCells cells() {
    return Objects.requireNonNull(cells);
  }

  /** The cycle of the current row. */
  Slice cycle() {
    return cells().single(place);
  }

  /** Its number in a packed column. */
  double number(ViewColumn column) {
    return cells().number(column, place);
  }

  @Override
  public Value getValue(int column) {
    return cells().get(columns.get(column), place, part);
  }

  @Override
  public Value[] getValueList() {
    return IntStream.range(0, columns.size()).mapToObj(this::getValue).toArray(Value[]::new);
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public Row get() {
    return this;
  }

  @Override
  public SearchRow getSearchRow() {
    return this;
  }

  @Override
  public int getMemory() {
    return 0;
  }

  @Override
  public boolean previous() {
    throw DbException.getUnsupportedException("reading backwards");
  }

  @Override
  public void setValue(int column, Value value) {
    throw DbException.getUnsupportedException("changing a view");
  }

  @Override
  public void copyFrom(SearchRow source) {
    throw DbException.getUnsupportedException("changing a view");
  }
}
