package org.cycledb.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Role;
import org.cycledb.table.sheet.Shape;

/**
 * Which columns of a table play which role: as {@code --columns} says, and otherwise as the header
 * does.
 */
final class ColumnMap {
  private final Shape shape;
  private final String file;
  private final ColumnFinder finder;
  private final Map<Role, List<Integer>> roles = new EnumMap<>(Role.class);

  /** So many of the observables are sums. The rest are means. */
  final int summed;

  private final Map<String, Integer> observables = new LinkedHashMap<>();
  private final Set<Integer> taken = new HashSet<>();
  private final Set<Role> given;
  private final boolean guesses;

  ColumnMap(Shape shape, String file, ImportOptions options) {
    this.shape = shape;
    this.file = file;
    finder = new ColumnFinder(shape, file);
    for (String entry :
        options.columns.isBlank() ? new String[0] : options.columns.split(",(?=[^,]*=)", -1)) {
      mapExplicitly(entry);
    }
    summed = options.observables.size();
    for (String entry :
        Stream.concat(options.observables.stream(), options.means.stream()).toList()) {
      int equals = shape.header().contains(entry) ? -1 : entry.indexOf('=');
      int column = finder.find(entry.substring(equals + 1));
      String name = equals >= 0 ? entry.substring(0, equals).strip() : shape.name(column);
      if (observables.put(name, column) != null) {
        throw InputException.of(
            "the observable %s is given twice. Name each, as in `observables` energy=5.",
            Text.quote(name));
      }
      taken.add(column);
    }
    List<String> coordinates = options.coordinates;
    guesses = coordinates != null;
    if (coordinates != null && !has(Role.POINT) && coordinates.stream().allMatch(finder::has)) {
      mapExplicitly(
          coordinates.stream()
              .map(name -> Integer.toString(finder.find(name) + 1))
              .collect(Collectors.joining("+", "point=", "")));
    }
    given = Set.copyOf(roles.keySet());
    boolean stabilityGiven = given.stream().anyMatch(Role::givesStability);
    for (int column = 0; column < shape.header().size(); column++) {
      Role role = Role.ofHeader(shape.name(column)).orElse(null);
      // A "period" column may yet turn out to be the duration.
      boolean free =
          role != null
              && (!given.contains(role) || isPeriodHeader(column))
              && !((stabilityGiven || guesses) && role.givesStability());
      if (role != null && free && !taken.contains(column)) {
        roles.computeIfAbsent(role, unused -> new ArrayList<>()).add(column);
      }
    }
  }

  private void mapExplicitly(String entry) {
    int equals = entry.indexOf('=');
    List<String> labels =
        Stream.concat(Arrays.stream(Role.values()).map(Role::label), Stream.of("ignore")).toList();
    String key =
        entry
            .substring(0, Math.max(0, equals))
            .strip()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^floquet_", "");
    if (!labels.contains(key)) {
      throw InputException.of(
          "`columns` has %s, which is not ROLE=COLUMN with a known role. %s For an observable, use"
              + " `observables` NAME=COLUMN.",
          Text.quote(entry), Text.suggest(key, labels));
    }
    List<Integer> columns = finder.findAll(entry.substring(equals + 1).strip());
    for (int column : columns) {
      if (!taken.add(column) && !key.matches("period|duration")) {
        throw new InputException("`columns` uses " + shape.describe(column) + " twice.");
      }
    }
    if (!key.equals("ignore")) {
      Role role = Role.valueOf(key.toUpperCase(Locale.ROOT));
      roles.computeIfAbsent(role, unused -> new ArrayList<>()).addAll(columns);
      requireOne(role);
    }
  }

  /** Whether the column is headed "period", and has not been mapped by hand. */
  boolean isPeriodHeader(int column) {
    return !taken.contains(column)
        && Role.key(shape.name(column)).startsWith("period")
        && Role.ofHeader(shape.name(column)).equals(Optional.of(Role.PERIOD));
  }

  /** Decides what the cells decide. */
  void settle(IntPredicate isBlank, IntPredicate hasFractions) {
    roles
        .values()
        .forEach(
            columns -> columns.removeIf(column -> !taken.contains(column) && isBlank.test(column)));
    for (int column = 0; column < shape.header().size() && !hasStability() && !guesses; column++) {
      if (isBlank.test(column) && Role.namesStability(shape.name(column))) {
        throw InputException.of(
            "%s has no stabilities: %s is empty. Fill it, or map another with `columns`"
                + " stability=N.",
            file, shape.describe(column));
      }
    }
    for (int column : List.copyOf(of(Role.PERIOD))) {
      if (isPeriodHeader(column) && (hasFractions.test(column) || given.contains(Role.PERIOD))) {
        of(Role.PERIOD).remove(Integer.valueOf(column));
        if (hasFractions.test(column) && !given.contains(Role.DURATION)) {
          roles.computeIfAbsent(Role.DURATION, unused -> new ArrayList<>()).add(column);
        }
      }
    }
  }

