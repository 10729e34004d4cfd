package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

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
    for (Slice slice : rows.slices()) {
      SliceCells cells = new SliceCells(slice);
      for (int i = 0; i < cells.size(); i++) {
        String word = cells.get(ViewColumn.SYMBOLS, i, 0).getString();
        if (word != null) {
          all.add((long) word.hashCode() << 32 | (cells.id(i) - rows.entry.firstId()));
        }
      }
    }
    keys = all.build().toArray();
    Arrays.sort(keys);
  }

  static boolean suits(ViewRows rows) {
    return rows.entry.lastId() - rows.entry.firstId() < Integer.MAX_VALUE;
  }

  /** The rows with these words, and now and then one with another. */
  List<Slice> find(Set<String> words) {
    List<Slice> slices = new ArrayList<>();
    Set<Integer> hashes = new HashSet<>();
    for (String word : words) {
      int hash = word.hashCode();
      int found = hashes.add(hash) ? Arrays.binarySearch(keys, (long) hash << 32) : keys.length;
      for (int at = found < 0 ? -found - 1 : found;
          at < keys.length && keys[at] >> 32 == hash;
          at++) {
        slices.add(rows.single(rows.entry.firstId() + (int) keys[at]));
      }
    }
    return slices;
  }
}
