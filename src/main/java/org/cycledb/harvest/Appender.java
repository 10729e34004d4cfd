package org.cycledb.harvest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Reporter;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.dataset.OrbitObserver;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Observed;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/**
 * Opens the writer by which cycles join a dataset whose observables may differ from theirs: it may
 * have been observed, or its system's file edited.
 *
 * @param formulas one for each of the layout's observables, or none if they are the definition's
 * @param given the cycles' system, if the caller has it
 */
record Appender(
    Identity identity,
    Layout layout,
    List<String> formulas,
    @Nullable DynamicalSystem given,
    int threads) {
  /** For the cycles that a system finds, which go under the identity that their dataset has. */
  static Appender of(DynamicalSystem system, int threads) {
    return new Appender(system.identity(), system.layout(), List.of(), system, threads);
  }

  private Optional<Observed> system() {
    return Optional.ofNullable(given)
        .or(() -> Systems.restore(identity))
        .flatMap(system -> system.as(Observed.class));
  }

  /** Throws an {@link InputException} unless the cycles can join these. */
  void requireFits(Dataset stored) {
    boolean adapts =
        !layout.equals(stored.layout())
            && layout.translations() == stored.layout().translations()
            && system().isPresent();
    stored.requireSameKind(identity, adapts ? stored.layout() : layout);
  }

  /**
   * A writer for the dataset with this identity, which an import may have renamed. It gives each
   * cycle the dataset's observables.
   *
   * @param widen whether the dataset first gains those that only the new cycles have
   */
  DatasetWriter open(Store store, Identity target, boolean widen, Reporter reporter) {
    Dataset stored = store.find(target.name()).orElse(null);
    if (stored == null) {
      return store.fresh(target, layout, formulas);
    }
    requireFits(stored);
    List<String> recorded = store.formulas(stored);
    if (layout.equals(stored.layout())
        && formulas.equals(recorded)
        && identity.definition().equals(stored.identity().definition())) {
      return store.writer(stored.identity(), stored.layout());
    }
    Map<String, String> carried = Formulas.stored(identity, layout, formulas);
    Map<String, String> kept = Formulas.stored(stored.identity(), stored.layout(), recorded);
    Map<String, String> wanted = new LinkedHashMap<>(kept);
    for (Map.Entry<String, String> each : carried.entrySet()) {
      String own =
          widen
              ? wanted.computeIfAbsent(each.getKey(), unused -> each.getValue())
              : kept.get(each.getKey());
      if (own == null) {
        reporter.tell(
            "%s does not store %s, an observable of its system's file. It can be averaged as it is,"
                + " or be observed for SQL.",
            target.name(), each.getKey());
      } else if (!own.equals(each.getValue())) {
        reporter.tell(
            "%s stores %s as %s, so the new cycles get that, and not %s. Observe it again to change"
                + " it.",
            target.name(), each.getKey(), own, each.getValue());
      }
    }
    Observed system = system().orElse(null);
    if (wanted.size() > kept.size()) {
      Action action = Action.of("observe", String.join(" ", Formulas.requests(wanted)));
      stored =
          Observation.rewrite(
              new OpenDataset(store, stored, stored, reporter),
              stored.identity(),
              wanted,
              new OrbitObserver(kept, wanted, system, threads),
              action);
    }
    return store
        .writer(stored.identity(), stored.layout())
        .observing(new OrbitObserver(carried, wanted, system, threads));
  }
}
