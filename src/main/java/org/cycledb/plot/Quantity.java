package org.cycledb.plot;

import java.util.Locale;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.Simulation;

/** A result of an expansion that a figure can show. */
public enum Quantity {
  DIFFUSION("diffusion constant D"),
  LYAPUNOV("Lyapunov exponent"),
  ESCAPE_RATE("escape rate"),
  /** The size of the flow conservation sum. */
  ZETA("|1/ζ(1)|");

  final String label;

  Quantity(String label) {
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
    return limits.get(name().toLowerCase(Locale.ROOT));
  }

  Uncertain of(Measurement measured) {
    Simulation simulation = measured.simulation();
    return switch (this) {
      case DIFFUSION -> Uncertain.of(simulation.diffusion(), simulation.diffusionError());
      case LYAPUNOV -> measured.lyapunov();
      case ESCAPE_RATE -> Uncertain.of(simulation.escapeRate(), simulation.escapeRateError());
      case ZETA -> Uncertain.NONE;
    };
  }
}
