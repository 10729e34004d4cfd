package org.cycledb.system;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.io.TextFile;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A system's TOML file, or one table in it: typed values, and errors that say where. */
public final class SystemFile {
  private static final int DEEPEST = 20;
  private static final Pattern TEXT_OR_COMMENT =
      Pattern.compile("\"[^\"\n]*+\"|'[^'\n]*+'|#[^\n]*+");

  private final TomlTable table;
  private final String source;
  private final Map<String, Double> parameters;

  /**
   * The parameters that differ from the file's; null in a stored definition, which has no defaults.
   */
  private @Nullable Map<String, Double> changed;

  /** The named formulas that its other formulas may use. */
  private Map<String, Supplier<Formula>> definitions = Map.of();

  private SystemFile(TomlTable table, String source, Map<String, Double> parameters) {
    this.table = table;
    this.source = source;
    this.parameters = parameters;
  }

  static SystemFile parse(String text, String source, Map<String, Double> overrides) {
    int depth = 0;
    String structure = TEXT_OR_COMMENT.matcher(text).replaceAll("");
    for (int i = 0; i < structure.length(); i++) {
      depth +=
          "[{".indexOf(structure.charAt(i)) >= 0
              ? 1
              : "]}".indexOf(structure.charAt(i)) >= 0 && depth > 0 ? -1 : 0;
      if (depth > DEEPEST) {
        throw new InputException(
            source + ": the nesting of brackets is deeper than the limit of " + DEEPEST + ".");
      }
    }
    TomlParseResult parsed =
        Toml.parse(
            Normalizer.normalize(text, Normalizer.Form.NFC)
                .replace('−', '-')
                .replace('\u00A0', ' '));
    if (TextFile.isGarbled(structure)) {
      throw notUtf8(source);
    }
    if (parsed.hasErrors()) {
      TomlParseError error = parsed.errors().get(0);
      throw InputException.of(
          "%s, line %s, column %s: this is not TOML: %s. Text and formulas go in quotes.",
          source, error.position().line(), error.position().column(), error.getMessage());
    }
    if (TextFile.isGarbled(text) && TextFile.isGarbled(Definitions.of(parsed, Map.of()))) {
      throw notUtf8(source);
    }
    SystemFile bare = new SystemFile(parsed, source, Map.of());
    bare.allowOnly(
        "name parameters observables domain branch formula lift cuts jumps_at_edge variables map"
            + " start wrap box flow section partition alphabet symmetry forcing_period chosen"
            + " define hamiltonian energy clock side symmetries escape maslov_per_crossing"
            + " transverse level disks walls");
    Map<String, Double> changed = new TreeMap<>();
    SystemFile file = new SystemFile(parsed, source, bare.resolveParameters(overrides, changed));
    file.changed = changed;
    return file;
  }

  private static InputException notUtf8(String source) {
    return new InputException(source + " is not UTF-8, outside its comments. Save it as UTF-8.");
  }

  /** The definition that a dataset stores. */
  static SystemFile ofStored(String definition, String source) {
    SystemFile file = parse(definition, source, Map.of());
    file.changed = null;
    return file;
  }

  private SystemFile reread(String more, Map<String, Double> values) {
    return parse(Definitions.of(table, parameters) + "\n" + more, source, values);
  }

  /** The same with one more line. */
  public SystemFile with(String line) {
    SystemFile file = reread(line, Map.of());
    file.changed = changed;
    return file;
  }

  /** The same with a box in place of its start, which is twice as wide as these points. */
  public SystemFile around(List<double[]> points) {
    StringJoiner box = new StringJoiner(", ", "box = [", "]");
    for (int i = 0; i < names("variables").size(); i++) {
      int variable = i;
      DoubleSummaryStatistics seen =
          points.stream().mapToDouble(point -> point[variable]).summaryStatistics();
      double margin = (seen.getMax() - seen.getMin()) / 2 + 1e-9 * Math.abs(seen.getMax()) + 1e-99;
      box.add(List.of(seen.getMin() - margin, seen.getMax() + margin).toString());
    }
    return parse(
        Definitions.of(table, parameters).replaceFirst("(?m)^start = .*$", box.toString()),
        source,
        Map.of());
  }

  /** The same at other values of its parameters. */
  public SystemFile at(Map<String, Double> values) {
    return reread("", values);
  }

  /** The items of a list, as they are written. */
  public List<String> texts(String key) {
    return list(key, 0).stream().map(Object::toString).toList();
  }

