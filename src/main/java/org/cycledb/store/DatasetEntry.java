package org.cycledb.store;

import java.util.List;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;

/**
 * A dataset with the range of ids that its rows have.
 *
 * @param formulas one for each of its observables; empty while those are its definition's
 * @param editsSeen the count of {@link OutsideEdits} when its blocks were last known to match its
 *     rows
 */
record DatasetEntry(
    int id, Dataset dataset, long firstId, long lastId, List<String> formulas, long editsSeen) {
  private static final int SERIAL_BITS = 40;

  /** One with no cycles yet, whose ids lie past those of all the others. */
  static DatasetEntry empty(
      int id, Dataset dataset, List<DatasetEntry> others, List<String> formulas, long editsSeen) {
    long range =
        others.stream().mapToLong(other -> other.firstId >> SERIAL_BITS).max().orElse(0) + 1;
    long first = range << SERIAL_BITS;
    return new DatasetEntry(id, dataset, first, first - 1, formulas, editsSeen);
  }

  /** The same with this many cycles, and a range that is longer by so many ids. */
  DatasetEntry changed(long cycles, Coverage coverage, long moreIds) {
    Dataset next = new Dataset(dataset.identity(), dataset.layout(), cycles, coverage);
    return new DatasetEntry(id, next, firstId, lastId + moreIds, formulas, editsSeen);
  }
}
