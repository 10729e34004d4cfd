package org.cycledb.fit;

import java.util.Objects;
import org.cycledb.cycle.Cycle;
import org.cycledb.output.Row;

/**
 * A time in which a trajectory follows one cycle, once round or more.
 *
 * @param id the cycle's, as {@code cycle_details} has it
 * @param distance the root mean square between them, in units of each variable's spread
 */
public record Shadow(double start, double end, long id, Cycle cycle, double distance) {
  /** What {@code shadow} prints. */
  public Row row() {
    return new Row()
        .set("start", start)
        .set("end", end)
        .set("id", id)
        .set("symbols", Objects.toString(cycle.symbols(), null))
        .set("distance", distance);
  }
}