  /** The role that a column has by its header alone. */
  Optional<Role> guess(int column) {
    return roles.keySet().stream()
        .filter(role -> !taken.contains(column) && of(role).contains(column))
        .findFirst();
  }

  /** Takes such a role away. */
  void drop(int column) {
    roles.values().forEach(columns -> columns.remove(Integer.valueOf(column)));
  }

  /** Whether a column has no role, and the user has said nothing of it. */
  boolean isFree(int column) {
    return !taken.contains(column) && meaning(column).isEmpty();
  }

  boolean hasStability() {
    return roles.keySet().stream().anyMatch(role -> role.givesStability() && has(role));
  }

  boolean hasMultipliers() {
    return has(Role.MULTIPLIERS) || has(Role.COMPLEX_MULTIPLIERS);
  }

  /** Refuses what stays ambiguous or missing. */
  void requireWhole() {
    roles.keySet().forEach(this::requireOne);
    checkLists();
    if (guesses && !(has(Role.POINT) && (has(Role.PERIOD) || has(Role.DURATION)))) {
      throw new InputException(
          file
              + " needs a point, and a period or a duration. Map them, as with `columns`"
              + " point=2-4,duration=1.");
    } else if (!guesses && !hasStability()) {
      String seen =
          shape.header().isEmpty()
              ? "it has no header"
              : "none of its headers, "
                  + Text.quote(String.join(", ", shape.header()))
                  + ", is a usual one for that";
      throw new InputException(
          file + " has no column for the stability: " + seen + ". " + MappingGuess.of(shape));
    }
    if (has(Role.EXPONENT) && !has(Role.DURATION) && !has(Role.PERIOD) && !has(Role.SYMBOLS)) {
      throw InputException.of(
          "%s: %s is an exponent per unit time, but no column gives the time. Map one with"
              + " `columns` duration=N.",
          file, shape.describe(of(Role.EXPONENT).get(0)));
    }
  }

  private void checkLists() {
    List<Integer> parts = of(Role.COMPLEX_MULTIPLIERS);
    for (int i = 0; i < parts.size(); i++) {
      boolean imaginary = Role.key(shape.name(parts.get(i))).matches("im.*|.*(im|imag)");
      if (parts.size() % 2 == 1
          || (!given.contains(Role.COMPLEX_MULTIPLIERS) && imaginary != (i % 2 == 1))) {
        throw InputException.of(
            "%s: complex multipliers take a real and then an imaginary column each, which %s and"
                + " those after it are not. Map them with `columns` complex_multipliers=FROM-TO.",
            file, shape.describe(parts.get(i)));
      }
    }
    if (!given.contains(Role.TRANSLATION) && has(Role.TRANSLATION)) {
      Function<Integer, String> key = column -> Role.key(shape.name(column));
      List<Integer> components = of(Role.TRANSLATION);
      components.sort(Comparator.comparing(key));
      if (components.stream().map(key).distinct().count() < components.size()
          || components.stream()
                  .map(key)
                  .map(name -> name.replaceFirst("([xyz]|\\d+)$", ""))
                  .distinct()
                  .count()
              > 1) {
        throw ambiguous(Role.TRANSLATION);
      }
    }
  }

  private void requireOne(Role role) {
    if (!role.isList() && of(role).size() > 1) {
      throw ambiguous(role);
    }
  }

  private InputException ambiguous(Role role) {
    List<Integer> columns = of(role);
    return InputException.of(
        "%s: %s and %s could each be the %s. Say which, as with `columns` %s=%s.",
        file,
        shape.describe(columns.get(0)),
        shape.describe(columns.get(1)),
        role.label(),
        role.label(),
        columns.get(0) + 1);
  }

  boolean has(Role role) {
    return !of(role).isEmpty();
  }

  List<Integer> of(Role role) {
    return roles.getOrDefault(role, List.of());
  }

  Map<String, Integer> observables() {
    return observables;
  }

  /** What a column is read as; empty if it is ignored. */
  String meaning(int column) {
    StringJoiner meanings = new StringJoiner(", ");
    for (Role role : roles.keySet()) {
      int place = of(role).indexOf(column);
      if (place >= 0 && role == Role.COMPLEX_MULTIPLIERS) {
        String part = place % 2 == 0 ? ", real part" : ", imaginary part";
        meanings.add("multiplier " + (place / 2 + 1) + part);
      } else if (place >= 0) {
        meanings.add(role.label() + (of(role).size() > 1 ? " " + (place + 1) : ""));
      }
    }
    observables.forEach(
        (name, at) -> {
          if (at == column) {
            meanings.add("observable " + name);
          }
        });
    return meanings.toString();
  }

  /** The columns that have a meaning. */
  int[] read() {
    return IntStream.range(0, shape.columns())
        .filter(column -> !meaning(column).isEmpty())
        .toArray();
  }
}
