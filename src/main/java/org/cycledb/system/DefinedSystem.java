package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;

/** What every system from a file has: its identity, its parameters and its observables. */
public abstract class DefinedSystem implements Observed {
  private final Identity identity;
  private final Map<String, Double> parameters;
  private final Observables observables;
  private final List<String> variables;
  private final Layout layout;
  private final String shortName;

  /**
   * Reads those from the file, for a system of this kind, with these variables and this many
   * components of translation.
   */
  protected DefinedSystem(SystemFile file, String kind, List<String> variables, int translations) {
    this(file, kind, variables, translations, List.of());
  }

  /** The same for one whose cycles carry some sums of its own, after those of the file. */
  protected DefinedSystem(
      SystemFile file, String kind, List<String> variables, int translations, List<String> own) {
    this.variables = variables;
    identity = file.identity(kind);
    shortName = file.shortName();
    parameters = file.parameters();
    observables = file.observables(variables);
    layout =
        new Layout(
            translations, Stream.concat(observables.names().stream(), own.stream()).toList());
  }

  @Override
  public Identity identity() {
    return identity;
  }

  @Override
  public final Layout layout() {
    return layout;
  }

  @Override
  public final Map<String, Double> parameters() {
    return parameters;
  }

  @Override
  public final List<String> variables() {
    return variables;
  }

  /** The observables that the file names. */
  protected final Observables observables() {
    return observables;
  }

  @Override
  public final String shortName() {
    return shortName;
  }
}
