package org.cycledb.cli;

import org.cycledb.expansion.Kernel;
import org.jspecify.annotations.Nullable;

/** The options that soften a stability cutoff. */
final class Smoothing extends OptionGroup {
  private final Argument<Boolean> smooth =
      flag("--smooth", "Weighs each pseudo-cycle by (1 - |Λ|/L)².");

  private final Argument<@Nullable Kernel> kernel =
      option(
          "--kernel",
          "K",
          Kernel.class,
          "Smooths by quadratic, as --smooth does, or by flat: (1 - (|Λ|/L)²)⁴.");

  Kernel kernel() {
    return kernel.get() != null ? kernel.get() : smooth.get() ? Kernel.QUADRATIC : Kernel.SHARP;
  }
}
