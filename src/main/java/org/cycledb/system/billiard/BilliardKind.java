package org.cycledb.system.billiard;

import java.util.Optional;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Kind;
import org.cycledb.system.SystemFile;

/** Registers {@link FileBilliard}. */
public final class BilliardKind implements Kind.FromFile {
  @Override
  public String name() {
    return FileBilliard.KIND;
  }

  @Override
  public Optional<DynamicalSystem> parse(SystemFile file) {
    return file.has("disks") || file.has("walls")
        ? Optional.of(FileBilliard.of(file))
        : Optional.empty();
  }
}
