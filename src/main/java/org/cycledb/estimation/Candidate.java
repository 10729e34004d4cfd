package org.cycledb.estimation;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/**
 * What one method makes of some cycles.
 *
 * @param values an infinite error means that there is no convergence.
 * @param symptoms a double zero or a spurious escape rate, if its sums show one
 */
record Candidate(
    Method method, Bounds cutoff, Map<Quantity, Uncertain> values, Set<Caveat> symptoms) {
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
                    || each.getKey().kind() != Quantity.Kind.MEAN
                    || !Double.isNaN(each.getValue().value()))
        .map(Map.Entry::getValue);
  }

  /**
   * With each of these quantities that it lacks from the rival that has the narrowest bar for it.
   */
  Candidate completed(List<Quantity> wanted, List<Candidate> rivals) {
    Map<Quantity, Uncertain> all = new LinkedHashMap<>(values);
    for (Quantity quantity : wanted) {
      all.computeIfAbsent(
          quantity,
          unused ->
              rivals.stream()
                  .map(rival -> rival.get(quantity))
                  .min(Comparator.comparingDouble(Uncertain::error))
                  .orElse(Uncertain.NONE));
    }
    return new Candidate(method, cutoff, all, symptoms);
  }

  Uncertain get(Quantity quantity) {
    return values.getOrDefault(quantity, Uncertain.NONE);
  }

  /** With each error at least its distance from the values of a rival that does nearly as well. */
  Candidate reconciled(Candidate rival) {
    Map<Quantity, Uncertain> wider = new LinkedHashMap<>(values);
    wider.replaceAll(
        (quantity, own) -> {
          double needed = Ladder.allowanceFor(own, rival.get(quantity));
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
