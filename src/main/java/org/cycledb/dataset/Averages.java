package org.cycledb.dataset;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.expansion.Outputs;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.Observer;
import org.cycledb.system.Billiard;
import org.cycledb.system.Colliding;
import org.cycledb.system.Observed;
import org.cycledb.system.Semiclassical;
import org.jspecify.annotations.Nullable;

/** The observables that one question averages, and how the cycles come by their sums. */
public final class Averages {
  private final Map<String, String> formulas;
  private final Outputs outputs;
  private final int[] positions;
  private final @Nullable Observer observer;

  /** Reads the requests, each of which is an observable's name, a formula, or NAME=FORMULA. */
  public Averages(OpenDataset dataset, List<String> requests, boolean dimension, int threads) {
    formulas = dataset.chosen(requests);
    boolean collides = dataset.as(Colliding.class).isPresent();
    String correlation = dataset.as(Billiard.class).flatMap(Billiard::correlation).orElse(null);
    outputs = new Outputs(List.copyOf(formulas.keySet()), dimension, collides, correlation);
    Map<String, String> wanted = new LinkedHashMap<>(formulas);
    if (correlation != null) {
      wanted.put(correlation, "");
    }
    Map<String, String> stored = wanted.isEmpty() ? Map.of() : dataset.formulas();
    boolean allStored = true;
    for (Map.Entry<String, String> each : wanted.entrySet()) {
      allStored &= OrbitObserver.place(stored, each) >= 0;
      String other = stored.getOrDefault(each.getKey(), each.getValue());
      if (!other.equals(each.getValue())) {
        dataset.note(
            String.format(
                "here %s is %s. The sums that are stored under that name are of %s, and stay so"
                    + " until it is observed again.",
                each.getKey(), each.getValue(), other));
      }
    }
    observer =
        allStored
            ? null
            : new OrbitObserver(stored, wanted, dataset.as(Observed.class).orElse(null), threads);
    List<String> names = new ArrayList<>(formulas.keySet());
    if (correlation != null) {
      names.add(correlation);
    }
    positions = new int[names.size()];
    for (int i = 0; i < positions.length; i++) {
      String name = names.get(i);
      positions[i] =
          OrbitObserver.place(
              allStored ? stored : wanted, Map.entry(name, wanted.getOrDefault(name, "")));
    }
    if (collides && !formulas.isEmpty()) {
      dataset.note(
          "a billiard's means are per unit of time. Multiply by mean_free_time for the mean per"
              + " bounce.");
    }
  }

  /** Some formulas, by name, whose sums a function gives more quickly than the system would. */
  public Averages(
      OpenDataset dataset,
      Map<String, String> formulas,
      Function<List<Cycle>, List<Optional<double[]>>> summer,
      int threads) {
    this.formulas = formulas;
    outputs =
        new Outputs(
            List.copyOf(formulas.keySet()), false, dataset.as(Colliding.class).isPresent(), null);
    positions = IntStream.range(0, formulas.size()).toArray();
    // A Hamiltonian's own sums see to the symmetries that are divided out.
    Observed system = dataset.as(Observed.class).orElseThrow();
    observer =
        new OrbitObserver(
            Map.of(),
            formulas,
            system,
            dataset.as(Semiclassical.class).isPresent() ? null : summer,
            threads);
  }

  /** What an expansion is to give. */
  public Outputs outputs() {
    return outputs;
  }

  /** A reader whose cycles have the sums, at the {@link #positions}. */
  public DatasetReader through(DatasetReader reader) {
    return observer == null ? reader : reader.observing(observer);
  }

  public int[] positions() {
    return positions.clone();
  }

  /** The formula of each, by name. */
  public Map<String, String> formulas() {
    return formulas;
  }
}
