package org.cycledb.store.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.Words;
import org.cycledb.store.ViewColumn;
import org.cycledb.store.ViewRows;
import org.h2.command.query.AllColumnsForPlan;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.index.Index;
import org.h2.index.IndexCondition;
import org.h2.index.IndexType;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.result.SortOrder;
import org.h2.table.Column;
import org.h2.table.IndexColumn;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.VirtualTable;
import org.h2.value.TypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a view of cycles during one query. It shows H2 what the blocks know as indexes,
 * which are not stored: by ranges, by word, by id and in the order of a column. The plain view is
 * still there, as {@code public.cycles}.
 */
final class IndexedView extends VirtualTable {
  private static final List<ViewColumn> COLUMNS = List.of(ViewColumn.values());

  /** Up to this many words are looked for among the rows of their length, which needs no index. */
  private static final int WORDS_BEFORE_INDEX = 12;

  private final List<ViewRows> datasets;
  private final Map<ViewRows, WordLookup> words = new HashMap<>();
  private final Map<ViewRows, Integer> wordsSought = new HashMap<>();
  private final List<Index> indexes = new ArrayList<>();
  private final boolean alone;

  /** How such a query reads it, which H2 tells as it plans. */
  private @Nullable TableFilter source;

  /**
   * In the place of this view.
   *
   * @param limited whether the query may want only its first rows. To sort them all, H2 does
   *     better.
   * @param alone whether the query is one scan of one table, with no DISTINCT, OFFSET or window
   */
  IndexedView(Table view, List<ViewRows> datasets, boolean limited, boolean alone) {
    super(view.getSchema(), 0, view.getName());
    this.datasets = datasets;
    this.alone = alone;
    Column[] copies = view.getColumns().clone();
    for (int i = 0; i < copies.length; i++) {
      copies[i] = new Column(copies[i].getName(), copies[i].getType());
    }
    setColumns(copies);
    setTemporary(true);
    // H2 tells the first index nothing of the conditions as it plans, and hands a list after IN
    // only to an index's first column.
    indexes.add(new Access(ViewColumn.DATASET, false));
    for (ViewColumn column : COLUMNS.subList(0, copies.length)) {
      boolean sorts = limited && column.packed();
      if (sorts
          || column == ViewColumn.DATASET
          || column == ViewColumn.SYMBOLS
          || column == ViewColumn.ID) {
        indexes.add(new Access(column, sorts));
      }
    }
  }

  @Override
  public Index getScanIndex(SessionLocal session) {
    return indexes.get(0);
  }

  @Override
  public List<Index> getIndexes() {
    return indexes;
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
    return true;
  }

  @Override
  public long getRowCount(SessionLocal session) {
    return datasets.stream().mapToLong(ViewRows::count).sum();
  }

  @Override
  public long getRowCountApproximation(SessionLocal session) {
    long count = 0;
    for (ViewRows rows : datasets) {
      count += rows.dataset().cycles();
    }
    return count;
  }

  @Override
  public void removeChildrenAndResources(SessionLocal session) {
    // Nothing of it is in the database.
  }

  private List<ViewCursor.Wanted> candidates(RowRanges ranges) {
    List<ViewCursor.Wanted> wanted = new ArrayList<>();
    String word = ranges.text(ViewColumn.SYMBOLS);
    for (ViewRows rows : datasets) {
      if (!ranges.admits(rows)) {
        continue;
      }
      RowRanges own =
          word != null && rows.periodsCountLetters()
              ? ranges.withPeriod(Words.length(word))
              : ranges;
      for (ViewRows.Slice slice : slices(rows, ranges.id(), word)) {
        if (own.admits(slice)) {
          wanted.add(new ViewCursor.Wanted(slice, own));
        }
      }
    }
    return wanted;
  }

  private List<ViewRows.Slice> slices(ViewRows rows, long id, @Nullable String word) {
    if (id >= 0) {
      return id >= rows.firstId() && id <= rows.lastId() ? List.of(rows.slice(id)) : List.of();
    }
    if (word != null
        && !words.containsKey(rows)
        && WordLookup.suits(rows)
        && wordsSought.merge(rows, 1, Integer::sum)
            > (rows.periodsCountLetters() ? WORDS_BEFORE_INDEX : 1)) {
      words.put(rows, new WordLookup(rows));
    }
    WordLookup lookup = words.get(rows);
    return word == null || lookup == null ? rows.slices() : lookup.find(word);
  }

  /** One that does not sort calls itself a scan, which H2 will give up for one that does. */
  private final class Access extends Index {
    private final ViewColumn leading;
    private final boolean sorts;

    Access(ViewColumn leading, boolean sorts) {
      super(
          IndexedView.this,
          0,
          (sorts ? "IN_ORDER_OF_" : "BY_") + leading,
          IndexColumn.wrap(
              new Column[] {
                getColumn(COLUMNS.indexOf(leading)),
                new Column("REST", TypeInfo.TYPE_NULL, IndexedView.this, COLUMNS.indexOf(leading))
              }),
          0,
          sorts ? IndexType.createNonUnique(false) : IndexType.createScan(false));
      this.leading = leading;
      this.sorts = sorts;
    }

    /**
     * Its second column stands for all the others, so that H2 passes on their ranges too, but takes
     * none for sorted.
     */
    @Override
    public int getColumnIndex(Column column) {
      return column.getColumnId() == COLUMNS.indexOf(leading) ? 0 : 1;
    }

    /** H2 sorts by no index that lacks this. */
    @Override
    public @Nullable String getCreateSQL() {
      return sorts ? "" : null;
    }

    @Override
    public double getCost(
        SessionLocal session,
        int @Nullable [] masks,
        TableFilter[] filters,
        int filter,
        SortOrder order,
        AllColumnsForPlan columns,
        boolean select) {
      source = alone ? filters[filter] : null;
      double rows = getRowCountApproximation(session) + 1.0;
      if (sorts) {
        return 100 + 20 * rows;
      }
      if (leading != ViewColumn.DATASET && fixes(masks, leading)) {
        rows = leading == ViewColumn.ID ? 1 : Math.min(rows / 2, datasets.size());
      }
      boolean oneDataset = fixes(masks, ViewColumn.DATASET) || fixes(masks, ViewColumn.ALPHA);
      return 10 + 10 * rows / (oneDataset ? datasets.size() + 0.5 : 1);
    }

    private static boolean fixes(int @Nullable [] masks, ViewColumn column) {
      return masks != null && (masks[COLUMNS.indexOf(column)] & IndexCondition.EQUALITY) != 0;
    }

    @Override
    public Cursor find(
        SessionLocal session,
        @Nullable SearchRow first,
        @Nullable SearchRow last,
        boolean reverse) {
      List<ViewCursor.Wanted> wanted =
          candidates(
              reverse ? new RowRanges(last, first, leading) : new RowRanges(first, last, leading));
      int width = IndexedView.this.getColumns().length;
      if (sorts) {
        return new SortedCursor(width, wanted, leading, reverse);
      }
      ViewCursor all = new ViewCursor(width, wanted);
      TopRows top = TopRows.of(session, source);
      RowRanges any = new RowRanges(null, null, leading);
      return top == null
          ? all
          : new ViewCursor(
              width,
              top.pick(session, all).stream().map(row -> new ViewCursor.Wanted(row, any)).toList());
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
