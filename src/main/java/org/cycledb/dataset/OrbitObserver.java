package org.cycledb.dataset;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.store.Observer;
import org.cycledb.support.Text;
import org.cycledb.support.Workers;
import org.cycledb.system.Observables;
import org.cycledb.system.Observed;
import org.jspecify.annotations.Nullable;

/**
 * Gives cycles other observables. A sum that they carry under the same formula is copied, and the
 * rest come from their orbits.
 */
public final class OrbitObserver implements Observer {
  /**
   * The threads take cycles in lists of about this length, whatever their number, so no digit
   * depends on it.
   */
  private static final int CHUNK = 512;

  private static final int FEWEST_CHUNKS = 8;

  /**
   * For each wanted observable, its place among those carried; or, from −1 down, among those that
   * are worked out.
   */
  private final int[] places;

  private final int threads;
  private final @Nullable Observables missing;
  private final Function<List<Cycle>, List<Optional<double[]>>> summer;

  /** From the formulas that cycles carry to those that are wanted, both by name. */
  public OrbitObserver(
      Map<String, String> carried,
      Map<String, String> wanted,
      @Nullable Observed system,
      int threads) {
    this(carried, wanted, system, null, threads);
  }

  /** The same with any function that stands in for the system's own sums. */
  OrbitObserver(
      Map<String, String> carried,
      Map<String, String> wanted,
      @Nullable Observed system,
      @Nullable Function<List<Cycle>, List<Optional<double[]>>> quicker,
      int threads) {
    this.threads = threads;
    Map<String, String> unknown = new LinkedHashMap<>();
    places = new int[wanted.size()];
    int next = 0;
    for (Map.Entry<String, String> each : wanted.entrySet()) {
      int place = place(carried, each);
      if (place < 0 && (system == null || each.getValue().isEmpty())) {
        throw InputException.of(
            "the observable %s cannot be worked out for these cycles, as its system or its formula"
                + " is not known. Choose the system, not the dataset's name, or leave it out.",
            Text.quote(each.getKey()));
      }
      if (place < 0) {
        unknown.put(each.getKey(), each.getValue());
      }
      places[next++] = place < 0 ? -unknown.size() : place;
    }
    missing = system == null || unknown.isEmpty() ? null : Observables.of(unknown, system);
    summer =
        system == null || missing == null
            ? cycles -> List.of()
            : quicker == null ? system.batchSummer(missing) : quicker;
  }

  /**
   * Where some cycles carry an observable; −1 if they do not. One with no formula is known by its
   * name.
   */
  static int place(Map<String, String> carried, Map.Entry<String, String> wanted) {
    return wanted.getValue().isEmpty()
        ? List.copyOf(carried.keySet()).indexOf(wanted.getKey())
        : List.copyOf(carried.values()).indexOf(wanted.getValue());
  }

  @Override
  public double[] sums(List<Cycle> cycles) {
    double[] sums = new double[cycles.size() * places.length];
    Observables formulas = missing;
    List<Optional<double[]>> found =
        formulas == null ? List.of() : Workers.call(threads, () -> inChunks(cycles));
    // In order, so that a fault names the same cycle on any number of threads.
    for (int i = 0; i < cycles.size(); i++) {
      Cycle cycle = cycles.get(i);
      double[] carried = cycle.observables();
      double[] fresh = formulas == null ? carried : checked(cycle, found.get(i), formulas);
      for (int j = 0; j < places.length; j++) {
        sums[i * places.length + j] = places[j] < 0 ? fresh[-places[j] - 1] : carried[places[j]];
      }
    }
    return sums;
  }

  private List<Optional<double[]>> inChunks(List<Cycle> cycles) {
    int chunks = Math.max(cycles.size() / CHUNK, Math.min(cycles.size(), FEWEST_CHUNKS));
    return IntStream.range(0, chunks)
        .parallel()
        .mapToObj(
            i ->
                summer.apply(
                    cycles.subList(
                        (int) ((long) i * cycles.size() / chunks),
                        (int) ((i + 1L) * cycles.size() / chunks))))
        .flatMap(List::stream)
        .toList();
  }

  private static double[] checked(Cycle cycle, Optional<double[]> sums, Observables formulas) {
    double[] found =
        sums.orElseThrow(
            () ->
                InputException.of(
                    "the orbit of %s cannot be rebuilt from what is stored, so no formula can be"
                        + " summed on it. Use a bound that leaves it out, or name the observable in"
                        + " the system's file and find the cycles under a new name.",
                    cycle));
    formulas.requireFinite(cycle, found);
    return found;
  }
}
