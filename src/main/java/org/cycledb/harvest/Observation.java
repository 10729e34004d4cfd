package org.cycledb.harvest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Names;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.dataset.OrbitObserver;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Maintenance;
import org.cycledb.store.Observer;
import org.cycledb.store.Weighings;
import org.cycledb.support.Text;
import org.cycledb.system.Formulas;
import org.cycledb.system.Observed;

/**
 * Changes the observables that a dataset stores. Its cycles are written again under new ids, where
 * nothing sees them, and one commit puts them in the place of the old.
 */
public record Observation(Datasets datasets, int threads) {
  /**
   * Stores the sums of some observables; with no request, of those in the system's file.
   *
   * @return the names of those that were asked for
   */
  public List<String> add(DatasetRef ref, List<String> requests) {
    Map<String, String> chosen = datasets.ask(ref, open -> chosen(open, requests));
    change(ref, String.join(" ", Formulas.requests(chosen)), formulas -> formulas.putAll(chosen));
    return List.copyOf(chosen.keySet());
  }

  private static Map<String, String> chosen(OpenDataset open, List<String> requests) {
    Map<String, String> declared = Formulas.declared(identity(open));
    Map<String, String> chosen =
        open.chosen(requests.isEmpty() ? List.copyOf(declared.keySet()) : requests);
    if (chosen.isEmpty()) {
      throw InputException.of(
          "the system of %s names no observable. Give one, as in \"square=x^2\".", open.name());
    }
    Names.requirePlain(chosen.keySet(), open.formulas().keySet());
    chosen.forEach(
        (name, formula) -> {
          if (!declared.getOrDefault(name, formula).equals(formula)) {
            throw InputException.of(
                "the system's file has %s as %s, so the name would mean two things. Choose another,"
                    + " or change the file.",
                Text.quote(name), declared.get(name));
          }
        });
    return chosen;
  }

  /**
   * That of the dataset, with the definition of the system that was named, whose observables may be
   * newer.
   */
  private static Identity identity(OpenDataset open) {
    Identity stored = open.dataset().identity();
    String definition =
        open.system().map(system -> system.identity().definition()).orElse(stored.definition());
    return new Identity(stored.name(), stored.kind(), definition, stored.alpha());
  }

  /** Removes the sums with these names. */
  public void remove(DatasetRef ref, List<String> names) {
    try (OpenDataset open = datasets.open(ref)) {
      for (String name : names) {
        if (!open.formulas().containsKey(name)) {
          throw InputException.of(
              "%s stores no observable %s. %s",
              open.name(), Text.quote(name), Text.suggest(name, open.formulas().keySet()));
        }
        if ("".equals(open.formulas().get(name)) || open.as(Observed.class).isEmpty()) {
          throw InputException.of(
              "%s came with the cycles, and could not be worked out again, so it stays.",
              Text.quote(name));
        }
      }
    }
    change(ref, "remove " + String.join(" ", names), formulas -> names.forEach(formulas::remove));
  }

  /** The file is opened for writing only if there is something to change. */
  private void change(DatasetRef ref, String details, Consumer<Map<String, String>> edit) {
    Action action = Action.of("observe", details);
    Function<OpenDataset, Map<String, String>> edited =
        open -> {
          Map<String, String> formulas = new LinkedHashMap<>(open.formulas());
          edit.accept(formulas);
          return formulas;
        };
    if (datasets.ask(ref, open -> !edited.apply(open).equals(open.formulas()))) {
      datasets.change(
          ref,
          open -> {
            Map<String, String> wanted = edited.apply(open);
            Observer observer =
                new OrbitObserver(
                    open.formulas(), wanted, open.as(Observed.class).orElse(null), threads);
            return rewrite(open, identity(open), wanted, observer, action);
          });
    }
  }

  /** Gives a dataset of a store that is open for writing just these observables. */
  static Dataset rewrite(
      OpenDataset old,
      Identity identity,
      Map<String, String> formulas,
      Observer observer,
      Action action) {
    Dataset before = old.dataset();
    Layout layout = new Layout(before.layout().translations(), List.copyOf(formulas.keySet()));
    DatasetWriter writer =
        old.store()
            .fresh(identity, layout, List.copyOf(formulas.values()))
            .observing(observer)
            .recording(action);
    String task = "observing " + old.name();
    AtomicLong done = new AtomicLong();
    Consumer<Cycle> copy =
        cycle -> {
          writer.add(cycle);
          if (done.incrementAndGet() % DatasetWriter.BATCH == 0) {
            old.reporter().progress(task, 0.8 * done.get() / before.cycles());
          }
        };
    try {
      old.store()
          .allOrNothing(
              () -> {
                old.cycles().forEach(Bounds.NONE, copy);
                writer.commit(before.coverage(), Metadata.NONE);
              });
      new Weighings(old.store(), writer.dataset()).renumber();
      Maintenance.sweep(old.store());
    } finally {
      old.reporter().progress(task, 1);
    }
    return writer.dataset();
  }
}
