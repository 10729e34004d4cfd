package org.cycledb.system.lorentz;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Kind;

/** Registers the two kinds of cycle of the Lorentz gas. */
public abstract class LorentzKind implements Kind.BuiltIn {
  LorentzKind() {}

  @Override
  public Map<String, Double> defaults() {
    return Map.of("gap", 0.3);
  }

  public static final class Elementary extends LorentzKind {
    @Override
    public String name() {
      return ElementaryGas.KIND;
    }

    @Override
    public DynamicalSystem create(ToDoubleFunction<String> parameters) {
      return new ElementaryGas(parameters.applyAsDouble("gap"));
    }
  }

  public static final class Reduced extends LorentzKind {
    @Override
    public String name() {
      return ReducedGas.KIND;
    }

    @Override
    public DynamicalSystem create(ToDoubleFunction<String> parameters) {
      return new ReducedGas(parameters.applyAsDouble("gap"));
    }
  }
}
