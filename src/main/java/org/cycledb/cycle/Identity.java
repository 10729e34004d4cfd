package org.cycledb.cycle;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.output.Row;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset is. Cycles may join a dataset only if their kind and dynamics equal its own.
 *
 * @param name the dataset's name
 * @param kind which kind of system reads the definition
 * @param definition all that determines the cycles, in a canonical form
 * @param alpha the intermittent map's parameter; null for other systems
 */
public record Identity(String name, String kind, String definition, @Nullable Double alpha) {
  private static final int LONGEST_NAME = 1000;
  private static final String CUSTOM = "custom";
  private static final String TABLE = "table";

  /** Starts the line with a few values of a vector field that is written in Java. */
  private static final String SAMPLED = "sampled = ";

  /** Two ways of writing one field round this differently at most, as a share of its size. */
  private static final double SAME_FIELD = 1e-12;

  /** Refuses a name that is blank or longer than 1000 characters. */
  public Identity {
    if (name.isBlank() || name.length() > LONGEST_NAME) {
      throw InputException.of(
          "the dataset name %s must have 1 to %s characters.", Text.quote(name), LONGEST_NAME);
    }
  }

  /** For a finder of one's own. Change the definition whenever its cycles would change. */
  public static Identity of(String name, String definition) {
    return new Identity(name, CUSTOM, definition, null);
  }

  /** For an imported table. */
  public static Identity ofTable(String name) {
    return new Identity(name, TABLE, "", null);
  }

  /** Whether the cycles come from a finder of one's own. */
  public boolean isCustom() {
    return kind.equals(CUSTOM);
  }

  /** Whether the cycles come from an imported table. */
  public boolean isTable() {
    return kind.equals(TABLE);
  }

  /** A name such as {@code henon(a=1.4,b=0.3)}, with the parameters in alphabetical order. */
  public static String name(String system, Map<String, Double> parameters) {
    StringJoiner name = new StringJoiner(",", system + "(", ")").setEmptyValue(system);
    for (Map.Entry<String, Double> parameter : new TreeMap<>(parameters).entrySet()) {
      name.add(parameter.getKey() + "=" + Numbers.format(parameter.getValue()));
    }
    return name.toString();
  }

  /**
   * Throws an {@link InputException} unless the stored dataset is of this same system. The
   * observables of a system's file may differ, as they change no cycle.
   */
  public void requireSameSystem(Identity stored) {
    if (!kind.equals(stored.kind)
        || !(definition.equals(stored.definition)
            || (dynamics().equals(stored.dynamics()) && sameSamples(stored)))) {
      throw InputException.of(
          "the dataset %s holds the cycles of another definition, and the two must not mix."
              + " Give the new one another name. The old one stays, and is read with `dataset` %s.",
          Text.quote(stored.name), Text.shellWord(stored.name));
    }
  }

  private List<String> dynamics() {
    return definition
        .lines()
        .filter(line -> !namesObservables(line) && !isChoice(line) && !isSample(line))
        .map(Numbers::respelled)
        .toList();
  }

  /** The same, with some values of a vector field that the definition cannot hold. */
  public Identity withSamples(double[] rates) {
    String line =
        DoubleStream.of(rates)
            .mapToObj(Numbers::format)
            .collect(Collectors.joining(" ", SAMPLED, ""));
    return new Identity(name, kind, definition + "\n" + line, alpha);
  }

  private boolean isSample(String line) {
    return !isCustom() && line.startsWith(SAMPLED);
  }

  private double[] samples() {
    return definition
        .lines()
        .filter(this::isSample)
        .flatMap(line -> Stream.of(line.substring(SAMPLED.length()).split(" ")))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** True also if either has none. */
  private boolean sameSamples(Identity other) {
    double[] own = samples();
    double[] theirs = other.samples();
    double size = DoubleStream.of(own).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return IntStream.range(0, Math.min(own.length, theirs.length))
        .noneMatch(i -> Math.abs(own[i] - theirs[i]) > SAME_FIELD * size);
  }

  /**
   * The line of the definition with what cycledb chose for it, such as a flow's section; empty if
   * there is none.
   */
  public Optional<String> choiceLine() {
    return definition.lines().filter(this::isChoice).findAny();
  }

  private boolean isChoice(String line) {
    return !isCustom() && line.startsWith("chosen = ");
  }

  /** The line of the definition that has its file's observables; empty if there is none. */
  public Optional<String> observablesLine() {
    return definition.lines().filter(this::namesObservables).findAny();
  }

  private boolean namesObservables(String line) {
    return !isCustom() && line.startsWith("observables = ");
  }

  /** The columns {@code dataset} and {@code alpha}, with which most results start. */
  public Row row() {
    return new Row().set("dataset", name).set("alpha", alpha);
  }
}
