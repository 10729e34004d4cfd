package org.cycledb.store.h2;

import java.util.List;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.PackedWords;
import org.cycledb.collection.Packing;
import org.cycledb.store.layout.Block;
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

/** The cells of a slice, each read when it is first asked for. A place counts its cycles from 0. */
final class SliceCells {
  private final Slice slice;
  private final ViewRows owner;
  private final @Nullable Block block;
  private @Nullable CycleColumns packed;
  private @Nullable List<Row> rows;
  private @Nullable PackedWords words;
  private boolean wordsSought;
  private @Nullable Row single;
  private boolean sparse;

  SliceCells(Slice slice) {
    this.slice = slice;
    owner = slice.owner();
    block = slice.block();
  }

  int size() {
    return block != null ? block.cycles() : rows().size();
  }

  /** Says that few of its rows will be wanted, so that they are read one by one. */
  void expectFew() {
    sparse = block != null;
  }

  private List<Row> rows() {
    if (rows == null) {
      rows = owner.reader.read(slice.firstId(), slice.lastId());
    }
    return rows;
  }

  private Row row(int place) {
    if (rows != null || !sparse) {
      return rows().get(place);
    }
    long id = id(place);
    if (single == null || single.getKey() != id) {
      single = owner.tables.rows("CYCLE", id, id).get(0);
    }
    return single;
  }

  /** The packed columns, unless the rows are at hand or must be read. */
  private @Nullable CycleColumns packed() {
    if (packed == null && rows == null && block != null) {
      byte[] bytes = new BlockRows(owner.tables).packedColumns(block);
      if (block.vouchesFor(bytes)) {
        packed = new CycleColumns(size(), Math.min(1, owner.dataset().layout().translations()));
        Packing.unpack(bytes, new int[0], packed);
      } else {
        rows();
      }
    }
    return packed;
  }

  long id(int place) {
    return block != null ? slice.firstId() + place : rows().get(place).getKey();
  }

  /** One of its cycles, by itself. */
  Slice single(int place) {
    return owner.single(id(place));
  }

  /**
   * How many rows a cycle has in a view. Where no list is stored, the stability is the one
   * multiplier.
   */
  int parts(View view, int place) {
    if (view == View.CYCLE_OBSERVABLES) {
      return owner.dataset().layout().observables().size();
    }
    return view == View.CYCLE_MULTIPLIERS
            && (block == null || block.hasMultipliers())
            && get(ViewColumn.LOG_MULTIPLIERS, place, 0) instanceof ValueArray all
        ? all.getList().length
        : 1;
  }

  /**
   * The number in a packed column; NaN for a null, and infinity for SQL's NaN, which it puts above
   * all numbers.
   */
  double number(ViewColumn column, int place) {
    CycleColumns copy = packed();
    if (copy == null) {
      Value value = stored(column, place, 0);
      return value instanceof ValueNull
          ? Double.NaN
          : Double.isNaN(value.getDouble()) ? Double.POSITIVE_INFINITY : value.getDouble();
    }
    return switch (column) {
      case PERIOD -> copy.period(place) == 0 ? Double.NaN : copy.period(place);
      case DURATION -> copy.durations().get(place);
      case TRANSLATION -> copy.quantityCount() == 0 ? Double.NaN : copy.quantity(0, place);
      default -> copy.logStability(place);
    };
  }

  /** The cell of a cycle, or of one of its observables or multipliers, counted from 0. */
  Value get(ViewColumn column, int place, int part) {
    if (!column.packed() || packed() == null) {
      return stored(column, place, part);
    }
    double number = number(column, place);
    if (Double.isNaN(number)) {
      return ValueNull.INSTANCE;
    }
    return column == ViewColumn.PERIOD ? ValueInteger.get((int) number) : ValueDouble.get(number);
  }

  private Value word(int place) {
    if (!wordsSought && rows == null && !sparse && block != null) {
      words = new BlockRows(owner.tables).words(block);
      wordsSought = true;
    }
    String word = words == null ? null : words.get(place);
    return word == null
        ? CycleRows.word(row(place))
        : word.isEmpty() ? ValueNull.INSTANCE : ValueVarchar.get(word);
  }

  /** As the views of the migrations define them. */
  private Value stored(ViewColumn column, int place, int part) {
    return switch (column) {
      case DATASET -> owner.name;
      case ALPHA -> owner.alpha;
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
      case NAME -> ValueVarchar.get(owner.dataset().layout().observables().get(part));
      case TOTAL -> item(ViewColumn.OBSERVABLES, place, part);
      case MEAN ->
          quotient(
              item(ViewColumn.OBSERVABLES, place, part), stored(ViewColumn.DURATION, place, 0));
      case POSITION -> ValueInteger.get(part + 1);
      case LOG_MODULUS ->
          either(
              item(ViewColumn.LOG_MULTIPLIERS, place, part),
              stored(ViewColumn.LOG_STABILITY, place, 0));
      case PHASE ->
          either(
              item(ViewColumn.MULTIPLIER_PHASES, place, part),
              ValueDouble.get(
                  stored(ViewColumn.STABILITY, place, 0).getDouble() < 0 ? Math.PI : 0));
    };
  }

  private Value item(ViewColumn array, int place, int part) {
    return stored(array, place, 0) instanceof ValueArray items && part < items.getList().length
        ? items.getList()[part]
        : ValueNull.INSTANCE;
  }

  private static Value either(Value first, Value second) {
    return first instanceof ValueNull ? second : first;
  }

  private static Value quotient(Value total, Value duration) {
    return total instanceof ValueNull || duration instanceof ValueNull
        ? ValueNull.INSTANCE
        : total.divide(duration, TypeInfo.TYPE_DOUBLE);
  }

  private Value names() {
    Value[] names =
        owner.dataset().layout().observables().stream()
            .map(ValueVarchar::get)
            .toArray(Value[]::new);
    return ValueArray.get(TypeInfo.TYPE_VARCHAR, names, null);
  }
}
