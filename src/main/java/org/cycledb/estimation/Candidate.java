package org.cycledb.estimation;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Uncertain;

/**
 * What one method makes of some cycles.
 *
 * @param values by the name of their column. An infinite error means that there is no convergence.
 * @param symptoms a double zero or a spurious escape rate, if its sums show one
 */
record Candidate(
    Method method, Bounds cutoff, Map<String, Uncertain> values, Set<Caveat> symptoms) {
  /** Less for smaller errors, whatever each quantity's unit. */
  double width() {
    return decisive()
        .mapToDouble(each -> each.error() < 1e9 ? Math.log(each.error() + 1e-11) : 50)
        .average()
        .orElse(50);
  }

  boolean converges() {
    return decisive().allMatch(value -> Double.isFinite(value.error()));
  }

  /** All but the means that resummation shows to diverge, which is no fault of the method. */
  private Stream<Uncertain> decisive() {
    return values.entrySet().stream()
        .filter(
            each ->
                method != Method.RESUMMATION
                    || !each.getKey().startsWith("mean_")
                    || !Double.isNaN(each.getValue().value()))
        .map(Map.Entry::getValue);
  }

  /** With each of these columns that it lacks from the rival that has the narrowest bar for it. */
  Candidate completed(List<String> columns, List<Candidate> rivals) {
    Map<String, Uncertain> all = new LinkedHashMap<>(values);
    for (String column : columns) {
      all.computeIfAbsent(
          column,
          unused ->
              rivals.stream()
                  .map(rival -> rival.get(column))
                  .min(Comparator.comparingDouble(Uncertain::error))
                  .orElse(Uncertain.NONE));
    }
    return new Candidate(method, cutoff, all, symptoms);
  }

  Uncertain get(String column) {
    return values.getOrDefault(column, Uncertain.NONE);
  }

  /** With each error at least its distance from the values of a rival that does nearly as well. */
  Candidate reconciled(Candidate rival) {
    Map<String, Uncertain> wider = new LinkedHashMap<>(values);
    wider.replaceAll(
        (column, own) -> {
          Uncertain other = rival.get(column);
          double apart = Math.abs(own.value() - other.value());
          double needed = other.error() < 3 * own.error() ? apart : 0;
          return needed > own.error() ? Uncertain.of(own.value(), needed) : own;
        });
    return new Candidate(method, cutoff, wider, symptoms);
  }

  /**
   * Whether the errors prove this nearer to the truth than a rival, in each quantity that is not
   * exact.
   */
  boolean beats(Candidate rival) {
    return rival.values.entrySet().stream()
        .allMatch(
            entry ->
                entry.getValue().error() == 0
                    || Math.abs(entry.getValue().value() - get(entry.getKey()).value())
                        > 2 * get(entry.getKey()).error());
  }
}
