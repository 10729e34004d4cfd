package org.cycledb.system.lorentz;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Kind;

/** Registers the two kinds of cycle of the Lorentz gas, and the gas in a field. */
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

  public static final class Driven extends LorentzKind {
    @Override
    public String name() {
      return DrivenGas.KIND;
    }

    @Override
    public Map<String, Double> defaults() {
      return Map.of("gap", 0.236, "field", 0.5);
    }

    @Override
    public DynamicalSystem create(ToDoubleFunction<String> parameters) {
      return new DrivenGas(parameters.applyAsDouble("gap"), parameters.applyAsDouble("field"));
    }
  }
}
