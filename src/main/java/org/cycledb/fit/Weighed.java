package org.cycledb.fit;

import org.cycledb.output.Row;
import org.cycledb.support.Numbers;

/**
 * What {@code weigh} has stored.
 *
 * @param cycles how many have a weight
 * @param time the length of the trajectory that they were fitted to
 * @param misfit how far they miss its features, as a share of how far one cycle usually does
 */
public record Weighed(int cycles, double time, double misfit) {
  /** What {@code weigh} prints. */
  public Row row() {
    return new Row()
        .set("cycles", cycles)
        .set("time", Double.parseDouble(Numbers.rounded(time, 6)))
        .set("misfit", Double.parseDouble(Numbers.rounded(misfit, 3)));
  }
}
