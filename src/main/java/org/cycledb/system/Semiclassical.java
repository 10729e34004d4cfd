package org.cycledb.system;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A Hamiltonian flow, whose cycles carry the phases of their quantum weights as observables. */
public interface Semiclassical extends DynamicalSystem {
  String ACTION = "action";
  String MASLOV = "maslov";

  /** The turns that a stable direction across the motion makes, each of which is a phase of −2π. */
  String WINDING = "winding";

  /** The energy that belongs to a wave number; empty if the file gives no such formula. */
  Optional<DoubleUnaryOperator> level();
}
