package org.cycledb.plot;

import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.jspecify.annotations.Nullable;

/** A result of an expansion that a figure can show. */
public enum Plotted {
  DIFFUSION("diffusion constant D", Quantity.DIFFUSION),
  LYAPUNOV("Lyapunov exponent", Quantity.LYAPUNOV),
  ESCAPE_RATE("escape rate", Quantity.ESCAPE_RATE),
  /** The size of the flow conservation sum. */
  ZETA("|1/ζ(1)|", null);

  final String label;

  @SuppressWarnings("ImmutableEnumChecker")
  private final @Nullable Quantity quantity;

  Plotted(String label, @Nullable Quantity quantity) {
    this.quantity = quantity;
    this.label = label;
  }

  double of(Expansion expansion) {
    return switch (this) {
      case DIFFUSION -> expansion.diffusion();
      case LYAPUNOV -> expansion.lyapunov();
      case ESCAPE_RATE -> expansion.escapeRate();
      case ZETA -> Math.abs(expansion.zeta());
    };
  }

  /** The limit, which for the conservation sum is not estimated. */
  Uncertain of(Limits limits) {
    return quantity == null ? Uncertain.NONE : limits.get(quantity);
  }

  Uncertain of(Measurement measured) {
    return measured.values().getOrDefault(quantity, Uncertain.NONE);
  }
}
