package org.cycledb.plot;

import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.jspecify.annotations.Nullable;

/** What a figure of averages shows: one of the usual quantities, or the mean of an observable. */
public record Shown(@Nullable Plotted quantity, String observable) {
  public static Shown of(Plotted quantity) {
    return new Shown(quantity, "");
  }

  /** The mean that one request for an average gives. */
  public static Shown mean(String request) {
    return new Shown(null, request.split("=", -1)[0].strip());
  }

  String label() {
    return quantity == null ? "mean of " + observable : quantity.label;
  }

  boolean is(Plotted other) {
    return quantity == other;
  }

  double of(Expansion expansion) {
    return quantity == null
        ? expansion.averages().getOrDefault(Quantity.mean(observable), Double.NaN)
        : quantity.of(expansion);
  }

  Uncertain of(Limits limits) {
    return quantity == null ? limits.get(Quantity.mean(observable)) : quantity.of(limits);
  }

  Uncertain of(Measurement measured) {
    return quantity == null
        ? measured.means().getOrDefault(observable, Uncertain.NONE)
        : quantity.of(measured);
  }
}
