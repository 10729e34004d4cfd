package org.cycledb.store.h2;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.cycledb.cycle.Words;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionVisitor;
import org.h2.expression.condition.Comparison;
import org.h2.index.IndexCondition;
import org.h2.table.TableFilter;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/**
 * What the conditions that H2 has parsed say of the rows that it wants now. H2 tests each row
 * against them again, so these may let too many through, but never too few.
 *
 * <p>Only comparisons and lists are used, with values that cannot change while a row is tested.
 * Text is used only for columns of text, and numbers only for numbers, since H2 compares the two as
 * numbers.
 */
final class Conditions {
  /** A slice of which less than this share is wanted has its rows read one by one. */
  private static final int FEW = 16;

  /** An index is handed only bounds, in which {@code x = NULL} looks like {@code x IS NULL}. */
  private static final Field PARSED = parsedField();

  /** No cell that is null lies within it. */
  private record Range(ViewColumn column, double low, double high) {
    boolean misses(double least, double most) {
      return most < low || least > high;
    }
  }

  private final List<Range> ranges = new ArrayList<>();

  /** Each is null while any will do. */
  private @Nullable Set<String> names;

  private @Nullable Set<String> words;
  private @Nullable Set<Long> ids;
  private boolean impossible;

  /** Those that no row fails. */
  Conditions() {}

  Conditions(SessionLocal session, TableFilter source, List<ViewColumn> columns) {
    for (IndexCondition condition : usable(source)) {
      List<Value> values = new ArrayList<>();
      operands(condition).forEach(operand -> values.add(operand.getValue(session)));
      boolean hadNull = values.removeIf(ValueNull.class::isInstance);
      if (!hadNull || condition.getCompareType() != Comparison.EQUAL_NULL_SAFE) {
        impossible |= values.isEmpty();
        add(columns.get(condition.getColumn().getColumnId()), condition, values);
      }
    }
  }

  private static Field parsedField() {
    try {
      Field field = TableFilter.class.getDeclaredField("indexConditions");
      field.setAccessible(true);
      return field;
    } catch (ReflectiveOperationException e) {
      throw Snapshots.otherH2(e);
    }
  }

  private static List<IndexCondition> usable(TableFilter source) {
    List<IndexCondition> usable = new ArrayList<>();
    try {
      for (Object each : (List<?>) PARSED.get(source)) {
        if (each instanceof IndexCondition condition
            && !condition.isCompoundColumns()
            && (condition.isStart() || condition.isEnd() || fixes(condition))
            && operands(condition).stream()
                .allMatch(
                    operand -> operand.isEverything(ExpressionVisitor.DETERMINISTIC_VISITOR))) {
          usable.add(condition);
        }
      }
    } catch (IllegalAccessException e) {
      throw Snapshots.otherH2(e);
    }
    return usable;
  }

  private static List<Expression> operands(IndexCondition condition) {
    return condition.getCompareType() == Comparison.IN_LIST
        ? condition.getExpressionList()
        : List.of(condition.getExpression());
  }

  private static boolean fixes(IndexCondition condition) {
    return condition.getCompareType() == Comparison.IN_LIST
        || (condition.isStart() && condition.isEnd());
  }

  /**
   * The columns that will be held to one value or a few, in the order of tables that H2 is
   * weighing.
   */
  static Set<ViewColumn> fixedColumns(TableFilter source, List<ViewColumn> columns) {
    Set<ViewColumn> fixed = EnumSet.noneOf(ViewColumn.class);
    for (IndexCondition condition : usable(source)) {
      if (fixes(condition) && condition.isEvaluatable()) {
        fixed.add(columns.get(condition.getColumn().getColumnId()));
      }
    }
    return fixed;
  }

