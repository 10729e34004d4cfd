package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Text;
import org.cycledb.system.intermittent.IntermittentMap;

/** Makes systems: by name, from a file, or from the definition stored with a dataset. */
public final class Systems {
  /** A system written in Java is registered by one line here. */
  private static final List<BuiltIn> BUILT_IN =
      List.of(
          new BuiltIn(
              IntermittentMap.KIND,
              Map.of("alpha", 0.5),
              given -> new IntermittentMap(given.applyAsDouble("alpha"))));

  private record BuiltIn(
      String name,
      Map<String, Double> defaults,
      Function<ToDoubleFunction<String>, DynamicalSystem> factory) {
    DynamicalSystem with(Map<String, Double> given) {
      Map<String, Double> values = NamedValues.override(name, defaults, given);
      return factory.apply(key -> Objects.requireNonNull(values.get(key)));
    }
  }

  private Systems() {}

  /** The map f(x) = x(1 + 2|2x|^α) of Dettmann and Cvitanović, for α &gt; −1. */
  public static CycleFinder intermittent(double alpha) {
    return new IntermittentMap(alpha);
  }

  /**
   * The system with this name, or in this TOML file, with these parameters in place of its
   * defaults.
   */
  public static DynamicalSystem of(String nameOrFile, Map<String, Double> parameters) {
    for (BuiltIn system : BUILT_IN) {
      if (system.name.equals(nameOrFile)) {
        return system.with(parameters);
      }
    }
    throw new InputException("no system is named " + Text.quote(nameOrFile));
  }

  /**
   * An identity from an export, with the α that its definition implies. A table may not take the
   * name of a built-in system's dataset.
   */
  public static Identity complete(Identity identity) {
    Optional<Identity> own = restore(identity).map(DynamicalSystem::identity);
    for (BuiltIn system : BUILT_IN) {
      if (identity.name().startsWith(system.name + "(")
          && !own.map(Identity::name).equals(Optional.of(identity.name()))) {
        throw new InputException(
            "the name "
                + Text.quote(identity.name())
                + " belongs to other cycles, of the built-in system "
                + system.name
                + ". Choose another --dataset.");
      }
    }
    return new Identity(
        identity.name(),
        identity.kind(),
        identity.definition(),
        own.map(Identity::alpha).orElse(null));
  }

  /** The system of a stored dataset; empty for an imported table or a finder of one's own. */
  public static Optional<DynamicalSystem> restore(Identity identity) {
    for (BuiltIn system : BUILT_IN) {
      if (system.name.equals(identity.kind())) {
        return Optional.of(system.with(NamedValues.parse(identity.definition())));
      }
    }
    return Optional.empty();
  }
}
