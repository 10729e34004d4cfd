package org.cycledb.cli;

import org.cycledb.CycleDatabase;

/** The flag of the commands that may harvest. */
final class HugeOption extends OptionGroup {
  private final Argument<Boolean> allowed =
      flag("--allow-huge,--force", "Allows a harvest estimated above 2e8 cycles.");

  CycleDatabase apply(CycleDatabase database) {
    return database.withHugeHarvests(allowed.get());
  }
}
