package org.cycledb.store.layout;

import java.util.List;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;

/**
 * A dataset with the range of ids that its rows have.
 *
 * @param formulas one for each of its observables; empty while those are its definition's
 * @param editsSeen the count of edits from outside when its blocks were last known to match its
 *     rows
 */
public record DatasetEntry(
    int id, Dataset dataset, long firstId, long lastId, List<String> formulas, long editsSeen) {
  private static final int SERIAL_BITS = 40;

  /** The number of the range that an id lies in. */
  public static long range(long id) {
    return id >> SERIAL_BITS;
  }

  /** One with no cycles yet, whose range is the next after that of this id. */
  public static DatasetEntry empty(
      int id, Dataset dataset, long lastTaken, List<String> formulas, long editsSeen) {
    long first = (range(lastTaken) + 1) << SERIAL_BITS;
    return new DatasetEntry(id, dataset, first, first - 1, formulas, editsSeen);
  }

  /** The same with this many cycles, and a range that is longer by so many ids. */
  public DatasetEntry changed(long cycles, Coverage coverage, long moreIds) {
    Dataset next = new Dataset(dataset.identity(), dataset.layout(), cycles, coverage);
    return new DatasetEntry(id, next, firstId, lastId + moreIds, formulas, editsSeen);
  }
}
