package org.cycledb.thermodynamics;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cycledb.support.Numbers;

/** Gathers the values of q or β that share a reason, so that each reason makes one note. */
final class Reasons {
  private final String argument;
  private final Map<String, SortedSet<Double>> places = new LinkedHashMap<>();

  Reasons(String argument) {
    this.argument = argument;
  }

  void add(double place, String reason) {
    places.computeIfAbsent(reason, unused -> new TreeSet<>()).add(place);
  }

  void report(Consumer<String> notes) {
    places.forEach((reason, where) -> notes.accept("at " + describe(where) + ", " + reason + "."));
  }

  private String describe(SortedSet<Double> where) {
    return where.size() <= 4
        ? argument + " = " + where.stream().map(Numbers::format).collect(Collectors.joining(", "))
        : String.format(
            "%s values of %s from %s to %s",
            where.size(), argument, Numbers.format(where.first()), Numbers.format(where.last()));
  }
}