  private void add(ViewColumn column, IndexCondition condition, List<Value> values) {
    boolean fixed = fixes(condition);
    if (fixed && values.stream().allMatch(ValueVarchar.class::isInstance)) {
      names = column == ViewColumn.DATASET ? set(values, Value::getString) : names;
      words = column == ViewColumn.SYMBOLS ? set(values, Value::getString) : words;
    } else if (fixed
        && column == ViewColumn.ID
        && values.stream().allMatch(ValueBigint.class::isInstance)) {
      ids = set(values, Value::getLong);
    } else if (values.stream().allMatch(Conditions::isNumber)) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (Value value : values) {
        low =
            Math.min(
                low,
                fixed || condition.isStart()
                    ? value.getDouble() - margin(value)
                    : Double.NEGATIVE_INFINITY);
        high =
            Math.max(
                high,
                fixed || condition.isEnd()
                    ? value.getDouble() + margin(value)
                    : Double.POSITIVE_INFINITY);
      }
      ranges.add(new Range(column, low, high));
    }
  }

  private static <T> Set<T> set(List<Value> values, Function<Value, T> content) {
    Set<T> set = new LinkedHashSet<>();
    values.forEach(value -> set.add(content.apply(value)));
    return set;
  }

  private static boolean isNumber(Value value) {
    return DataType.isNumericType(value.getValueType()) && !Double.isNaN(value.getDouble());
  }

  /** A bound of another type may round either way. */
  private static double margin(Value bound) {
    double number = bound.getDouble();
    return !Double.isFinite(number)
        ? 0
        : bound.getValueType() == Value.REAL ? Math.ulp((float) number) : Math.ulp(number);
  }

  /** Slices that hold every row that is wanted, and none twice. */
  List<Slice> slices(ViewDatasets datasets) {
    if (impossible) {
      return List.of();
    }
    if (ids != null) {
      return datasets.withIds(ids);
    }
    List<Slice> slices = new ArrayList<>();
    for (ViewRows rows : names == null ? datasets.all : datasets.named(names)) {
      if (admits(rows)) {
        for (Slice slice : words == null ? rows.slices() : rows.withWords(words)) {
          if (admits(slice)) {
            slices.add(slice);
          }
        }
      }
    }
    return slices;
  }

  private boolean admits(ViewRows rows) {
    Double alpha = rows.dataset().identity().alpha();
    for (Range range : ranges) {
      if (range.column == ViewColumn.ALPHA
          ? alpha == null || range.misses(alpha, alpha)
          : range.column == ViewColumn.ID
              && range.misses((double) rows.entry.firstId(), (double) rows.entry.lastId())) {
        return false;
      }
    }
    return true;
  }

  private boolean admits(Slice slice) {
    for (Range range : rangesOf(slice)) {
      if (range.column == ViewColumn.ID
          ? range.misses((double) slice.firstId(), (double) slice.lastId())
          : range.misses(slice.least(range.column), slice.most(range.column))) {
        return false;
      }
    }
    return true;
  }

  /** With the range of the periods of any words that are wanted. */
  private List<Range> rangesOf(Slice slice) {
    if (words == null || slice.block() == null || !slice.owner().periodsCountLetters()) {
      return ranges;
    }
    IntSummaryStatistics lengths = words.stream().mapToInt(Words::length).summaryStatistics();
    List<Range> all = new ArrayList<>(ranges);
    all.add(new Range(ViewColumn.PERIOD, lengths.getMin(), lengths.getMax()));
    return all;
  }

  /** The places of a slice's cycles that may be wanted. */
  int[] select(Slice slice, SliceCells cells) {
    int[] places = new int[cells.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = i;
    }
    int count = places.length;
    for (Range range : rangesOf(slice)) {
      count = range.column.packed() ? keep(range, cells, places, count) : count;
    }
    if (count * FEW < places.length) {
      cells.expectFew();
    }
    return count == places.length ? places : Arrays.copyOf(places, count);
  }

  private static int keep(Range range, SliceCells cells, int[] places, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      double number = cells.number(range.column, places[i]);
      places[kept] = places[i];
      kept += number >= range.low && number <= range.high ? 1 : 0;
    }
    return kept;
  }
}
