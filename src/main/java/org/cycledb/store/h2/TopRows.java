package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.ExpressionVisitor;
import org.h2.result.SortOrder;
import org.h2.table.TableFilter;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Picks the cycles that can be among the first few rows of a query's order. H2 would sort them all,
 * on the disk, and then drop the rest. It still does the sorting and the cutting, of those that are
 * picked.
 */
final class TopRows {
  private static final int MOST = 100_000;

  private final Select query;
  private final TableFilter source;
  private final SortOrder order;
  private final int count;

  /** The first column of the order, if the blocks have it packed. */
  private final @Nullable ViewColumn leading;

  private final boolean descending;

  /** The worst comes first. */
  private final PriorityQueue<Ranked> best;

  /**
   * A row, with the keys that it is sorted by at their places among the query's expressions.
   *
   * @param rank grows along the order of the leading column; NaN if that has no number
   */
  private record Ranked(Value[] keys, double rank, Slice cycle) {}

  private TopRows(TableFilter source, List<ViewColumn> columns, int count) {
    this.source = source;
    this.count = count;
    query = source.getSelect();
    order = query.getSortOrder();
    best = new PriorityQueue<>((one, other) -> order.compare(other.keys, one.keys));
    Expression first =
        query.getExpressions().get(order.getQueryColumnIndexes()[0]).getNonAliasExpression();
    ViewColumn column =
        first instanceof ExpressionColumn named && source.equals(named.getTableFilter())
            ? columns.get(named.getColumn().getColumnId())
            : null;
    leading = column != null && column.packed() ? column : null;
    descending = (order.getSortTypes()[0] & SortOrder.DESCENDING) != 0;
  }

  /**
   * Null unless the parsed query has the one shape for which this is known to be safe. It reads
   * this view alone, and makes one row of each that passes its WHERE. It keeps a fixed number of
   * those. And each of its expressions gives the same when it is evaluated again.
   */
  static @Nullable TopRows of(SessionLocal session, TableFilter source, List<ViewColumn> columns) {
    Select query = source.getSelect();
    if (query == null || query.getSortOrder() == null || query.getFetch() == null) {
      return null;
    }
    boolean alone =
        source.equals(query.getTopTableFilter())
            && source.getJoin() == null
            && source.getNestedJoin() == null
            && source.getJoinCondition() == null;
    boolean rowByRow = !query.isGroupQuery() && !query.isWindowQuery() && !query.isAnyDistinct();
    boolean fixedNumber = !query.isWithTies() && !query.isFetchPercent();
    if (!alone
        || !rowByRow
        || !fixedNumber
        || !query.isEverything(ExpressionVisitor.DETERMINISTIC_VISITOR)) {
      return null;
    }
    double count = number(query.getFetch(), session) + number(query.getOffset(), session);
    return count > 0 && count <= MOST ? new TopRows(source, columns, (int) count) : null;
  }

  private static double number(@Nullable Expression rows, SessionLocal session) {
    return rows == null
        ? 0
        : rows.isEverything(ExpressionVisitor.DETERMINISTIC_VISITOR)
            ? (double) rows.getValue(session).getLong()
            : Double.NaN;
  }

  /** The cycles of those rows of some slices that come first. */
  List<Slice> pick(
      SessionLocal session, List<Slice> slices, Function<Iterator<Slice>, ViewCursor> walk) {
    // The most promising first, so that the rest can be passed over unread.
    List<Slice> sorted = new ArrayList<>(slices);
    sorted.sort(Comparator.comparingDouble(this::bestRank));
    for (Slice slice : sorted) {
      session.checkCanceled();
      if (!isOutranked(bestRank(slice))) {
        offer(session, walk.apply(List.of(slice).iterator()));
      }
    }
    return best.stream()
        .map(Ranked::cycle)
        .distinct()
        .sorted(Comparator.comparingLong(Slice::firstId))
        .toList();
  }

  private double bestRank(Slice slice) {
    return leading == null ? Double.NaN : descending ? -slice.most(leading) : slice.least(leading);
  }

  private boolean isOutranked(double rank) {
    return best.size() == count && rank > best.element().rank;
  }

  private void offer(SessionLocal session, ViewCursor rows) {
    Expression condition = query.getCondition();
    source.set(rows);
    while (rows.next()) {
      double rank =
          leading == null ? Double.NaN : descending ? -rows.number(leading) : rows.number(leading);
      if (isOutranked(rank) || (condition != null && !condition.getBooleanValue(session))) {
        continue;
      }
      Value[] keys = new Value[query.getExpressions().size()];
      for (int place : order.getQueryColumnIndexes()) {
        keys[place] = query.getExpressions().get(place).getValue(session);
      }
      if (best.size() == count && order.compare(keys, best.element().keys) < 0) {
        best.remove();
      }
      if (best.size() < count) {
        best.add(new Ranked(keys, rank, rows.cycle()));
      }
    }
  }
}
