package org.cycledb.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Symbols;
import org.cycledb.store.file.Engine;
import org.h2.compress.CompressLZF;
import org.h2.compress.Compressor;
import org.h2.message.DbException;
import org.h2.mvstore.db.MVPrimaryIndex;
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
import org.jspecify.annotations.Nullable;

/**
 * Moves cycles to and from the table {@code cycle}. Writing it is the loop that a harvest waits
 * for.
 */
final class CycleRows {
  /**
   * Longer words are compressed. For α &gt; 1 their total length grows faster than the number of
   * cycles.
   */
  private static final int LONGEST_PLAIN_WORD = 64;

  private static final String COLUMNS =
      "id, symbols, period, translation, stability, log_stability, long_symbols, duration,"
          + " more_translations, observables, log_multipliers, multiplier_phases, point, residual";

  /**
   * The place of the first of the five arrays among those columns, which are in the table's order.
   */
  private static final int FIRST_ARRAY = 8;

  private final CompressLZF compressor = new CompressLZF();
  private final double[][] lastNumbers = new double[5][];
  private final Value[] lastArrays = new Value[5];

  /**
   * Adds rows past the end of a dataset. No view shows them until its range is extended, and the
   * next writer deletes them if it never is. So they need no undo log, and go straight into H2's
   * tree, which takes a third of the time of an INSERT.
   */
  void insert(Engine engine, long firstId, List<Cycle> cycles) {
    MVTable table = engine.table("CYCLE");
    MVPrimaryIndex primary = (MVPrimaryIndex) table.getScanIndex(engine.session());
    TransactionMap<Long, SearchRow> tree =
        engine.session().getTransaction().openMapX(primary.getMVMap());
    // An index that a user has added must be kept up.
    boolean indexed = table.getIndexes().stream().anyMatch(index -> !index.isRowIdIndex());
    for (int i = 0; i < cycles.size(); i++) {
      Value[] values = new Value[table.getColumns().length];
      Arrays.fill(values, ValueNull.INSTANCE);
      fill(values, firstId + i, cycles.get(i));
      Row row = table.createRow(values, SearchRow.MEMORY_CALCULATE);
      row.setKey(firstId + i);
      if (indexed) {
        table.addRow(engine.session(), row);
      } else {
        tree.putCommitted(firstId + i, row);
      }
    }
    engine.session().registerTableAsUpdated(table);
  }

  private void fill(Value[] row, long id, Cycle cycle) {
    row[0] = ValueBigint.get(id);
    String word = Objects.toString(cycle.symbols(), null);
    if (word != null && word.length() > LONGEST_PLAIN_WORD) {
      row[6] = ValueVarbinary.getNoCopy(compress(word));
    } else if (word != null) {
      row[1] = ValueVarchar.get(word);
    }
    row[2] = cycle.period() == 0 ? ValueNull.INSTANCE : ValueInteger.get(cycle.period());
    row[3] = value(cycle.translation());
    row[4] = value(cycle.stability());
    row[5] = value(cycle.logStability());
    row[7] = value(cycle.duration() == cycle.period() ? Double.NaN : cycle.duration());
    if (cycle.hasExtras()) {
      setArray(row, 0, cycle.moreTranslations());
      setArray(row, 1, cycle.observables());
      setArray(row, 2, Multiplier.parts(cycle.multipliers(), Multiplier::logModulus));
      setArray(row, 3, Multiplier.parts(cycle.multipliers(), Multiplier::phase));
      setArray(row, 4, cycle.point());
      row[13] = value(cycle.residual());
    }
  }

  private static Value value(double number) {
    return Double.isNaN(number) ? ValueNull.INSTANCE : ValueDouble.get(number);
  }

  /**
   * The rows with ids in a range no longer than a block, by id. One that an outside change has made
   * no cycle at all is left out, and goes to {@code invalid}.
   */
  static NavigableMap<Long, Cycle> read(
      Engine engine, long firstId, long lastId, LongConsumer invalid) throws SQLException {
    NavigableMap<Long, Cycle> cycles = new TreeMap<>();
    String sql = "SELECT " + COLUMNS + " FROM cycle WHERE id BETWEEN ? AND ?";
    engine.select(
        row -> {
          try {
            cycles.put(row.getLong(1), cycle(row));
          } catch (InputException | DbException e) {
            invalid.accept(row.getLong(1));
          }
          return cycles;
        },
        sql,
        firstId,
        lastId);
    return cycles;
  }

  /** The symbols of a block's rows; empty for a row with none. */
  static List<String> words(Engine engine, Block block) throws SQLException {
    String sql = "SELECT symbols, long_symbols FROM cycle WHERE id BETWEEN ? AND ? ORDER BY id";
    return engine.select(
        row -> Objects.toString(word(row, 1, 2), ""), sql, block.firstId(), block.lastId());
  }

  private static @Nullable String word(ResultSet row, int plain, int compressed)
      throws SQLException {
    String word = row.getString(plain);
    byte[] bytes = word == null ? row.getBytes(compressed) : null;
    return bytes == null ? word : new String(CompressTool.getInstance().expand(bytes), UTF_8);
  }

  private static Cycle cycle(ResultSet row) throws SQLException {
    String word = word(row, 2, 7);
    List<Multiplier> multipliers = Multiplier.zip(array(row, 11), array(row, 12));
    return Cycle.builder()
        .symbols(word == null ? null : Symbols.verbatim(word))
        .period(row.getInt(3))
        .translation(number(row, 4))
        .stability(row.getDouble(5), row.getDouble(6))
        .duration(number(row, 8))
        .moreTranslations(array(row, 9))
        .observables(array(row, 10))
        .multipliers(multipliers)
        .point(array(row, 13))
        .residual(number(row, 14))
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

  private static double number(ResultSet row, int index) throws SQLException {
    double value = row.getDouble(index);
    return row.wasNull() ? Double.NaN : value;
  }

  private static double[] array(ResultSet row, int index) throws SQLException {
    Double[] values = row.getObject(index, Double[].class);
    return values == null
        ? new double[0]
        : Arrays.stream(values).mapToDouble(value -> value == null ? Double.NaN : value).toArray();
  }
}
