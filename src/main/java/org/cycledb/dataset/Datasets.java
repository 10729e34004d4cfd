package org.cycledb.dataset;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetName;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Names;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Shards;
import org.cycledb.store.Salvage;
import org.cycledb.store.Store;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Schema;
import org.cycledb.store.sql.UserSql;
import org.cycledb.support.Text;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.Searchable;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/** The datasets of one database: finds them by name or by system, and opens them. */
public record Datasets(DatabaseFile file, Reporter reporter) {

  private Store store() {
    return Store.read(file, reporter, MetadataRecovery.recall(reporter));
  }

  public <T> T read(Function<Store, T> work) {
    try (Store store = store()) {
      return work.apply(store);
    }
  }

  /** Does some work as the one writer. The file is made if there is none, and upgraded if old. */
  public <T> T write(Function<Store, T> work) {
    try (Store store = Store.write(file, reporter, MetadataRecovery.recall(reporter))) {
      return work.apply(store);
    }
  }

  /**
   * Lets a shard start again if its file was left damaged, as by the failure of its node. A shard
   * can always be made again, and the old file is kept under another name.
   */
  public Datasets restarted(Shard shard) {
    if (!shard.equals(Shard.WHOLE) && Store.isDamaged(file)) {
      reporter.tell(
          "%s is damaged, so this shard starts again. The old file is now %s.",
          file.path(), file.setAside());
    }
    return this;
  }

  /** If the file is damaged, puts all that is whole in it in its place, and says what that is. */
  public void salvage() {
    new Salvage(file, reporter, MetadataRecovery.recall(reporter), Datasets::unfinished).run();
  }

  /**
   * What is to be said of cycles that may be any part of their dataset. A harvest needs nothing, as
   * it has no coverage then.
   */
  private static Metadata unfinished(Identity identity) {
    return Systems.restore(identity)
            .filter(system -> Searchable.mustSearch(system, List.of()))
            .isPresent()
        ? new Metadata(List.of(), List.of(Metadata.Searched.BEGUN), List.of())
        : Metadata.NONE;
  }

  /** Opens a dataset, or says how to get it. */
  public OpenDataset open(DatasetRef ref) {
    return open(ref, Bounds.NONE);
  }

  /** Opens a dataset, or says how to get its cycles within these bounds. */
  public OpenDataset open(DatasetRef ref, Bounds wanted) {
    if (!file.exists() && ref instanceof DynamicalSystem system) {
      throw unfilled("there is no database at " + file.path() + ". ", system, wanted);
    }
    Store store = store();
    try {
      return new OpenDataset(store, require(store, ref, wanted), ref, reporter);
    } catch (RuntimeException | Error e) {
      try (store) {
        throw e;
      }
    }
  }

  /** Asks one thing of a dataset. */
  public <T> T ask(DatasetRef ref, Function<OpenDataset, T> question) {
    try (OpenDataset open = open(ref)) {
      return question.apply(open);
    }
  }

  /** The same as the one writer. A dataset that is missing leaves the file untouched. */
  public <T> T change(DatasetRef ref, Function<OpenDataset, T> work) {
    open(ref).close();
    return write(
        store ->
            work.apply(new OpenDataset(store, require(store, ref, Bounds.NONE), ref, reporter)));
  }

