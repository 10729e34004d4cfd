package org.cycledb.plot;

import org.cycledb.expansion.Expansion;

/** A result of an expansion that a figure can show. */
public enum Quantity {
  /** The diffusion constant. */
  DIFFUSION("diffusion constant D"),
  /** The Lyapunov exponent. */
  LYAPUNOV("Lyapunov exponent"),
  /** The escape rate. */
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

  Figure.Axis axis() {
    return new Figure.Axis(label, this == ZETA);
  }
}
