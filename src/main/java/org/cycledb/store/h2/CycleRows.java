package org.cycledb.store.h2;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cycledb.collection.PackedWords;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Symbols;
import org.cycledb.store.layout.Block;
import org.h2.compress.CompressLZF;
import org.h2.compress.Compressor;
import org.h2.message.DbException;
import org.h2.mvstore.db.MVTable;
import org.h2.mvstore.tx.TransactionMap;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.tools.CompressTool;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueArray;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDouble;
import org.h2.value.ValueInteger;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarbinary;
import org.h2.value.ValueVarchar;

/**
 * Moves cycles to and from the table {@code cycle}. Writing it is the loop that a harvest waits
 * for.
 */
public final class CycleRows {
  /**
   * Longer words are compressed. For α &gt; 1 their total length grows faster than the number of
   * cycles.
   */
  private static final int LONGEST_PLAIN_WORD = 64;

  /** The places of the table's columns. The five arrays stand together. */
  static final int SYMBOLS = 1;

  static final int PERIOD = 2;
  static final int TRANSLATION = 3;
  static final int STABILITY = 4;
  static final int LOG_STABILITY = 5;
  static final int LONG_SYMBOLS = 6;
  static final int DURATION = 7;
  static final int FIRST_ARRAY = 8;
  static final int RESIDUAL = 13;

  private final CompressLZF compressor = new CompressLZF();
  private final double[][] lastNumbers = new double[5][];
  private final Value[] lastArrays = new Value[5];

  /**
   * Adds rows past the end of a dataset. No view shows them until its range is extended, and the
   * next writer deletes them if it never is. So they need no undo log, and go straight into H2's
   * tree. With batches of INSERT a harvest takes 1.4 times as long.
   */
  public void insert(Tables tables, long firstId, List<Cycle> cycles) {
    MVTable table = tables.table("CYCLE");
    TransactionMap<Long, SearchRow> tree =
        tables.session.getTransaction().openMapX(tables.tree("CYCLE"));
    boolean indexed = tables.hasIndexes("CYCLE");
    for (int i = 0; i < cycles.size(); i++) {
      Value[] values = new Value[table.getColumns().length];
      Arrays.fill(values, ValueNull.INSTANCE);
      fill(values, firstId + i, cycles.get(i));
      Row row = table.createRow(values, SearchRow.MEMORY_CALCULATE);
      row.setKey(firstId + i);
      if (indexed) {
        table.addRow(tables.session, row);
      } else {
        tree.putCommitted(firstId + i, row);
      }
    }
    tables.session.registerTableAsUpdated(table);
  }

  private void fill(Value[] row, long id, Cycle cycle) {
    row[0] = ValueBigint.get(id);
    String word = Objects.toString(cycle.symbols(), null);
    if (word != null && word.length() > LONGEST_PLAIN_WORD) {
      row[LONG_SYMBOLS] = ValueVarbinary.getNoCopy(compress(word));
    } else if (word != null) {
      row[SYMBOLS] = ValueVarchar.get(word);
    }
    row[PERIOD] = cycle.period() == 0 ? ValueNull.INSTANCE : ValueInteger.get(cycle.period());
    row[TRANSLATION] = value(cycle.translation());
    row[STABILITY] = value(cycle.stability());
    row[LOG_STABILITY] = value(cycle.logStability());
    row[DURATION] = value(cycle.duration() == cycle.period() ? Double.NaN : cycle.duration());
    if (cycle.hasExtras()) {
      setArray(row, 0, cycle.moreTranslations());
      setArray(row, 1, cycle.observables());
      setArray(row, 2, Multiplier.parts(cycle.multipliers(), Multiplier::logModulus));
      setArray(row, 3, Multiplier.parts(cycle.multipliers(), Multiplier::phase));
      setArray(row, 4, cycle.point());
      row[RESIDUAL] = value(cycle.residual());
    }
  }

