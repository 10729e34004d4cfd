package org.cycledb.system.flow.hamiltonian;

import java.util.Optional;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Kind;
import org.cycledb.system.SystemFile;

/** Registers {@link HamiltonianFlow}, which also takes a {@code flow} that has Hamilton's form. */
public final class HamiltonianKind implements Kind.FromFile {
  @Override
  public String name() {
    return HamiltonianFlow.KIND;
  }

  @Override
  public Optional<DynamicalSystem> parse(SystemFile file) {
    return file.has("hamiltonian") || EnergyShell.canonicalOrder(file).isPresent()
        ? Optional.of(HamiltonianFlow.of(file))
        : Optional.empty();
  }
}
