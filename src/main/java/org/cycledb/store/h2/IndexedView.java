package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.h2.command.query.AllColumnsForPlan;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.index.Index;
import org.h2.index.IndexType;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.result.SortOrder;
import org.h2.table.Column;
import org.h2.table.IndexColumn;
import org.h2.table.PlanItem;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.TableType;
import org.h2.table.VirtualTable;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a view of cycles during one query. It finds rows by their dataset, their id, their
 * word and the ranges of the blocks, none of which has a stored index. The plain view is still
 * there, as {@code public.cycles} for one.
 */
final class IndexedView extends VirtualTable {
  private final View view;
  private final List<ViewColumn> meanings = new ArrayList<>();
  private final Supplier<ViewDatasets> datasets;

  /** The mention of it that H2 is planning for, if any. */
  private @Nullable TableFilter planned;

  /** In the place of a stored view. */
  IndexedView(View view, Table stored, Supplier<ViewDatasets> datasets) {
    super(stored.getSchema(), 0, stored.getName());
    this.view = view;
    this.datasets = datasets;
    Column[] copies = stored.getColumns().clone();
    for (int i = 0; i < copies.length; i++) {
      copies[i] = new Column(copies[i].getName(), copies[i].getType());
      meanings.add(ViewColumn.valueOf(copies[i].getName()));
    }
    setColumns(copies);
    setTemporary(true);
  }

  /** Of any other type, H2 would drop a list after IN that stands beside another condition. */
  @Override
  public TableType getTableType() {
    return TableType.TABLE;
  }

  @Override
  public Index getScanIndex(SessionLocal session) {
    return new Access(planned);
  }

  @Override
  public Index getScanIndex(
      SessionLocal session,
      int[] masks,
      TableFilter[] filters,
      int filter,
      SortOrder order,
      AllColumnsForPlan columns) {
    return new Access(filters[filter]);
  }

  @Override
  public PlanItem getBestPlanItem(
      SessionLocal session,
      int[] masks,
      TableFilter[] filters,
      int filter,
      SortOrder order,
      AllColumnsForPlan columns,
      boolean select) {
    // Only H2 can fill in a plan, which it does with the index that it is given for a scan.
    planned = filters[filter];
    try {
      return super.getBestPlanItem(session, masks, filters, filter, order, columns, select);
    } finally {
      planned = null;
    }
  }

  @Override
  public long getMaxDataModificationId() {
    return 0;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public boolean canGetRowCount(SessionLocal session) {
    return !view.hasParts();
  }

  @Override
  public long getRowCount(SessionLocal session) {
    return datasets.get().all.stream().mapToLong(ViewRows::count).sum();
  }

  @Override
  public long getRowCountApproximation(SessionLocal session) {
    long count = 0;
    for (ViewRows rows : datasets.get().all) {
      count += rows.dataset().cycles();
    }
    return count;
  }

  @Override
  public void removeChildrenAndResources(SessionLocal session) {
    // Nothing of it is in the database.
  }

  /** How one mention of the view in a query reads it. It promises H2 no order. */
  private final class Access extends Index {
    private final @Nullable TableFilter source;

    Access(@Nullable TableFilter source) {
      super(
          IndexedView.this,
          0,
          "BY_BLOCKS",
          IndexColumn.wrap(IndexedView.this.getColumns()),
          0,
          IndexType.createScan(false));
      this.source = source;
    }

    /** H2 keeps only the conditions on an index's first column whole. */
    @Override
    public int getColumnIndex(Column column) {
      return 0;
    }

    /** So H2 asks once, and leaves the conditions to {@link Conditions}. */
    @Override
    public boolean isFindUsingFullTableScan() {
      return true;
    }

    @Override
    public double getCost(
        SessionLocal session,
        int[] masks,
        TableFilter[] filters,
        int filter,
        SortOrder order,
        AllColumnsForPlan columns,
        boolean select) {
      Set<ViewColumn> fixed = source == null ? Set.of() : Conditions.fixedColumns(source, meanings);
      int all = datasets.get().all.size();
      double rows = getRowCountApproximation(session) + 1.0;
      if (fixed.contains(ViewColumn.ID)) {
        return 10;
      }
      rows = fixed.contains(ViewColumn.SYMBOLS) ? Math.min(rows / 2, all) : rows;
      boolean oneDataset = fixed.contains(ViewColumn.DATASET) || fixed.contains(ViewColumn.ALPHA);
      return 10 + 10 * rows / (oneDataset ? all + 0.5 : 1);
    }

    @Override
    public Cursor find(SessionLocal session, SearchRow first, SearchRow last, boolean reverse) {
      Conditions wanted =
          source == null ? new Conditions() : new Conditions(session, source, meanings);
      Function<Iterator<Slice>, ViewCursor> walk =
          slices -> new ViewCursor(view, meanings, wanted, slices);
      List<Slice> slices = wanted.slices(datasets.get());
      TopRows top = source == null ? null : TopRows.of(session, source, meanings);
      return walk.apply((top == null ? slices : top.pick(session, slices, walk)).iterator());
    }

    @Override
    public long getRowCount(SessionLocal session) {
      return IndexedView.this.getRowCount(session);
    }

    @Override
    public long getRowCountApproximation(SessionLocal session) {
      return IndexedView.this.getRowCountApproximation(session);
    }

    @Override
    public boolean needRebuild() {
      return false;
    }

    @Override
    public void close(SessionLocal session) {}

    @Override
    public void add(SessionLocal session, Row row) {
      truncate(session);
    }

    @Override
    public void remove(SessionLocal session, Row row) {
      truncate(session);
    }

    @Override
    public void remove(SessionLocal session) {
      truncate(session);
    }

    @Override
    public void truncate(SessionLocal session) {
      throw DbException.getUnsupportedException("changing a view");
    }
  }
}
