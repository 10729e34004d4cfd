package org.cycledb.harvest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.dataset.Datasets;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Refined;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.cycledb.orbit.StoredIndex;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetReader;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.support.Text;
import org.cycledb.support.Workers;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Searchable;
import org.cycledb.table.CycleFile;
import org.cycledb.table.ImportOptions;
import org.cycledb.table.export.ExportFile;
import org.cycledb.table.format.Unpacked;
import org.jspecify.annotations.Nullable;

/** Solves a user's guesses, and stores the cycles that are new, all or none. */
public final class Refiner {
  /** A cycle that is solved again has its stored ln|Λ| to within this share. */
  private static final double SAME = 1e-5;

  private static final int BATCH = 64;

  private final Datasets datasets;
  private final int threads;
  private final Datasets.Destination destination;
  private final DynamicalSystem system;
  private final @Nullable NearestWord byWords;

  /** Throws an {@link InputException} if the dataset has no equations. */
  public Refiner(Datasets datasets, DatasetRef ref, int threads) {
    this.datasets = datasets;
    this.threads = threads;
    destination = datasets.destination(ref);
    DynamicalSystem named = destination.system().orElse(null);
    Searchable searchable = named == null ? null : named.as(Searchable.class).orElse(null);
    if (named == null || (searchable == null && named.as(CycleFinder.class).isEmpty())) {
      throw InputException.of(
          "%s has no equations by which to refine a guess. Choose a system.",
          Text.quote(ref.datasetName()));
    }
    system =
        searchable != null && destination.stored().isEmpty()
            ? Workers.call(threads, () -> searchable.prepared(datasets.reporter()::note))
            : named;
    byWords =
        searchable == null ? new NearestWord(named.as(CycleFinder.class).orElseThrow()) : null;
  }

  private Searchable searchable() {
    return system.as(Searchable.class).orElseThrow();
  }

  private List<String> coordinates() {
    return byWords == null ? searchable().coordinates() : byWords.coordinates();
  }

  /** Those in any table. */
  public List<Refinement> refine(Path path, ImportOptions options) {
    try (Unpacked file = new Unpacked(path)) {
      file.open(options.member(), datasets.reporter());
      return refine(
          CycleFile.open(
                  file.path(),
                  file.name(),
                  options.ofGuesses(coordinates()),
                  ExportFile::read,
                  datasets.reporter())
              .guesses());
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  public List<Refinement> refine(List<OrbitGuess> guesses) {
    List<String> coordinates = coordinates();
    for (int i = 0; i < guesses.size(); i++) {
      if (guesses.get(i).point().length != coordinates.size()) {
        throw InputException.of(
            "the point of guess %s has %s numbers, but one of %s has %s: %s.",
            i + 1,
            guesses.get(i).point().length,
            system.datasetName(),
            coordinates.size(),
            String.join(", ", coordinates));
      }
    }
    List<Refined> results = Workers.call(threads, () -> solve(guesses));
    List<Orbit> orbits =
        results.stream()
            .filter(each -> each.reason().isEmpty())
            .map(Refined::orbit)
            .filter(Objects::nonNull)
            .toList();
    Stored before = stored(orbits);
    Set<Orbit> added = Collections.newSetFromMap(new IdentityHashMap<>());
    if (orbits.stream().anyMatch(orbit -> before.index.find(orbit) == null)) {
      datasets.write(store -> save(store, orbits, added));
    }
    Stored after = added.isEmpty() ? before : stored(orbits);
    return IntStream.range(0, results.size())
        .mapToObj(
            i -> {
              Refined each = results.get(i);
              Orbit orbit = each.orbit();
              Cycle kept = orbit == null ? null : after.index.find(orbit);
              kept =
                  kept == null && each.reason().isEmpty() && orbit != null ? orbit.cycle() : kept;
              Refinement.Status status =
                  kept != null
                      ? (added.contains(orbit) ? Refinement.Status.NEW : Refinement.Status.KNOWN)
                      : each.excluded() != null
                          ? Refinement.Status.STABLE
                          : Refinement.Status.FAILED;
              return new Refinement(
                  system.datasetName(),
                  i + 1,
                  status,
                  after.ids.get(kept),
                  kept == null && orbit != null ? orbit.cycle() : kept,
                  each.excluded(),
                  each.duration(),
                  each.moved(),
                  kept == null ? each.reason() : "");
            })
        .toList();
  }

  private List<Refined> solve(List<OrbitGuess> guesses) {
    Function<OrbitGuess, Refined> solver;
    if (byWords == null) {
      Dynamics map = searchable().namingDynamics(guesses.stream().map(OrbitGuess::point).toList());
      Predicate<Solution> onAttractor = searchable().onAttractor();
      solver = guess -> Refined.of(map, guess, onAttractor);
    } else {
      solver = byWords::refine;
    }
    List<Refined> results = new ArrayList<>();
    try {
      for (int from = 0; from < guesses.size(); from += BATCH) {
        List<OrbitGuess> batch = guesses.subList(from, Math.min(guesses.size(), from + BATCH));
        results.addAll(
            (byWords == null ? batch.parallelStream() : batch.stream()).map(solver).toList());
        datasets.reporter().progress("refining", 0.99 * results.size() / guesses.size());
      }
    } finally {
      datasets.reporter().progress("refining", 1);
    }
    return results;
  }

  private record Stored(StoredIndex index, Map<Cycle, Long> ids) {}

  private Stored stored(List<Orbit> orbits) {
    return datasets
        .find(system.datasetName())
        .map(dataset -> datasets.ask(dataset, open -> stored(open.cycles(), orbits)))
        .orElseGet(() -> stored(null, orbits));
  }

  /**
   * The stored cycles that any of some orbits may be, or share a word with. A harvest's words are
   * unique, and it may be huge.
   */
  private Stored stored(@Nullable DatasetReader reader, List<Orbit> orbits) {
    Space space =
        byWords == null
            ? searchable()
                .dynamics(orbits.stream().map(orbit -> orbit.cycle().point()).toList())
                .space()
            : Space.of(
                DoubleStream.generate(() -> 1).limit(Math.max(1, coordinates().size())).toArray());
    Stored stored = new Stored(new StoredIndex(space), new HashMap<>());
    NavigableSet<Double> logs =
        orbits.stream()
            .map(orbit -> orbit.cycle().logStability())
            .collect(Collectors.toCollection(TreeSet::new));
    boolean harvested = system.as(CycleFinder.class).isPresent();
    if (reader != null && !orbits.isEmpty()) {
      reader.forEachWithId(
          (low, high) -> !harvested || !logs.subSet(low * (1 - SAME), high * (1 + SAME)).isEmpty(),
          (cycle, id) -> {
            stored.index.add(cycle);
            stored.ids.put(cycle, id);
          });
    }
    return stored;
  }

  private Dataset save(Store store, List<Orbit> orbits, Set<Orbit> added) {
    Identity identity = destination.stored().map(Dataset::identity).orElse(system.identity());
    DatasetWriter writer =
        Appender.of(system, threads)
            .open(store, identity, false, datasets.reporter())
            .recording(
                Action.of("refine", orbits.size() + (orbits.size() == 1 ? " guess" : " guesses")));
    StoredIndex index =
        stored(writer.dataset().cycles() == 0 ? null : writer.reader(), orbits).index;
    for (Orbit orbit : orbits) {
      Cycle cycle = index.admit(orbit);
      if (cycle != null) {
        writer.add(cycle);
        added.add(orbit);
      }
    }
    writer.commit(Coverage.NONE, Metadata.NONE.named(system.shortName()));
    return writer.dataset();
  }
}
