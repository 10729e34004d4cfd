package org.cycledb.store.sql;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.cycledb.store.ViewRows;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionVisitor;
import org.h2.result.SortOrder;
import org.h2.table.TableFilter;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.jspecify.annotations.Nullable;

/**
 * Picks the rows that can be among the first few of a query's order. H2 would sort them all, on the
 * disk, and then drop the rest.
 *
 * @param source the view, as the query reads it
 */
record TopRows(Select query, TableFilter source, int count) {
  private static final int MOST = 100_000;

  /** The keys that a row is sorted by, at their places among the query's expressions. */
  private record Ranked(Value[] keys, ViewRows.Slice row) {}

  /** Null unless the query reads this view alone, and keeps a few of its rows in some order. */
  static @Nullable TopRows of(SessionLocal session, @Nullable TableFilter source) {
    Select query = source == null ? null : source.getSelect();
    if (source == null
        || query == null
        || query.getSortOrder() == null
        || query.getFetch() == null
        || query.isGroupQuery()
        || query.isWithTies()
        || query.isFetchPercent()) {
      return null;
    }
    // The condition will be tested twice.
    boolean repeatable =
        query.getCondition() == null
            || query.getCondition().isEverything(ExpressionVisitor.DETERMINISTIC_VISITOR);
    Value fetch = query.getFetch().getValue(session);
    long count = fetch instanceof ValueNull ? 0 : fetch.getLong();
    return repeatable && count > 0 && count <= MOST
        ? new TopRows(query, source, (int) count)
        : null;
  }

  /** Of a cursor's rows, those that come first. */
  List<ViewRows.Slice> pick(SessionLocal session, ViewCursor rows) {
    SortOrder order = query.getSortOrder();
    Expression condition = query.getCondition();
    PriorityQueue<Ranked> best =
        new PriorityQueue<>((one, other) -> order.compare(other.keys, one.keys));
    source.set(rows);
    for (long seen = 1; rows.next(); seen++) {
      if (seen % 4096 == 0) {
        session.checkCanceled();
      }
      if (condition != null && !condition.getBooleanValue(session)) {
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
        best.add(new Ranked(keys, Objects.requireNonNull(rows.cells).single(rows.place)));
      }
    }
    return best.stream()
        .map(Ranked::row)
        .sorted(Comparator.comparingLong(row -> row.firstId))
        .toList();
  }
}
