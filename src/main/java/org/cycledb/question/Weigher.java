package org.cycledb.question;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Weighing;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.dataset.OrbitObserver;
import org.cycledb.fit.Attraction;
import org.cycledb.fit.Fit;
import org.cycledb.fit.NoFit;
import org.cycledb.fit.SystemWeights;
import org.cycledb.fit.TableWeights;
import org.cycledb.fit.Weights;
import org.cycledb.formula.Formula;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.store.Weighings;
import org.cycledb.support.Workers;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Observed;
import org.cycledb.table.TimeSeries;
import org.jspecify.annotations.Nullable;

/**
 * Fits weights to a dataset's least unstable cycles. A trajectory that was stored with earlier ones
 * serves again.
 */
final class Weigher {
  private final OpenDataset dataset;
  private final int threads;
  private final @Nullable Weighing stored;
  private @Nullable Attraction attraction;
  private @Nullable NoFit failure;

  Weigher(OpenDataset dataset, int threads) {
    this.dataset = dataset;
    this.threads = threads;
    stored = new Weighings(dataset.store(), dataset.dataset()).load().orElse(null);
  }

  /** Its system, if weights can describe that. */
  Optional<Iterated> system() {
    return dataset.as(Iterated.class).filter(Attraction::applies);
  }

  /** Whether the user has given it a time series. */
  boolean hasSeries() {
    return stored != null
        && !stored.columns().isEmpty()
        && dataset.dataset().layout().observables().containsAll(stored.columns());
  }

  /** The least unstable cycles within some bounds, by their ids. */
  static Map<Long, Cycle> leastUnstable(OpenDataset dataset, Bounds bounds) {
    Comparator<Map.Entry<Long, Cycle>> order =
        Comparator.comparingDouble((Map.Entry<Long, Cycle> each) -> each.getValue().logStability())
            .thenComparingLong(each -> Weighing.key(each.getValue()))
            .thenComparingLong(Map.Entry::getKey);
    NavigableSet<Map.Entry<Long, Cycle>> best = new TreeSet<>(order);
    dataset
        .cycles()
        .forEachWithId(
            (least, greatest) ->
                best.size() < Weights.MOST || least <= best.last().getValue().logStability(),
            (cycle, id) -> {
              if (bounds.admits(cycle.period(), cycle.logStability())
                  && best.add(Map.entry(id, cycle))
                  && best.size() > Weights.MOST) {
                best.pollLast();
              }
            });
    Map<Long, Cycle> byId = new LinkedHashMap<>();
    best.forEach(each -> byId.put(each.getKey(), each.getValue()));
    return byId;
  }

  List<Cycle> cycles(Bounds bounds) {
    List<Cycle> cycles = List.copyOf(leastUnstable(dataset, bounds).values());
    if (cycles.stream().anyMatch(cycle -> !(Fit.time(cycle) > 0))) {
      throw new NoFit(
          "some of its cycles have neither a period nor a duration. Import the table again with"
              + " one.");
    }
    return cycles;
  }

  /**
   * Weights by the user's own series if it has one, and otherwise by a simulation that suits some
   * formulas.
   */
  Weights weights(Bounds bounds, List<Formula> wanted) {
    if (stored == null || !hasSeries()) {
      return ofSystem(bounds, wanted);
    }
    noteStale(stored);
    return new TableWeights(
        cycles(bounds),
        dataset.dataset().layout(),
        new TimeSeries(stored.columns(), stored.means(), stored.time()));
  }

  /** With null for the formulas, it makes a new long run for whatever may be asked later. */
  SystemWeights ofSystem(Bounds bounds, @Nullable List<Formula> wanted) {
    Iterated system = system().orElseThrow(this::whyNot);
    List<Cycle> cycles = cycles(bounds);
    Weights.requireEnough(cycles);
    Attraction known = attraction(system, wanted);
    return Workers.call(threads, () -> new SystemWeights(known, cycles));
  }

  private NoFit whyNot() {
    Iterated system = dataset.as(Iterated.class).orElse(null);
    return new NoFit(
        system == null
            ? "it has no equations to follow. Give a time series of your own as its `trajectory`."
            : !system.closed()
                ? "trajectories escape from it, and weights describe only an attractor or a closed"
                    + " billiard."
                : "its trajectories linger at a marginal point or beside islands, so no simulation"
                    + " fixes its means.");
  }

  private Attraction attraction(Iterated system, @Nullable List<Formula> wanted) {
    if (failure != null) {
      throw failure;
    }
    try {
      if (attraction == null && stored != null && stored.columns().isEmpty() && wanted != null) {
        noteStale(stored);
        attraction = Attraction.restore(system, stored, threads, dataset.reporter());
      } else if (attraction == null) {
        attraction = Attraction.simulate(system, wanted, threads, dataset.reporter());
      }
      return attraction;
    } catch (NoFit | InputException e) {
      failure = new NoFit(String.valueOf(e.getMessage()));
      throw failure;
    }
  }

  private void noteStale(Weighing weighing) {
    if (weighing.cycles() != dataset.dataset().cycles()) {
      dataset.note(
          "its stored weights are stale, as cycles have been added. For this answer they are fitted"
              + " again, to the same trajectory. Weigh it again to store them.");
    }
  }

  /** The exponents, the drifts and some means, which are given by name. */
  Map<Quantity, Uncertain> values(
      Bounds bounds, Map<String, String> averages, IntConsumer cyclesUsed) {
    Observed system = dataset.as(Observed.class).orElse(null);
    Map<String, String> spelled = new LinkedHashMap<>(averages);
    spelled.values().removeIf(text -> system == null || text.isEmpty());
    List<Formula> formulas =
        system == null ? List.of() : Observables.of(spelled, system).formulas();
    Weights weights = weights(bounds, formulas);
    List<Cycle> cycles = weights.cycles();
    cyclesUsed.accept(cycles.size());
    double[] sums = new OrbitObserver(dataset.formulas(), averages, system, threads).sums(cycles);
    Map<Quantity, Uncertain> values = new LinkedHashMap<>(weights.rates());
    List<String> names = List.copyOf(averages.keySet());
    for (int column = 0; column < names.size(); column++) {
      int i = column;
      int place = List.copyOf(spelled.keySet()).indexOf(names.get(i));
      double[] means =
          IntStream.range(0, cycles.size())
              .mapToDouble(p -> sums[p * names.size() + i] / Fit.time(cycles.get(p)))
              .toArray();
      values.put(
          Quantity.mean(names.get(i)), weights.mean(means, place < 0 ? null : formulas.get(place)));
    }
    return values;
  }

  /** The error for a question that has no answer without weights. */
  InputException refusal(NoFit cause) {
    return new InputException(
        "no weights can be fitted to " + dataset.name() + ": " + cause.getMessage(), cause);
  }
}
