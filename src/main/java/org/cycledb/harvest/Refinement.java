package org.cycledb.harvest;

import java.util.Locale;
import java.util.Objects;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.output.Row;
import org.jspecify.annotations.Nullable;

/**
 * What became of one guess.
 *
 * @param guess its place among the guesses, from 1
 * @param id that of the stored cycle, as in the view {@code cycle_details}; null if none is stored
 * @param cycle null unless it led to an unstable one
 * @param moved the greatest change of any coordinate; NaN if it led to no orbit
 * @param reason why it is not stored; empty if it is
 */
public record Refinement(
    String dataset,
    int guess,
    Status status,
    @Nullable Long id,
    @Nullable Cycle cycle,
    @Nullable Excluded excluded,
    double duration,
    double moved,
    String reason) {
  /** A cycle that is marginal counts as stable. */
  public enum Status {
    NEW,
    KNOWN,
    STABLE,
    FAILED
  }

  /** What {@code refine} prints. */
  public Row row() {
    String symbols =
        cycle != null
            ? Objects.toString(cycle.symbols(), "")
            : excluded != null ? excluded.symbols() : "";
    int period = cycle != null ? cycle.period() : excluded != null ? excluded.period() : 0;
    return new Row()
        .set("dataset", dataset)
        .set("guess", guess)
        .set("status", status.name().toLowerCase(Locale.ROOT))
        .set("id", id)
        .set("symbols", symbols.isEmpty() ? null : symbols)
        .set("period", period == 0 ? null : period)
        .set("duration", duration)
        .set("stability", cycle == null ? Double.NaN : cycle.stability())
        .set("moved", moved)
        .set("reason", reason.isEmpty() ? null : reason);
  }
}
