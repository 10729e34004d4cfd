package org.cycledb.system.billiard;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Kind;

/** Registers {@link ThreeDisk}. */
public final class ThreeDiskKind implements Kind.BuiltIn {
  @Override
  public String name() {
    return ThreeDisk.KIND;
  }

  @Override
  public Map<String, Double> defaults() {
    return Map.of("separation", 6.0);
  }

  @Override
  public DynamicalSystem create(ToDoubleFunction<String> parameters) {
    return new ThreeDisk(parameters.applyAsDouble("separation"));
  }
}
