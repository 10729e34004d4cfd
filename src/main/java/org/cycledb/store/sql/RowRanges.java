package org.cycledb.store.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cycledb.store.ViewColumn;
import org.cycledb.store.ViewRows;
import org.h2.result.SearchRow;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/**
 * What H2 knows of the rows that it wants: a least and a greatest value for some columns. It tests
 * each row against its conditions again, so these may let too many through, but never too few.
 */
final class RowRanges {
  /** A slice of which less than this share is wanted has its rows read one by one. */
  private static final int FEW = 16;

  private final @Nullable SearchRow first;
  private final @Nullable SearchRow last;

  private final ViewColumn leading;

  /**
   * H2 goes through a list after IN by asking for each value of the index's leading column, with
   * one row as both bounds. Here a row too many would be counted twice.
   */
  private final @Nullable Value listed;

  private record Range(ViewColumn column, double low, double high) {}

  private final List<Range> ranges = new ArrayList<>();

  @SuppressWarnings("ReferenceEquality")
  RowRanges(@Nullable SearchRow first, @Nullable SearchRow last, ViewColumn leading) {
    this.leading = leading;
    listed = first == last ? value(first, leading) : null;
    this.first = first;
    this.last = last;
    for (ViewColumn column : ViewColumn.values()) {
      if (column.packed() && (isNumber(value(first, column)) || isNumber(value(last, column)))) {
        ranges.add(new Range(column, low(column), high(column)));
      }
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private static @Nullable Value value(@Nullable SearchRow row, ViewColumn column) {
    return row == null || column.ordinal() >= row.getColumnCount()
        ? null
        : row.getValue(column.ordinal());
  }

  /**
   * H2 compares text with a number as a number, but orders two texts as text, so no other bound can
   * be trusted.
   */
  private static boolean isNumber(@Nullable Value value) {
    return value != null
        && DataType.isNumericType(value.getValueType())
        && !Double.isNaN(value.getDouble());
  }

  /** A little wide, since a decimal bound may round either way. */
  private double low(ViewColumn column) {
    Value bound = value(first, column);
    return bound != null && isNumber(bound)
        ? bound.getDouble() - margin(bound)
        : Double.NEGATIVE_INFINITY;
  }

  /** NaN, which H2 puts above all numbers, if there is none. */
  private double high(ViewColumn column) {
    Value bound = value(last, column);
    return bound != null && isNumber(bound) ? bound.getDouble() + margin(bound) : Double.NaN;
  }

  private static double margin(Value bound) {
    double number = bound.getDouble();
    return !Double.isFinite(number)
        ? 0
        : bound.getValueType() == Value.REAL ? Math.ulp((float) number) : Math.ulp(number);
  }

  /** The one text that a column must have; null if there is none. */
  @Nullable String text(ViewColumn column) {
    return value(first, column) instanceof ValueVarchar text && text.equals(value(last, column))
        ? text.getString()
        : null;
  }

  /** The one id that is wanted; −1 if there is none. */
  long id() {
    return value(first, ViewColumn.ID) instanceof ValueBigint id
            && id.equals(value(last, ViewColumn.ID))
        ? id.getLong()
        : -1;
  }

  /** The same, for the rows of one period. */
  RowRanges withPeriod(int period) {
    RowRanges narrower = new RowRanges(first, last, leading);
    narrower.ranges.add(new Range(ViewColumn.PERIOD, period, period));
    return narrower;
  }

  boolean admits(ViewRows rows) {
    String name = text(ViewColumn.DATASET);
    Double alpha = rows.dataset().identity().alpha();
    boolean inRange =
        alpha == null
            ? !isNumber(value(first, ViewColumn.ALPHA)) && !isNumber(value(last, ViewColumn.ALPHA))
            : overlaps(ViewColumn.ALPHA, alpha, alpha);
    return inRange
        && !(listed instanceof ValueNull)
        && (name == null || name.equals(rows.dataset().datasetName()))
        && overlaps(ViewColumn.ID, (double) rows.firstId(), (double) rows.lastId());
  }

  private boolean overlaps(ViewColumn column, double least, double most) {
    return !(most < low(column) || least > high(column));
  }

  boolean admits(ViewRows.Slice slice) {
    for (Range range : ranges) {
      if (slice.most(range.column) < range.low || slice.least(range.column) > range.high) {
        return false;
      }
    }
    return overlaps(ViewColumn.ID, (double) slice.firstId, (double) slice.lastId);
  }

  /** The places of the rows that lie within the ranges. */
  int[] select(ViewRows.Cells cells) {
    int[] places = new int[cells.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = i;
    }
    int count = places.length;
    for (Range range : ranges) {
      count = keep(range, cells, places, count);
    }
    if (count * FEW < places.length) {
      cells.expectFew();
    }
    if (listed != null && leading != ViewColumn.DATASET) {
      return Arrays.stream(places, 0, count)
          .filter(at -> listed.equals(cells.get(leading, at)))
          .toArray();
    }
    return count == places.length ? places : Arrays.copyOf(places, count);
  }

  private static int keep(Range range, ViewRows.Cells cells, int[] places, int count) {
    long low = ViewRows.key(range.low);
    long high = ViewRows.key(range.high);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      long key = cells.key(range.column, places[i]);
      places[kept] = places[i];
      kept += key >= low && key <= high ? 1 : 0;
    }
    return kept;
  }
}
