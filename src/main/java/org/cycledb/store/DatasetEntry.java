package org.cycledb.store;

import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;

/** A dataset with the range of ids that its rows have. */
record DatasetEntry(int id, Dataset dataset, long firstId, long lastId) {
  private static final int SERIAL_BITS = 40;

  static DatasetEntry empty(int id, Identity identity, Layout layout) {
    long first = (long) id << SERIAL_BITS;
    return new DatasetEntry(id, new Dataset(identity, layout, 0, Coverage.NONE), first, first - 1);
  }
}
