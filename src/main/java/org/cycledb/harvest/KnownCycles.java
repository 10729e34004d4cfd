package org.cycledb.harvest;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.store.DatasetReader;

/**
 * The cycles that are stored although no coverage vouches for them, which a harvest must not store
 * again.
 */
final class KnownCycles {
  /**
   * Fingerprints in ascending order: eight bytes a cycle, as a whole dataset may have lost its
   * coverage.
   */
  private final long[] keys;

  private final BitSet matched = new BitSet();

  KnownCycles(DatasetReader reader, Bounds bounds) {
    LongStream.Builder found = LongStream.builder();
    reader.forEachUncovered(bounds, cycle -> found.add(key(cycle)));
    keys = found.build().sorted().toArray();
  }

  /**
   * Those not stored yet. Each stored cycle accounts for one, as symmetry partners without symbols
   * look alike.
   */
  List<Cycle> onlyNew(List<Cycle> cycles) {
    return keys.length == 0 ? cycles : cycles.stream().filter(cycle -> !claim(key(cycle))).toList();
  }

  private boolean claim(long key) {
    int at = Arrays.binarySearch(keys, key);
    if (at < 0) {
      return false;
    }
    while (at > 0 && keys[at - 1] == key) {
      at--;
    }
    at = matched.nextClearBit(at);
    if (at == keys.length || keys[at] != key) {
      return false;
    }
    matched.set(at);
    return true;
  }

  private static long key(Cycle cycle) {
    Symbols symbols = cycle.symbols();
    return symbols == null ? cycle.digest() : symbols.fingerprint();
  }
}
