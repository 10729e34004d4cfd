package org.cycledb.fit;

import java.util.Objects;
import java.util.Set;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.jspecify.annotations.Nullable;

/**
 * The density of an observable in one bin.
 *
 * @param method how the cycles gave it; null if none converged
 */
public record Density(
    String observable,
    double from,
    double to,
    Uncertain density,
    @Nullable Method method,
    Set<Caveat> caveats) {
  /** What {@code density} prints. */
  public Row row() {
    return new Row()
        .set("observable", observable)
        .set("from", from)
        .set("to", to)
        .setUncertain("density", density)
        .set("method", Objects.toString(method, null))
        .set("caveat", Caveat.words(caveats));
  }
}
