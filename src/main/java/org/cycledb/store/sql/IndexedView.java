package org.cycledb.store.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cycledb.cycle.Dataset;
import org.h2.command.query.AllColumnsForPlan;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.index.Index;
import org.h2.index.IndexCondition;
import org.h2.index.VirtualTableIndex;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.result.SortOrder;
import org.h2.table.Column;
import org.h2.table.IndexColumn;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.TableView;
import org.h2.table.VirtualTable;
import org.h2.value.Value;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a view of cycles during one query, and finds rows by their symbols. H2 has no hash
 * join, and a stored index would slow a harvest tenfold.
 */
final class IndexedView extends VirtualTable {
  private static final int DATASET = 0;
  private static final int ALPHA = 1;
  private static final int SYMBOLS = 2;

  private final List<Dataset> datasets;
  private final WordLookup lookup;
  private final Index index;

  private IndexedView(Table view, List<Dataset> datasets, Connection connection) {
    super(view.getSchema(), 0, view.getName());
    this.datasets = datasets;
    setColumns(
        Stream.of(view.getColumns())
            .map(column -> new Column(column.getName(), column.getType()))
            .toArray(Column[]::new));
    setTemporary(true);
    lookup = new WordLookup(connection, ((TableView) view).getQuerySQL());
    index = new ByWord();
  }

  /** Makes the views' plain names mean their stand-ins, until the connection closes. */
  static void install(Connection connection, List<Dataset> datasets) throws SQLException {
    SessionLocal session = (SessionLocal) ((JdbcConnection) connection).getSession();
    for (String name : List.of("CYCLES", "CYCLE_DETAILS")) {
      session.addLocalTempTable(
          new IndexedView(
              session.getDatabase().getMainSchema().getTableOrView(session, name),
              datasets,
              connection));
    }
    // H2 looks in the current schema, then among the session's tables, and then along the path.
    session.setCurrentSchemaName("INFORMATION_SCHEMA");
    session.setSchemaSearchPath(new String[] {"PUBLIC"});
  }

  @Override
  public Index getScanIndex(SessionLocal session) {
    return index;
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
    return false;
  }

  @Override
  public long getRowCount(SessionLocal session) {
    return datasets.stream().mapToLong(Dataset::cycles).sum();
  }

  @Override
  public long getRowCountApproximation(SessionLocal session) {
    return getRowCount(session);
  }

  @Override
  public void removeChildrenAndResources(SessionLocal session) {
    // Nothing of it is in the database.
  }

  /** It may give too many rows, since H2 tests each against the conditions again. */
  private final class ByWord extends VirtualTableIndex {
    ByWord() {
      super(
          IndexedView.this,
          "BY_WORD",
          IndexColumn.wrap(Arrays.copyOf(IndexedView.this.getColumns(), SYMBOLS + 1)));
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
      IntPredicate fixed =
          column -> masks != null && (masks[column] & IndexCondition.EQUALITY) != 0;
      double rows =
          fixed.test(SYMBOLS)
              ? 10.0 * datasets.size()
              : 10.0 * IndexedView.this.getRowCount(session);
      return 10
          + (fixed.test(DATASET) || fixed.test(ALPHA) ? rows / Math.max(1, datasets.size()) : rows);
    }

    @Override
    public Cursor find(
        SessionLocal session,
        @Nullable SearchRow first,
        @Nullable SearchRow last,
        boolean reverse) {
      IntFunction<@Nullable Value> wanted = column -> only(first, last, column);
      Value name = wanted.apply(DATASET);
      Value alpha = wanted.apply(ALPHA);
      Value word = wanted.apply(SYMBOLS);
      List<Dataset> chosen = new ArrayList<>();
      for (Dataset dataset : datasets) {
        Double own = dataset.identity().alpha();
        if ((!(name instanceof ValueVarchar) || name.getString().equals(dataset.datasetName()))
            && (alpha == null
                || (own != null && session.compare(ValueDouble.get(own), alpha) == 0))) {
          chosen.add(dataset);
        }
      }
      return new Walk(chosen.iterator(), word instanceof ValueVarchar ? word.getString() : null);
    }

    private static @Nullable Value only(
        @Nullable SearchRow first, @Nullable SearchRow last, int column) {
      Value value = first == null || last == null ? null : first.getValue(column);
      return value instanceof ValueNull
              || last == null
              || !Objects.equals(value, last.getValue(column))
          ? null
          : value;
    }
  }

  /** The rows of one dataset after another. */
  private final class Walk implements Cursor {
    private final Iterator<Dataset> remaining;
    private final @Nullable String word;
    private Iterator<Value[]> rows = Collections.emptyIterator();
    private @Nullable Row current;

    Walk(Iterator<Dataset> remaining, @Nullable String word) {
      this.remaining = remaining;
      this.word = word;
    }

    @Override
    public boolean next() {
      try {
        while (!rows.hasNext() && remaining.hasNext()) {
          rows =
              word == null ? lookup.all(remaining.next()) : lookup.withWord(remaining.next(), word);
        }
      } catch (SQLException e) {
        throw DbException.convert(e);
      }
      current = rows.hasNext() ? Row.get(rows.next(), 1) : null;
      return current != null;
    }

    @Override
    public @Nullable Row get() {
      return current;
    }

    @Override
    public @Nullable SearchRow getSearchRow() {
      return current;
    }

    @Override
    public boolean previous() {
      throw DbException.getUnsupportedException("reading backwards");
    }
  }
}
