package org.cycledb.system;

import java.util.Map;
import java.util.TreeMap;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.io.Arguments;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** A system's named numbers. */
public final class NamedValues {
  private NamedValues() {}

  /**
   * The defaults with these values in their place; an {@link InputException} for an unknown name or
   * a value that is not finite.
   */
  public static Map<String, Double> override(
      String system, Map<String, Double> defaults, Map<String, Double> given) {
    Map<String, Double> values = new TreeMap<>(defaults);
    given.forEach(
        (name, value) -> {
          if (!defaults.containsKey(name)) {
            throw InputException.of(
                "%s has no parameter %s. %s",
                system, Text.quote(name), Text.suggest(name, values.keySet()));
          }
          if (!Double.isFinite(value)) {
            throw new InputException(
                "the parameter " + name + " is " + value + ", but must be a finite number.");
          }
          values.put(name, value + 0.0);
        });
    return values;
  }

  /** The identity of a system that its name and parameters determine. */
  public static Identity identity(
      String system, Map<String, Double> values, @Nullable Double alpha) {
    String name = Identity.name(system, values);
    return new Identity(
        name, system, name.substring(system.length() + 1, name.length() - 1), alpha);
  }

  /** Reads the definition of such an identity. */
  static Map<String, Double> parse(String definition) {
    Map<String, Double> values = new TreeMap<>();
    for (String pair : definition.split(",", -1)) {
      int equals = pair.indexOf('=');
      values.put(
          pair.substring(0, Math.max(0, equals)),
          Arguments.decimal(pair.substring(equals + 1), "a stored parameter").doubleValue());
    }
    return values;
  }
}
