package org.cycledb.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cycledb.cycle.DatasetName;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.io.TextFile;
import org.cycledb.orbit.ReturnMap;
import org.cycledb.support.Numbers;
import org.cycledb.support.Resources;
import org.cycledb.support.Text;

/** Makes systems: by name, from a file, or from the definition stored with a dataset. */
public final class Systems {
  /** The system that the option and the column {@code alpha} refer to. */
  public static final String OF_ALPHA = "intermittent";

  private Systems() {}

  /** The map f(x) = x(1 + 2|2x|^α) of Dettmann and Cvitanović, for α &gt; −1. */
  public static CycleFinder intermittent(double alpha) {
    return of(OF_ALPHA, Map.of("alpha", alpha)).as(CycleFinder.class).orElseThrow();
  }

  /**
   * The system with this name, or in this TOML file, with these parameters in place of its
   * defaults.
   */
  public static DynamicalSystem of(String nameOrFile, Map<String, Double> parameters) {
    Optional<DynamicalSystem> builtIn =
        Kinds.called(nameOrFile).flatMap(kind -> kind.named(parameters));
    if (builtIn.isPresent()) {
      return builtIn.get();
    }
    return Kinds.parse(read(nameOrFile, parameters));
  }

  /**
   * A flow whose velocity is written in Java. The database cannot keep that code, so pass this
   * system to each call, and give it a new name whenever the code changes.
   *
   * @param definition the text of a flow's file, without the key {@code flow}
   */
  public static DynamicalSystem flow(String definition, VectorField field) {
    return Kinds.plug(SystemFile.parse(definition, "the flow's definition", Map.of()), field);
  }

  /**
   * A system whose return map is written in Java. The database cannot keep that code, so pass this
   * system to each call, and give it a new name whenever the code changes.
   *
   * @param definition the keys {@code name} and {@code variables} of a system file, and any {@code
   *     parameters} and {@code observables}
   * @param map makes the map from the values of the parameters
   */
  public static DynamicalSystem returnMap(
      String definition, Function<Map<String, Double>, ReturnMap> map) {
    return new JavaReturnMap(SystemFile.parse(definition, "the map's definition", Map.of()), map);
  }

  /** The name that a file's system has at these parameters, even if it is unsound there. */
  public static Optional<String> nameInFile(String nameOrFile, Map<String, Double> parameters) {
    return Kinds.builtIn().contains(nameOrFile)
        ? Optional.empty()
        : Optional.of(read(nameOrFile, parameters).identity("").name());
  }

  private static SystemFile read(String nameOrFile, Map<String, Double> parameters) {
    Path file = Path.of(nameOrFile);
    Map<String, String> examples = examples();
    String text = examples.get(nameOrFile);
    if (text == null && !Files.exists(file)) {
      List<String> names =
          Stream.concat(Kinds.builtIn().stream(), examples.keySet().stream()).toList();
      String mend =
          nameOrFile.endsWith(".toml")
              ? "Check the path. Cycles that are stored need no file: choose them with `dataset`"
                  + " NAME."
              : Text.suggest(nameOrFile, names);
      throw new InputException(
          "there is no system or file " + Text.quote(nameOrFile) + ". " + mend);
    }
    return SystemFile.parse(text == null ? TextFile.read(file) : text, nameOrFile, parameters);
  }

  /**
   * A dataset's name without the parameters that have their defaults.
   *
   * @param recorded that which its system's file gave; if empty, the system must be built in
   */
  public static String shortName(String name, String recorded) {
    DatasetName full = DatasetName.of(name);
    if (DatasetName.of(recorded).abbreviates(full)) {
      return recorded;
    }
    Map<String, Double> changed = new TreeMap<>(full.parameters());
    if (Kinds.called(full.system()).orElse(null) instanceof Kind.BuiltIn kind) {
      changed.entrySet().removeAll(kind.defaults().entrySet());
      return Identity.name(full.system(), changed);
    }
    String text = examples().get(full.system());
    SystemFile example = text == null ? null : SystemFile.parse(text, name, Map.of());
    boolean alike = example != null && example.parameters().keySet().equals(changed.keySet());
    return alike ? read(full.system(), changed).shortName() : name;
  }

  private static Map<String, String> examples() {
    return Resources.read("org/cycledb/examples", ".toml");
  }

  /** The system that a reference is, if it is more than a name. */
  public static Optional<DynamicalSystem> given(DatasetRef ref) {
    return ref instanceof DynamicalSystem system ? Optional.of(system) : Optional.empty();
  }

  /**
   * An identity from an export, with the α that its definition implies. A table may not take the
   * name of a built-in system's dataset.
   */
  public static Identity complete(Identity identity) {
    Optional<Identity> own = restore(identity).map(DynamicalSystem::identity);
    for (String system : Kinds.builtIn()) {
      if (identity.name().startsWith(system + "(")
          && !own.map(Identity::name).equals(Optional.of(Numbers.respelled(identity.name())))) {
        throw InputException.of(
            "the name %s belongs to other cycles, of the built-in system %s. Choose another"
                + " `dataset`.",
            Text.quote(identity.name()), system);
      }
    }
    return new Identity(
        identity.name(),
        identity.kind(),
        identity.definition(),
        own.map(Identity::alpha).orElse(null));
  }

  /**
   * Whether a system's dynamics is in the caller's code, of which its stored definition says too
   * little.
   */
  public static boolean isInJava(DynamicalSystem system) {
    return Kinds.called(system.identity().kind()).isEmpty();
  }

  /** The system of a stored dataset; empty for an imported table or a finder of one's own. */
  public static Optional<DynamicalSystem> restore(Identity identity) {
    return Kinds.called(identity.kind()).map(kind -> kind.restore(identity));
  }
}