  /**
   * In the file's order, so that each may be a formula in earlier ones, as they were overridden.
   */
  private Map<String, Double> resolveParameters(
      Map<String, Double> overrides, Map<String, Double> changed) {
    Map<String, Double> values = new TreeMap<>();
    Optional<SystemFile> section = section("parameters");
    for (String name : section.map(found -> found.table.keySet()).orElse(Set.of())) {
      SystemFile withEarlier = new SystemFile(section.orElseThrow().table, source, values);
      double written = withEarlier.number(withEarlier.identifier(name, name), Double.NaN);
      double value = overrides.getOrDefault(name, written);
      values.put(name, value);
      if (value != written) {
        changed.put(name, value);
      }
    }
    return NamedValues.override(text("name"), values, overrides);
  }

  /** The parameters' values, after any overrides. */
  Map<String, Double> parameters() {
    return parameters;
  }

  /** The identity of the system. Comments, spacing and the order of keys do not affect it. */
  Identity identity(String kind) {
    return new Identity(
        Identity.name(systemName(), parameters), kind, Definitions.of(table, parameters), null);
  }

  /** Its name with only the parameters that were changed; empty if that is not known. */
  String shortName() {
    return changed == null ? "" : Identity.name(systemName(), changed);
  }

  private String systemName() {
    String name = text("name");
    return Kinds.builtIn().contains(name) ? name + "-file" : name;
  }

  /** Refuses any key but these, which are parted by spaces, and offers the nearest. */
  public void allowOnly(String words) {
    List<String> known = List.of(words.split(" "));
    for (String key : keys()) {
      if (!known.contains(key)) {
        throw new InputException(where(key) + " is not a known key. " + Text.suggest(key, known));
      }
    }
  }

  public boolean has(String key) {
    return table.contains(List.of(key));
  }

  /** The keys, in alphabetical order. */
  public Set<String> keys() {
    return new TreeSet<>(table.keySet());
  }

  /** A text that must be there. */
  public String text(String key) {
    if (require(key) instanceof String text && !text.isBlank()) {
      return text;
    }
    throw fault(key, "must be text in quotes");
  }

  /** A number, or a formula in the parameters. */
  public double number(String key, double fallback) {
    return has(key) ? number(require(key), key) : fallback;
  }

  /** A key that is true or false, and false if it is not there. */
  public boolean flag(String key) {
    String value = has(key) ? require(key).toString() : "false";
    if (!value.matches("true|false")) {
      throw fault(key, "must be true or false");
    }
    return Boolean.parseBoolean(value);
  }

  /** A list of this many rising pairs of numbers. */
  public List<Interval> intervals(String key, int count) {
    return ranges(key, count).stream().map(each -> rising(key, each.low(), each.high())).toList();
  }

  /** The same, where the two numbers of a pair may also be equal. */
  public List<Interval> ranges(String key, int count) {
    List<Interval> ranges = new ArrayList<>();
    for (Object item : list(key, count)) {
      if (!(item instanceof TomlArray pair && pair.size() == 2)) {
        throw fault(key, "must have a pair [low, high] for each variable");
      }
      double low = number(pair.get(0), key);
      double high = number(pair.get(1), key);
      ranges.add(low == high ? new Interval(low, high) : rising(key, low, high));
    }
    return ranges;
  }

  /** A rising pair of numbers. */
  public Interval interval(String key) {
    double[] ends = numbers(key, 2);
    return rising(key, ends[0], ends[1]);
  }

  private Interval rising(String key, double low, double high) {
    Interval interval = new Interval(low, high);
    if (!(interval.width() > 0 && Double.isFinite(interval.width()))) {
      throw fault(key, "is " + interval + ", but must rise");
    }
    return interval;
  }

  /** A list of this many such numbers, or of any length if that is 0. */
  public double[] numbers(String key, int count) {
    return list(key, count).stream().mapToDouble(item -> number(item, key)).toArray();
  }

  private double number(Object value, String key) {
    double number =
        value instanceof Number plain
            ? plain.doubleValue()
            : formula(value, key, List.of()).value();
    if (!Double.isFinite(number)) {
      throw fault(key, "is " + number + ", but must be finite");
    }
    return number + 0.0;
  }

  /** A list of distinct names that no parameter has. */
  public List<String> names(String key) {
    List<String> names =
        list(key, 0).stream().map(item -> identifier(item.toString(), key)).toList();
    if (Set.copyOf(names).size() < names.size()
        || !Collections.disjoint(names, parameters.keySet())) {
      throw fault(key, "must differ from each other and from the parameters");
    }
    return names;
  }

  private String identifier(String name, String key) {
    if (!name.matches("[\\p{L}_][\\p{L}\\d_]*")) {
      throw fault(key, "must be made of letters, digits and _, unlike " + Text.quote(name));
    }
    return name;
  }

