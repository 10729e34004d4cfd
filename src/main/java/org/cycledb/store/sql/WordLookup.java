package org.cycledb.store.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.cycledb.store.ViewColumn;
import org.cycledb.store.ViewRows;

/**
 * Finds a dataset's rows by their symbols, in 8 bytes a cycle. H2 has no hash join, and a stored
 * index would slow a harvest tenfold.
 */
final class WordLookup {
  private final ViewRows rows;

  /** Each is a word's hash, and then its row's id less the dataset's first. */
  private final long[] keys;

  WordLookup(ViewRows rows) {
    this.rows = rows;
    LongStream.Builder all = LongStream.builder();
    for (ViewRows.Slice slice : rows.slices()) {
      ViewRows.Cells cells = slice.open();
      for (int i = 0; i < cells.size(); i++) {
        String word = cells.get(ViewColumn.SYMBOLS, i).getString();
        if (word != null) {
          all.add((long) word.hashCode() << 32 | (cells.id(i) - rows.firstId()));
        }
      }
    }
    keys = all.build().toArray();
    Arrays.sort(keys);
  }

  static boolean suits(ViewRows rows) {
    return rows.lastId() - rows.firstId() < Integer.MAX_VALUE;
  }

  /** The rows with this word, and now and then one with another. */
  List<ViewRows.Slice> find(String word) {
    List<ViewRows.Slice> slices = new ArrayList<>();
    int found = Arrays.binarySearch(keys, (long) word.hashCode() << 32);
    for (int at = found < 0 ? -found - 1 : found;
        at < keys.length && keys[at] >> 32 == word.hashCode();
        at++) {
      slices.add(rows.slice(rows.firstId() + (int) keys[at]));
    }
    return slices;
  }
}
