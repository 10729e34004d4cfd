package org.cycledb.fit;

import java.util.Set;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;

/**
 * The covariance of an observable with itself at a lag. It has no value past the lag that the
 * cycles support.
 */
public record Covariance(
    String observable, double lag, Uncertain correlation, Set<Caveat> caveats) {
  /** What {@code correlate} prints. */
  public Row row() {
    return new Row()
        .set("observable", observable)
        .set("lag", lag)
        .setUncertain("correlation", correlation)
        .set("method", Double.isNaN(correlation.value()) ? null : Method.LEAST_SQUARES.toString())
        .set("caveat", Caveat.words(caveats));
  }
}