  /** The same file, whose formulas may also use those under {@code define}, in any order. */
  public SystemFile withDefinitions(List<String> variables) {
    SystemFile file = new SystemFile(table, source, parameters);
    file.changed = changed;
    Map<String, Supplier<Formula>> named = new TreeMap<>();
    file.definitions = named;
    Map<String, Optional<Formula>> made = new HashMap<>();
    file.section("define")
        .ifPresent(
            section -> {
              for (String name : section.keys()) {
                if (variables.contains(section.identifier(name, name))
                    || parameters.containsKey(name)) {
                  throw section.fault(name, "must differ from the variables and the parameters");
                }
                named.put(name, () -> section.defined(name, variables, made));
              }
            });
    // A definition that nothing uses must be sound too.
    named.values().forEach(formula -> Objects.requireNonNull(formula.get()));
    return file;
  }

  private Formula defined(
      String name, List<String> variables, Map<String, Optional<Formula>> made) {
    Optional<Formula> known = made.putIfAbsent(name, Optional.empty());
    Formula formula =
        known == null
            ? formula(name, variables)
            : known.orElseThrow(() -> fault(name, "is defined by way of itself. Write it out"));
    made.put(name, Optional.of(formula));
    return formula;
  }

  public Map<String, Supplier<Formula>> definitions() {
    return definitions;
  }

  /** A formula that must be there. */
  public Formula formula(String key, List<String> variables) {
    return formula(require(key), key, variables);
  }

  /** A list of formulas, one for each variable. */
  public List<Formula> formulas(String key, List<String> variables) {
    return formulas(key, variables.size(), variables);
  }

  /** A list of this many formulas. */
  public List<Formula> formulas(String key, int count, List<String> variables) {
    return list(key, count).stream().map(item -> formula(item, key, variables)).toList();
  }

  private Formula formula(Object value, String key, List<String> variables) {
    if (!(value instanceof String || value instanceof Number)) {
      throw fault(key, "must be a number, or a formula in quotes");
    }
    if (!Collections.disjoint(variables, parameters.keySet())) {
      throw fault(
          "parameters", "must not take the name of a variable, " + String.join(" or ", variables));
    }
    return Formula.parse(
        value.toString(),
        variables,
        parameters,
        variables.isEmpty() ? Map.of() : definitions,
        where(key));
  }

  /** The observables, in alphabetical order. */
  Observables observables(List<String> variables) {
    Map<String, Formula> formulas = new TreeMap<>();
    SystemFile section = section("observables").orElse(null);
    if (section != null) {
      section.keys().forEach(name -> formulas.put(name, section.formula(name, variables)));
    }
    return new Observables(formulas);
  }

  /** The formulas of the observables in this line of a stored definition. */
  static Map<String, String> observableTexts(String line, String source) {
    Map<String, String> texts = new TreeMap<>();
    SystemFile section =
        new SystemFile(Toml.parse(line), source, Map.of()).section("observables").orElse(null);
    if (section != null) {
      section.keys().forEach(name -> texts.put(name, section.require(name).toString()));
    }
    return texts;
  }

  /** The table under a key, if there is one. */
  public Optional<SystemFile> section(String key) {
    return has(key) ? Optional.of(section(require(key), key)) : Optional.empty();
  }

  /** The tables of an array such as {@code [[branch]]}. */
  public List<SystemFile> sections(String key) {
    return list(key, 0).stream().map(item -> section(item, key)).toList();
  }

  private SystemFile section(Object value, String key) {
    if (value instanceof TomlTable inner) {
      SystemFile section = new SystemFile(inner, source, parameters);
      section.definitions = definitions;
      return section;
    }
    throw fault(key, "must be a table, such as { a = 1 }");
  }

  private List<Object> list(String key, int count) {
    if (require(key) instanceof TomlArray array
        && !array.isEmpty()
        && (count == 0 || array.size() == count)) {
      return array.toList();
    }
    throw fault(key, "must be a list" + (count == 0 ? "" : " of " + count) + " in square brackets");
  }

  private Object require(String key) {
    Object value = table.get(List.of(key));
    if (value == null) {
      throw fault(key, "is missing. Add it");
    }
    return value;
  }

  /** An error about the value of a key. */
  public InputException fault(String key, String problem) {
    return new InputException(where(key) + " " + problem + ".");
  }

  private String where(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return source + (position == null ? "" : ", line " + position.line()) + ": " + Text.quote(key);
  }

  /** A list of lists, each of this many numbers, which these words name. */
  public List<double[]> rows(String key, int width, String names) {
    List<double[]> rows = new ArrayList<>();
    for (Object item : list(key, 0)) {
      if (!(item instanceof TomlArray row && row.size() == width)) {
        throw fault(key, "must be a list of lists in square brackets, each with " + names);
      }
      rows.add(row.toList().stream().mapToDouble(each -> number(each, key)).toArray());
    }
    return rows;
  }
}
