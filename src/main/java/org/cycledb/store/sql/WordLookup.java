package org.cycledb.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Dataset;
import org.h2.jdbc.JdbcResultSet;
import org.h2.result.ResultInterface;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows of the view for an {@link IndexedView}. A dataset is indexed when a word is first
 * sought in it, in 16 bytes a cycle.
 */
final class WordLookup {
  private final Connection connection;
  private final String select;
  private final Map<String, Keys> indexes = new HashMap<>();
  private @Nullable PreparedStatement byId;

  /** Each key is a word's hash and then the place of its row's id. */
  private record Keys(long[] keys, long[] ids) {}

  /** For the view with this definition. */
  WordLookup(Connection connection, String view) {
    this.connection = connection;
    // Through the view itself, H2 would not find a row by its id.
    select =
        view.substring(0, view.indexOf("FROM"))
            + "FROM public.dataset d LEFT JOIN public.cycle c ON c.id %s WHERE c.id IS NOT NULL AND"
            + " d.name = ?";
  }

  Iterator<Value[]> all(Dataset dataset) throws SQLException {
    ResultInterface result =
        open(select.formatted("BETWEEN d.first_id AND d.last_id"), dataset)
            .unwrap(JdbcResultSet.class)
            .getResult();
    return Stream.generate(() -> next(result)).takeWhile(row -> row.length > 0).iterator();
  }

  private static Value[] next(ResultInterface result) {
    if (result.next()) {
      return result.currentRow();
    }
    result.close();
    return new Value[0];
  }

  /** The rows with this word, and now and then one with another. */
  Iterator<Value[]> withWord(Dataset dataset, String word) throws SQLException {
    Keys words = index(dataset);
    if (byId == null) {
      byId = connection.prepareStatement(select.formatted("= ?"));
    }
    List<Value[]> rows = new ArrayList<>();
    int found = Arrays.binarySearch(words.keys, hash(word) << 32);
    for (int at = found < 0 ? -found - 1 : found;
        at < words.keys.length && words.keys[at] >> 32 == hash(word);
        at++) {
      byId.setString(2, dataset.datasetName());
      byId.setLong(1, words.ids[(int) words.keys[at]]);
      try (ResultSet row = byId.executeQuery()) {
        if (row.next()) {
          rows.add(row.unwrap(JdbcResultSet.class).getResult().currentRow());
        }
      }
    }
    return rows.iterator();
  }

  private Keys index(Dataset dataset) throws SQLException {
    Keys words = indexes.get(dataset.datasetName());
    if (words == null) {
      LongStream.Builder keys = LongStream.builder();
      LongStream.Builder ids = LongStream.builder();
      try (ResultSet rows =
          open(
              "SELECT id, symbols FROM public.cycle_details WHERE dataset = ? AND symbols IS NOT"
                  + " NULL",
              dataset)) {
        for (int place = 0; rows.next(); place++) {
          ids.add(rows.getLong(1));
          keys.add(hash(rows.getString(2)) << 32 | place);
        }
      }
      words = new Keys(keys.build().sorted().toArray(), ids.build().toArray());
      indexes.put(dataset.datasetName(), words);
    }
    return words;
  }

  private ResultSet open(String sql, Dataset dataset) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    statement.closeOnCompletion();
    statement.setString(1, dataset.datasetName());
    return statement.executeQuery();
  }

  private static long hash(String word) {
    return word.hashCode();
  }
}
