package org.cycledb.store.sql;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.cycledb.store.ViewColumn;
import org.cycledb.store.ViewRows;
import org.jspecify.annotations.Nullable;

/**
 * Gives rows in the order of one column, by merging the slices. A slice is sorted only once its
 * first row may be the next.
 */
final class SortedCursor extends ViewCursor {
  private final ViewColumn column;
  private final boolean descending;
  private final PriorityQueue<Head> heads = new PriorityQueue<>();

  /**
   * The next row of a slice or, before the slice is sorted, a key that none of its rows precedes.
   */
  private static final class Head implements Comparable<Head> {
    final Wanted wanted;
    long key;
    ViewRows.@Nullable Cells cells;
    int[] places = {};
    int next;

    Head(Wanted wanted, long key) {
      this.wanted = wanted;
      this.key = key;
    }

    @Override
    public int compareTo(Head other) {
      return key != other.key
          ? Long.compare(key, other.key)
          : Long.compare(wanted.slice().firstId, other.wanted.slice().firstId);
    }
  }

  SortedCursor(int width, List<Wanted> slices, ViewColumn column, boolean descending) {
    super(width, List.of());
    this.column = column;
    this.descending = descending;
    for (Wanted wanted : slices) {
      heads.add(new Head(wanted, firstKey(wanted)));
    }
  }

  private long key(ViewRows.Cells of, int at) {
    return descending ? ~of.key(column, at) : of.key(column, at);
  }

  private long firstKey(Wanted wanted) {
    double known = descending ? wanted.slice().most(column) : wanted.slice().least(column);
    if (!Double.isNaN(known)) {
      return descending ? ~ViewRows.key(known) : ViewRows.key(known);
    }
    ViewRows.Cells all = wanted.slice().open();
    long least = Long.MAX_VALUE;
    for (int at : wanted.ranges().select(all)) {
      least = Math.min(least, key(all, at));
    }
    return least;
  }

  @Override
  public boolean next() {
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      if (head.cells == null) {
        requeue(head, sort(head));
      } else {
        cells = head.cells;
        place = head.places[head.next++];
        requeue(head, cells);
        return true;
      }
    }
    return false;
  }

  private ViewRows.Cells sort(Head head) {
    ViewRows.Cells all = head.wanted.slice().open();
    head.places =
        IntStream.of(head.wanted.ranges().select(all))
            .boxed()
            .sorted(Comparator.comparingLong(at -> key(all, at)))
            .mapToInt(Integer::intValue)
            .toArray();
    // Every slice may be open at once, so none may hold its rows.
    all.expectFew();
    head.cells = all;
    return all;
  }

  private void requeue(Head head, ViewRows.Cells all) {
    if (head.next < head.places.length) {
      head.key = key(all, head.places[head.next]);
      heads.add(head);
    }
  }
}
