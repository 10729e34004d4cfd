package org.cycledb.system;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;

/**
 * Makes the systems of one kind. A new kind is a sub-package with such a class, and a line that
 * names it in {@code META-INF/services/org.cycledb.system.Kind}.
 */
public interface Kind {
  /** What its datasets store as their kind. Never change it. */
  String name();

  /** The system of a stored dataset of this kind. */
  DynamicalSystem restore(Identity identity);

  /** The system that users call by the kind's name, with these parameters; empty if none is. */
  default Optional<DynamicalSystem> named(Map<String, Double> parameters) {
    return Optional.empty();
  }

  /** The system that a file describes; empty if the file is of another kind. */
  default Optional<DynamicalSystem> parse(SystemFile file) {
    return Optional.empty();
  }

  /** The flow that a file describes but for its formulas; empty for a kind that has no flows. */
  default Optional<DynamicalSystem> plug(SystemFile file, VectorField field) {
    return Optional.empty();
  }

  /** A system written in Java, which its name and its parameters determine. */
  interface BuiltIn extends Kind {
    /** Each parameter, with its default. */
    Map<String, Double> defaults();

    /** The system with the parameters that this function gives by name. */
    DynamicalSystem create(ToDoubleFunction<String> parameters);

    @Override
    default Optional<DynamicalSystem> named(Map<String, Double> parameters) {
      Map<String, Double> values = NamedValues.override(name(), defaults(), parameters);
      return Optional.of(create(key -> Objects.requireNonNull(values.get(key))));
    }

    @Override
    default DynamicalSystem restore(Identity identity) {
      return named(NamedValues.parse(identity.definition())).orElseThrow();
    }
  }

  /** Systems that users write in files, whose stored definition is such a file. */
  interface FromFile extends Kind {
    @Override
    default DynamicalSystem restore(Identity identity) {
      String source = "the definition of " + identity.name();
      String refusal = source + " is not that of a system of the kind " + name() + ".";
      return parse(SystemFile.ofStored(identity.definition(), source))
          .orElseThrow(() -> new InputException(refusal));
    }
  }
}
