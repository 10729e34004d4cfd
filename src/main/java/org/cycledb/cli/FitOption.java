package org.cycledb.cli;

import org.cycledb.EstimateOptions;

/** The option that keeps an answer to cycles alone. */
final class FitOption extends OptionGroup {
  private final Argument<Boolean> unfitted =
      flag("--no-fit", "Keeps to cycles alone, with no weights fitted to a trajectory.");

  EstimateOptions apply(EstimateOptions options) {
    return options.fit(!unfitted.get());
  }
}
