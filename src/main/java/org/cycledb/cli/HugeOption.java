package org.cycledb.cli;

import org.cycledb.CycleDatabase;
import picocli.CommandLine.Option;

/** The flag of the commands that may harvest. */
final class HugeOption {
  @Option(
      names = {"--allow-huge", "--force"},
      description = "Allows a harvest estimated above 2e8 cycles.")
  private boolean allowed;

  CycleDatabase apply(CycleDatabase database) {
    return database.withHugeHarvests(allowed);
  }
}
