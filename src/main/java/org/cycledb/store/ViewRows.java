package org.cycledb.store;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.PackedWords;
import org.cycledb.collection.Packing;
import org.cycledb.cycle.Dataset;
import org.cycledb.store.file.Engine;
import org.h2.mvstore.MVMap;
import org.h2.result.Row;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueArray;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDouble;
import org.h2.value.ValueInteger;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/**
 * One dataset's rows as the views show them, in slices. Where the blocks are known to be true
 * copies, a slice is a block, and answers from its ranges and packed columns as far as it can.
 * Otherwise it reads the rows as they now are.
 */
public final class ViewRows {

  private final Engine engine;
  private final DatasetEntry entry;
  private final Value name;
  private final Value alpha;
  private @Nullable List<Slice> slices;
  private boolean trusted;
  private final RowReader reader;

  private ViewRows(Engine engine, DatasetEntry entry, RowReader reader) {
    this.reader = reader;
    this.engine = engine;
    this.entry = entry;
    name = ValueVarchar.get(entry.dataset().datasetName());
    Double parameter = entry.dataset().identity().alpha();
    alpha = parameter == null ? ValueNull.INSTANCE : ValueDouble.get(parameter);
  }

  /** Those of each dataset of a store that is open for reading. */
  public static List<ViewRows> of(Store store) {
    List<ViewRows> all = new ArrayList<>();
    Engine engine = store.call(open -> open);
    RowReader reader = new RowReader(engine);
    for (DatasetEntry entry : store.entries()) {
      all.add(new ViewRows(engine, entry, reader));
    }
    return all;
  }

  public Dataset dataset() {
    return entry.dataset();
  }

  public long firstId() {
    return entry.firstId();
  }

  public long lastId() {
    return entry.lastId();
  }

  /** How many rows it has now. */
  public long count() {
    return Math.max(0, countBefore(entry.lastId() + 1) - countBefore(entry.firstId()));
  }

  private MVMap<Long, ?> tree() {
    return engine.tree("CYCLE");
  }

  private long countBefore(long id) {
    long place = tree().getKeyIndex(id);
    return place < 0 ? -place - 1 : place;
  }

  /** Whether each word is known to have as many letters as its row's period says. */
  public boolean periodsCountLetters() {
    slices();
    return trusted && !dataset().identity().isTable() && !dataset().identity().isCustom();
  }

  /** All its rows, in order of id. */
  public List<Slice> slices() {
    if (slices != null) {
      return slices;
    }
    List<Block> blocks =
        entry.editsSeen() == OutsideEdits.count(engine) ? Block.list(engine, entry) : List.of();
    List<Slice> found = new ArrayList<>();
    long copied = 0;
    for (Block block : blocks) {
      found.add(new Slice(block.firstId(), block.lastId(), block));
      copied += block.lastId() <= entry.lastId() ? block.cycles() : 0;
    }
    // A deletion moves no counter, but it shows in the counts.
    trusted = copied == count() && copied == entry.dataset().cycles();
    slices = trusted ? found : bareSlices();
    return slices;
  }

  private List<Slice> bareSlices() {
    List<Slice> found = new ArrayList<>();
    long end = countBefore(entry.lastId() + 1);
    for (long at = countBefore(entry.firstId()); at < end; at += Block.MOST_CYCLES) {
      found.add(
          new Slice(
              tree().getKey(at), tree().getKey(Math.min(end, at + Block.MOST_CYCLES) - 1), null));
    }
    return found;
  }

  /** The row with an id, if there is one. */
  public Slice slice(long id) {
    return new Slice(id, id, null);
  }

  /** A column that all its rows share. */
  public Value shared(ViewColumn column) {
    return column == ViewColumn.DATASET ? name : alpha;
  }

  /** The rows in a range of ids, not yet read. */
  public final class Slice {
    public final long firstId;
    public final long lastId;
    private final @Nullable Block block;

    private Slice(long firstId, long lastId, @Nullable Block block) {
      this.firstId = firstId;
      this.lastId = lastId;
      this.block = block;
    }

    /** A number that no value of a column lies below; NaN if none is known. */
    public double least(ViewColumn column) {
      if (block != null && column == ViewColumn.LOG_STABILITY) {
        return block.minLogStability();
      }
      return block != null && column == ViewColumn.PERIOD && block.minPeriod() > 0
          ? block.minPeriod()
          : Double.NaN;
    }

    /** A number that none lies above; NaN if none is known. */
    public double most(ViewColumn column) {
      return block != null && column == ViewColumn.LOG_STABILITY
          ? block.maxLogStability()
          : Double.NaN;
    }

    public Cells open() {
      return new Cells(this);
    }
  }

  /** The cells of a slice, each read when it is first asked for. */
  public final class Cells {
    private final Slice slice;
    private @Nullable CycleColumns packed;
    private @Nullable List<Row> rows;
    private @Nullable PackedWords words;
    private boolean wordsSought;
    private @Nullable Row single;
    private long @Nullable [] ids;
    private boolean sparse;

    private Cells(Slice slice) {
      this.slice = slice;
    }

    public int size() {
      return slice.block != null ? slice.block.cycles() : ids != null ? ids.length : rows().size();
    }

