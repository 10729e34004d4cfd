package org.cycledb.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Observables as text: the formula of each, by name, in order. One whose sums came with the cycles,
 * as from a table, has an empty formula. Spaces are taken out, as in a stored definition, so that
 * equal formulas are equal texts.
 */
public final class Formulas {
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

  private Formulas() {}

  /** Those that the file of a system names. */
  public static Map<String, String> declared(Identity identity) {
    String source = "the definition of " + identity.name();
    return identity
        .observablesLine()
        .map(line -> SystemFile.observableTexts(line, source))
        .orElse(Map.of());
  }

  /**
   * Those of the sums that a dataset's cycles carry.
   *
   * @param recorded one for each of the layout's observables, or none if they are the definition's
   */
  public static Map<String, String> stored(
      Identity identity, Layout layout, List<String> recorded) {
    List<String> names = layout.observables();
    boolean own = recorded.size() == names.size();
    Map<String, String> declared = own ? Map.of() : declared(identity);
    Map<String, String> formulas = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      formulas.put(names.get(i), own ? recorded.get(i) : declared.getOrDefault(names.get(i), ""));
    }
    return formulas;
  }

  /** Those that a system's own cycles carry. */
  public static Map<String, String> of(DynamicalSystem system) {
    return stored(system.identity(), system.layout(), List.of());
  }

  /**
   * Reads what a user asks for. Each request is NAME=FORMULA, the name of a known observable, or a
   * formula that is its own name.
   *
   * @param system null for cycles that have none, of which only the known observables can be had
   */
  public static Map<String, String> chosen(
      List<String> requests, Map<String, String> known, @Nullable Observed system) {
    Map<String, String> chosen = new LinkedHashMap<>();
    for (String request : requests) {
      int equals = known.containsKey(request) ? -1 : request.indexOf('=');
      String name =
          equals >= 0
              ? request.substring(0, equals).strip()
              : known.containsKey(request) ? request : request.strip();
      String formula = equals < 0 ? known.get(name) : null;
      if (formula == null) {
        formula = checked(name, request.substring(equals + 1), equals >= 0, known, system);
      }
      String earlier = chosen.put(name, formula);
      if (earlier != null && !earlier.equals(formula)) {
        throw InputException.of(
            "the observable %s is given two formulas. Name one of them otherwise.",
            Text.quote(name));
      }
    }
    for (String name : new Layout(0, List.copyOf(chosen.keySet())).observables()) {
      if (chosen.containsKey(name + "_error")
          || (name.equals(Colliding.FREE_TIME) && system instanceof Colliding)) {
        throw InputException.of(
            "the observable %s would share its column of results with another. Name it otherwise.",
            Text.quote(name));
      }
    }
    return chosen;
  }

  private static String checked(
      String name,
      String text,
      boolean named,
      Map<String, String> known,
      @Nullable Observed system) {
    List<String> variables = system == null ? List.of() : system.variables();
    if (!named && NAME.matcher(name).matches() && !variables.contains(name)) {
      throw InputException.of(
          "no observable %sis named %s. %s %s",
          system == null ? "" : "or variable ",
          Text.quote(name),
          Text.suggest(
              name, Stream.concat(known.keySet().stream(), variables.stream()).distinct().toList()),
          system == null
              ? "Without a system, observables come only from an import with `observables`."
              : "Give a new one as NAME=FORMULA.");
    }
    if (system == null) {
      throw InputException.of(
          "the formula %s needs the orbits, and these cycles have no system to rebuild them from."
              + " Import its sums as a column, with `observables`.",
          Text.quote(text));
    }
    if ("".equals(known.get(name))) {
      throw InputException.of(
          "%s is one of the system's own observables. Give the formula another name.",
          Text.quote(name));
    }
    Observables.parse(name, text, system);
    return text.replaceAll("\\s", "");
  }

  /** Requests that mean these formulas to one who knows none of them. */
  public static List<String> requests(Map<String, String> formulas) {
    return formulas.entrySet().stream()
        .map(each -> each.getKey() + (each.getValue().isEmpty() ? "" : "=" + each.getValue()))
        .toList();
  }
}
