package org.cycledb.dataset;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shards;
import org.cycledb.expansion.Caveat;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.Store;
import org.cycledb.store.sql.UserSql;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observed;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/**
 * A stored dataset with all that is known of it, while its file is open. What has been asked once
 * is still known after it is closed, so long sums need not keep a writer waiting.
 */
public final class OpenDataset implements AutoCloseable {
  private final Store store;
  private final Dataset dataset;
  private final DatasetRef ref;
  private final Reporter reporter;
  private final DatasetReader reader;
  private @Nullable DynamicalSystem system;
  private @Nullable Metadata metadata;

  /** The reference is how the caller named it: perhaps by a system that no definition restores. */
  public OpenDataset(Store store, Dataset dataset, DatasetRef ref, Reporter reporter) {
    this.store = store;
    this.dataset = dataset;
    this.ref = ref;
    this.reporter = reporter;
    reader = store.reader(dataset);
  }

  public Store store() {
    return store;
  }

  public Dataset dataset() {
    return dataset;
  }

  public String name() {
    return dataset.datasetName();
  }

  public Reporter reporter() {
    return reporter;
  }

  public void note(String message) {
    reporter.note(name() + ": " + message);
  }

  /** The system that was named, or else the one stored with the dataset; empty for a table. */
  public Optional<DynamicalSystem> system() {
    if (system == null) {
      system =
          Systems.given(ref)
              .map(named -> named.asStored(dataset.identity()))
              .or(() -> Systems.restore(dataset.identity()))
              .orElse(null);
    }
    return Optional.ofNullable(system);
  }

  /** Its system, if that has this ability. */
  public <T> Optional<T> as(Class<T> ability) {
    return system().flatMap(known -> known.as(ability));
  }

  /** Whether it is known that no trajectory can escape. */
  public boolean closed() {
    return system().filter(DynamicalSystem::closed).isPresent();
  }

  /**
   * Whether a chaotic attractor lies beside its stable cycles, so that the chaos is no transient.
   */
  public boolean chaosBesideSink() {
    return system().filter(DynamicalSystem::chaosBesideSink).isPresent();
  }

  /**
   * How many exponents a flow has; 0 for any other system. Those that no stored multiplier gives
   * are 0: one along the flow, and one for each conserved quantity.
   */
  public int flowExponents() {
    return as(FlowSystem.class)
        .flatMap(flow -> flow.as(Iterated.class))
        .map(Iterated::exponents)
        .orElse(0);
  }

  public Metadata metadata() {
    if (metadata == null) {
      metadata = store.metadata(dataset);
    }
    return metadata;
  }

  /** What it holds of jobs that were cut into shards. */
  public Shards shards() {
    return new Shards(metadata());
  }

  /** Whether storing this would tell the database nothing new. */
  public boolean knows(Coverage coverage, Metadata more) {
    return coverage.bounds().stream().allMatch(dataset.coverage()::covers)
        && new Shards(metadata().union(more)).settled(dataset.coverage()).equals(metadata());
  }

  public Completeness completeness() {
    return new Completeness(dataset, as(CycleFinder.class).isPresent(), metadata(), reporter);
  }

  /** What is wrong with every result from it, whatever the cutoff. Each caveat gives a note. */
  public Set<Caveat> caveats() {
    return LastingCaveats.report(this);
  }

  /** Reads every cycle. */
  public DatasetReader cycles() {
    return reader;
  }

  /** Reads the cycles that meet an SQL condition, or all of them if that is null. */
  public <T> T read(@Nullable String where, Function<DatasetReader, T> work) {
    if (where == null) {
      return work.apply(reader);
    }
    try (UserSql sql = new UserSql(store)) {
      return work.apply(reader.only(sql.filter(where)));
    }
  }

  /** The formula of each observable that its cycles carry, by name. */
  public Map<String, String> formulas() {
    return Formulas.stored(dataset.identity(), dataset.layout(), store.formulas(dataset));
  }

  /**
   * The formula of each observable that is asked for, by name. A bare name is looked for in the
   * file of the system that was named, then among those stored, and then in the stored definition.
   */
  public Map<String, String> chosen(List<String> requests) {
    if (requests.isEmpty()) {
      return Map.of();
    }
    Map<String, String> known = new LinkedHashMap<>(Formulas.declared(dataset.identity()));
    known.putAll(formulas());
    Systems.given(ref).ifPresent(named -> known.putAll(Formulas.declared(named.identity())));
    return Formulas.chosen(requests, known, as(Observed.class).orElse(null));
  }

  /** Warns that the determinant of a table with one multiplier to a cycle may be the wrong one. */
  public void noteLoneMultiplier() {
    if (dataset.identity().isTable()) {
      reporter.note(
          name()
              + " has one multiplier to a cycle, so this is the determinant of a 1-D map. If 1/Λ is"
              + " one too, as in a billiard, import the table with `reciprocal`.");
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
