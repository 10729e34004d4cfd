package org.cycledb.cycle;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The bounds under which a dataset holds every prime cycle.
 *
 * @param bounds in ascending order of stability; none contains another
 */
public record Coverage(List<Bounds> bounds) {
  /** Nothing is known to be complete. */
  public static final Coverage NONE = new Coverage(List.of());

  /** Drops the bounds that others contain. */
  public Coverage {
    List<Bounds> kept = new ArrayList<>();
    for (Bounds next : bounds) {
      if (kept.stream().noneMatch(other -> other.contains(next))) {
        kept.removeIf(next::contains);
        kept.add(next);
      }
    }
    kept.sort((one, other) -> Double.compare(one.maxStability(), other.maxStability()));
    bounds = List.copyOf(kept);
  }

  /** Complete under these bounds alone. */
  public static Coverage of(Bounds bounds) {
    return new Coverage(List.of(bounds));
  }

  /** Whether every cycle within {@code wanted} is stored. */
  public boolean covers(Bounds wanted) {
    return bounds.stream().anyMatch(held -> held.contains(wanted));
  }

  /** The ln|Λ| up to which all cycles of this period, and of shorter ones, are stored. */
  public double logLimit(int period) {
    for (int i = bounds.size() - 1; i >= 0; i--) {
      if (period <= bounds.get(i).maxPeriod()) {
        return bounds.get(i).logLimit();
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  /** The coverage of the two sets of cycles together. */
  public Coverage union(Coverage other) {
    return new Coverage(Stream.concat(bounds.stream(), other.bounds.stream()).toList());
  }

  /** The coverage that is left when only the cycles within {@code selection} are kept. */
  public Coverage within(Bounds selection) {
    return new Coverage(bounds.stream().map(selection::intersect).toList());
  }

  /** The stability up to which cycles of every period are stored. */
  public OptionalDouble completeStability() {
    return bounds.stream()
        .filter(held -> !held.limitsPeriod())
        .mapToDouble(Bounds::maxStability)
        .max();
  }

  /** The period up to which cycles of every stability are stored. */
  public OptionalInt completePeriod() {
    return bounds.stream()
        .filter(held -> !held.limitsStability())
        .mapToInt(Bounds::maxPeriod)
        .max();
  }

  /** As in "|Λ| ≤ 1e5 or period ≤ 10"; empty if nothing is complete. */
  @Override
  public String toString() {
    return bounds.stream().map(Bounds::describe).collect(Collectors.joining(" or "));
  }
}