  private static Value value(double number) {
    return Double.isNaN(number) ? ValueNull.INSTANCE : ValueDouble.get(number);
  }

  /**
   * The rows with ids in a range no longer than a block, by id. One that an outside change has made
   * no cycle at all is left out, and goes to {@code invalid}.
   */
  public static NavigableMap<Long, Cycle> read(
      Tables tables, long firstId, long lastId, LongConsumer invalid) {
    NavigableMap<Long, Cycle> cycles = new TreeMap<>();
    for (Row row : tables.rows("CYCLE", firstId, lastId)) {
      try {
        cycles.put(row.getKey(), cycle(row));
      } catch (InputException | DbException e) {
        invalid.accept(row.getKey());
      }
    }
    return cycles;
  }

  /** The symbols of a block's rows; empty for a row with none. */
  public static List<String> words(Tables tables, Block block) {
    PackedWords packed = new BlockRows(tables).words(block);
    if (packed != null) {
      return IntStream.range(0, block.cycles()).mapToObj(packed::get).toList();
    }
    return tables.rows("CYCLE", block.firstId(), block.lastId()).stream()
        .map(row -> Objects.toString(word(row).getString(), ""))
        .toList();
  }

  /** A row's symbols, however they are stored. */
  static Value word(Row row) {
    Value plain = row.getValue(SYMBOLS);
    byte[] bytes = plain instanceof ValueNull ? row.getValue(LONG_SYMBOLS).getBytesNoCopy() : null;
    return bytes == null
        ? plain
        : ValueVarchar.get(new String(CompressTool.getInstance().expand(bytes), UTF_8));
  }

  static Cycle cycle(Row row) {
    String word = word(row).getString();
    return Cycle.builder()
        .symbols(word == null ? null : Symbols.verbatim(word))
        .period(row.isNull(PERIOD) ? 0 : row.getValue(PERIOD).getInt())
        .translation(number(row.getValue(TRANSLATION)))
        .stability(number(row.getValue(STABILITY)), number(row.getValue(LOG_STABILITY)))
        .duration(number(row.getValue(DURATION)))
        .moreTranslations(array(row, 0))
        .observables(array(row, 1))
        .multipliers(Multiplier.zip(array(row, 2), array(row, 3)))
        .point(array(row, 4))
        .residual(number(row.getValue(RESIDUAL)))
        .build();
  }

  /** The bytes of SQL's COMPRESS, which would build a new 64 kB table for each word. */
  private byte[] compress(String word) {
    byte[] text = word.getBytes(UTF_8);
    byte[] packed = new byte[text.length + text.length / 16 + 64];
    packed[0] = Compressor.LZF;
    int start = 1 + CompressTool.writeVariableInt(packed, 1, text.length);
    return Arrays.copyOf(packed, compressor.compress(text, 0, text.length, packed, start));
  }

  /**
   * Neighbours in stability are often images under a symmetry, so the last array often serves
   * again.
   */
  private void setArray(Value[] row, int which, double[] numbers) {
    if (!Arrays.equals(numbers, lastNumbers[which])) {
      Value[] elements = new Value[numbers.length];
      Arrays.setAll(elements, i -> ValueDouble.get(numbers[i]));
      lastNumbers[which] = numbers;
      lastArrays[which] =
          numbers.length == 0
              ? ValueNull.INSTANCE
              : ValueArray.get(TypeInfo.TYPE_DOUBLE, elements, null);
    }
    row[FIRST_ARRAY + which] = lastArrays[which];
  }

  private static double number(Value value) {
    return value instanceof ValueNull ? Double.NaN : value.getDouble();
  }

  private static double[] array(Row row, int which) {
    Value[] values =
        row.getValue(FIRST_ARRAY + which) instanceof ValueArray array
            ? array.getList()
            : Value.EMPTY_VALUES;
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, i -> number(values[i]));
    return numbers;
  }
}