  /**
   * Refuses a faulty SQL condition before a harvest is spent on it. With no database yet, it tries
   * a scratch one.
   */
  public void requireSound(String where) {
    if (file.exists()) {
      try (Store store = store();
          UserSql sql = new UserSql(store)) {
        sql.filter(where);
      }
      return;
    }
    try {
      Path folder = Files.createTempDirectory("cycledb");
      Datasets scratch = new Datasets(DatabaseFile.at(folder.resolve("scratch")), reporter);
      try {
        Schema.create(scratch.file);
        scratch.requireSound(where);
      } finally {
        Files.deleteIfExists(scratch.file.path());
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** The dataset with just this name, if there is a database and it has one. */
  public Optional<Dataset> find(String name) {
    return file.exists() ? read(store -> store.find(name)) : Optional.empty();
  }

  /** Where new cycles would go. A system may have no dataset yet, but a name must have one. */
  public Destination destination(DatasetRef ref) {
    if (ref instanceof DynamicalSystem system && find(system.datasetName()).isEmpty()) {
      Names.requirePlain("a dataset", system.datasetName());
      Names.requirePlain(system.layout().observables(), List.of());
      return new Destination(Optional.of(system), Optional.empty(), new Shards(Metadata.NONE));
    }
    return ask(
        ref, open -> new Destination(open.system(), Optional.of(open.dataset()), open.shards()));
  }

  /**
   * What a harvest or a search starts from.
   *
   * @param shards what the dataset holds of jobs that are not whole yet
   */
  public record Destination(
      Optional<DynamicalSystem> system, Optional<Dataset> stored, Shards shards) {
    /** That under which the system's cycles are stored, which an import may have renamed. */
    public Identity identity() {
      return stored.map(Dataset::identity).orElseGet(() -> system.orElseThrow().identity());
    }
  }

  /** A dataset of an open store, or an error that says how to get it under these bounds. */
  public static Dataset require(Store store, DatasetRef ref, Bounds wanted) {
    Optional<Dataset> found = store.find(ref.datasetName());
    if (found.isPresent()) {
      Systems.given(ref).ifPresent(system -> SameSystem.require(system, store, found.get()));
      return found.get();
    }
    String missing = "the database has no dataset " + Text.quote(ref.datasetName()) + ". ";
    if (ref instanceof DynamicalSystem system) {
      throw unfilled(missing, system, wanted);
    }
    DatasetName given = DatasetName.of(ref.datasetName());
    List<Dataset> meant = new ArrayList<>(store.datasets());
    meant.removeIf(each -> !given.abbreviates(DatasetName.of(each.datasetName())));
    meant.removeIf(each -> !DatasetName.of(shortName(store, each)).abbreviates(given));
    if (meant.size() == 1) {
      return meant.get(0);
    }
    List<String> names =
        (meant.isEmpty() ? store.datasets() : meant).stream().map(Dataset::datasetName).toList();
    throw new InputException(
        meant.isEmpty()
            ? missing + Text.suggest(ref.datasetName(), names)
            : String.format(
                "%s may be %s, as their system's defaults have changed. Give the whole name.",
                Text.quote(ref.datasetName()), String.join(" or ", names)));
  }

  /** Each dataset's name without the parameters that have their defaults, by its full name. */
  public static Map<String, String> shortNames(Store store) {
    return store.datasets().stream()
        .collect(Collectors.toMap(Dataset::datasetName, each -> shortName(store, each)));
  }

  private static String shortName(Store store, Dataset dataset) {
    String recorded = store.metadata(dataset).shortName();
    return dataset.identity().isTable()
        ? dataset.datasetName()
        : Systems.shortName(dataset.datasetName(), recorded);
  }

  private static InputException unfilled(String problem, DynamicalSystem system, Bounds wanted) {
    if (!wanted.equals(Bounds.NONE)) { // If no harvest would help, this says why.
      system.as(CycleFinder.class).ifPresent(finder -> finder.requireCycles(wanted));
    }
    return new InputException(problem + "Find its cycles first.")
        .withRemedy(filling(system, wanted));
  }

  /** The harvest or the search that finds a system's cycles, to these bounds or to modest ones. */
  public static @Nullable Remedy filling(DynamicalSystem system, Bounds wanted) {
    if (system.as(CycleFinder.class).isPresent()
        && !Searchable.mustSearch(system, List.of(wanted))) {
      Bounds modest =
          system.as(Estimable.class).isPresent() ? Bounds.ofStability(1e5) : Bounds.ofPeriod(6);
      return Remedy.harvest(system, wanted.equals(Bounds.NONE) ? modest : wanted);
    }
    Bounds period = wanted.equals(Bounds.NONE) ? Bounds.ofPeriod(10) : wanted;
    return system.as(Searchable.class).isPresent()
        ? new Remedy(Remedy.Action.SEARCH, system, period)
        : null;
  }
}