    /**
     * Says that few of its rows will be wanted at a time, so that they are read one by one, and not
     * kept.
     */
    public void expectFew() {
      if (slice.block == null && ids == null && size() > 1) {
        ids = rows().stream().mapToLong(Row::getKey).toArray();
      }
      sparse = slice.block != null || ids != null;
      rows = sparse ? null : rows;
    }

    private List<Row> rows() {
      if (rows == null) {
        rows = reader.read(slice.firstId, slice.lastId);
      }
      return rows;
    }

    private Row row(int place) {
      if (rows != null || !sparse) {
        return rows().get(place);
      }
      long id = id(place);
      if (single == null || single.getKey() != id) {
        single = engine.rows("CYCLE", id, id).get(0);
      }
      return single;
    }

    /** The packed columns, unless the rows are at hand or must be read. */
    private @Nullable CycleColumns packed() {
      if (packed == null && rows == null && slice.block != null) {
        byte[] bytes = slice.block.read(engine);
        if (slice.block.vouchesFor(bytes)) {
          packed = new CycleColumns(size(), Math.min(1, dataset().layout().translations()));
          Packing.unpack(bytes, new int[0], packed);
        } else {
          rows();
        }
      }
      return packed;
    }

    /** The cell of a row, counted from 0. */
    public Value get(ViewColumn column, int place) {
      CycleColumns copy = column.packed() ? packed() : null;
      if (copy == null) {
        return stored(column, place);
      }
      double number = number(copy, column, place);
      if (Double.isNaN(number)) {
        return ValueNull.INSTANCE;
      }
      return column == ViewColumn.PERIOD ? ValueInteger.get((int) number) : ValueDouble.get(number);
    }

    /** For a column of numbers, a key that orders its cells as H2 does, with nulls first. */
    public long key(ViewColumn column, int place) {
      CycleColumns copy = column.packed() ? packed() : null;
      if (copy == null) {
        Value value = stored(column, place);
        return value instanceof ValueNull ? NULL_KEY : ViewRows.key(value.getDouble());
      }
      double number = number(copy, column, place);
      return Double.isNaN(number) ? NULL_KEY : ViewRows.key(number);
    }

    /** One of its rows, by itself. */
    public Slice single(int place) {
      return slice(id(place));
    }

    public long id(int place) {
      return slice.block != null
          ? slice.firstId + place
          : ids != null ? ids[place] : rows().get(place).getKey();
    }

    private Value word(int place) {
      if (!wordsSought && rows == null && !sparse && slice.block != null) {
        words = slice.block.words(engine);
        wordsSought = true;
      }
      String word = words == null ? null : words.get(place);
      return word == null
          ? CycleRows.word(row(place))
          : word.isEmpty() ? ValueNull.INSTANCE : ValueVarchar.get(word);
    }

    private Value stored(ViewColumn column, int place) {
      return switch (column) {
        case DATASET, ALPHA -> shared(column);
        case ID -> ValueBigint.get(id(place));
        case OBSERVABLE_NAMES -> names();
        case SYMBOLS -> word(place);
        case PERIOD -> row(place).getValue(CycleRows.PERIOD);
        case DURATION ->
            row(place)
                .getValue(
                    row(place).isNull(CycleRows.DURATION) ? CycleRows.PERIOD : CycleRows.DURATION)
                .convertTo(TypeInfo.TYPE_DOUBLE);
        case TRANSLATION -> row(place).getValue(CycleRows.TRANSLATION);
        case STABILITY -> row(place).getValue(CycleRows.STABILITY);
        case LOG_STABILITY -> row(place).getValue(CycleRows.LOG_STABILITY);
        case MORE_TRANSLATIONS -> row(place).getValue(CycleRows.FIRST_ARRAY);
        case OBSERVABLES -> row(place).getValue(CycleRows.FIRST_ARRAY + 1);
        case LOG_MULTIPLIERS -> row(place).getValue(CycleRows.FIRST_ARRAY + 2);
        case MULTIPLIER_PHASES -> row(place).getValue(CycleRows.FIRST_ARRAY + 3);
        case POINT -> row(place).getValue(CycleRows.FIRST_ARRAY + 4);
        case RESIDUAL -> row(place).getValue(CycleRows.RESIDUAL);
      };
    }
  }

  /** The key of a null. */
  public static final long NULL_KEY = Long.MIN_VALUE;

  /** The key of a number. */
  public static long key(double number) {
    long bits = Double.doubleToLongBits(number + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** NaN for a null. */
  private static double number(CycleColumns copy, ViewColumn column, int place) {
    return switch (column) {
      case PERIOD -> copy.period(place) == 0 ? Double.NaN : copy.period(place);
      case DURATION -> copy.durations().get(place);
      case TRANSLATION -> copy.quantityCount() == 0 ? Double.NaN : copy.quantity(0, place);
      default -> copy.logStability(place);
    };
  }

  private Value names() {
    Value[] names =
        dataset().layout().observables().stream().map(ValueVarchar::get).toArray(Value[]::new);
    return ValueArray.get(TypeInfo.TYPE_VARCHAR, names, null);
  }
}
