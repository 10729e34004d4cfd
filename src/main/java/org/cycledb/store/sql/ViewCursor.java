package org.cycledb.store.sql;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cycledb.store.ViewColumn;
import org.cycledb.store.ViewRows;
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
class ViewCursor extends Row implements Cursor {
  private static final ViewColumn[] COLUMNS = ViewColumn.values();

  /** A slice, and which of its rows are wanted. */
  record Wanted(ViewRows.Slice slice, RowRanges ranges) {}

  private final int width;
  private final Iterator<Wanted> remaining;
  private int[] places = {};
  private int next;
  ViewRows.@Nullable Cells cells;
  int place;

  /** In order of id, for a view with this many columns. */
  ViewCursor(int width, List<Wanted> slices) {
    this.width = width;
    remaining = slices.iterator();
  }

  @Override
  public boolean next() {
    while (next == places.length) {
      if (!remaining.hasNext()) {
        return false;
      }
      Wanted wanted = remaining.next();
      cells = wanted.slice.open();
      places = wanted.ranges.select(cells);
      next = 0;
    }
    place = places[next++];
    return true;
  }

  @Override
  public final Value getValue(int column) {
    return Objects.requireNonNull(cells).get(COLUMNS[column], place);
  }

  @Override
  public final Value[] getValueList() {
    return IntStream.range(0, width).mapToObj(this::getValue).toArray(Value[]::new);
  }

  @Override
  public final int getColumnCount() {
    return width;
  }

  @Override
  public final Row get() {
    return this;
  }

  @Override
  public final SearchRow getSearchRow() {
    return this;
  }

  @Override
  public final int getMemory() {
    return 0;
  }

  @Override
  public final boolean previous() {
    throw DbException.getUnsupportedException("reading backwards");
  }

  @Override
  public final void setValue(int column, Value value) {
    throw DbException.getUnsupportedException("changing a view");
  }

  @Override
  public final void copyFrom(SearchRow source) {
    throw DbException.getUnsupportedException("changing a view");
  }
}
