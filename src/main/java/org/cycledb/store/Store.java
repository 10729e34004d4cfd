package org.cycledb.store;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.file.AccessQueue;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.store.file.FileAccess;
import org.cycledb.store.file.Rewrite;
import org.cycledb.store.file.Schema;
import org.cycledb.store.file.UpgradedCopies;
import org.cycledb.store.file.WriterAccess;
import org.cycledb.store.layout.DatasetEntry;

/** One command's use of a database: reading beside others, or writing as the only one. */
public final class Store implements AutoCloseable {
  private final FileAccess access;

  /** Works out the metadata of a dataset that schema 1 stored without it. */
  public interface Recall {
    /** From the dataset and its cycles. */
    Metadata metadata(Dataset dataset, DatasetReader cycles);
  }

  private Store(FileAccess access) {
    this.access = access;
  }

  /**
   * Opens an existing database without changing a byte of it. One of an older schema is read
   * through an upgraded copy.
   */
  public static Store read(DatabaseFile file, Reporter reporter, Recall recall) {
    Store store = asItIs(file);
    if (store.prepare(() -> store.call(Schema::version)) >= Schema.OLDEST_READ_IN_PLACE) {
      return store;
    }
    try (store) {
      Consumer<DatabaseFile> upgrade =
          copy -> {
            reporter.note(
                file.path()
                    + " is of an older schema, so it is read through a temporary copy until it is"
                    + " written to.",
                Remedy.of(Remedy.Action.UPGRADE, null));
            upgrade(copy, file, recall);
          };
      return alone(store.call(original -> UpgradedCopies.open(original, upgrade)));
    }
  }

  private static Store asItIs(DatabaseFile file) {
    AccessQueue queue = AccessQueue.of(file);
    return new Store(new FileAccess.Steady(queue.enterReading(file), queue::leaveReading));
  }

  /** For a file that no other knows of. */
  static Store alone(Engine engine) {
    return new Store(new FileAccess.Steady(engine, () -> {}));
  }

  /** Whether there is a file, and it is truncated or no database at all. */
  public static boolean isDamaged(DatabaseFile file) {
    try (Store store = asItIs(file)) {
      store.call(Schema::version);
      return false;
    } catch (InputException fault) {
      return file.isDamaged(fault);
    }
  }

  /** Opens a database for writing. It is made if there is none, and upgraded if it is old. */
  public static Store write(DatabaseFile file, Reporter reporter, Recall recall) {
    if (file.exists()) {
      file.requireUsable(true);
    }
    Store store = new Store(new WriterAccess(file, reporter));
    return store.prepare(() -> store.bringUpToDate(file, reporter, recall));
  }

  private Store bringUpToDate(DatabaseFile file, Reporter reporter, Recall recall) {
    Maintenance.deleteDraft(file);
    if (!file.exists()) {
      Schema.create(file);
    } else if (isOld(file)) {
      reporter.tell(
          "upgrading the database %s to schema %s, which older releases of cycledb cannot open.",
          file.path(), Schema.VERSION);
      rewrite(file, draft -> upgrade(draft, file, recall));
    }
    Maintenance.sweep(this);
    return this;
  }

  private void rewrite(DatabaseFile file, Consumer<DatabaseFile> change) {
    ((WriterAccess) access).whileClosed(() -> Rewrite.run(file, change));
  }

  /** H2 repairs what it can as it opens a file for writing, so a reader judges the file first. */
  private static boolean isOld(DatabaseFile file) {
    try (Store store = asItIs(file)) {
      boolean old = store.call(Schema::version) < Schema.VERSION;
      List<String> faults = old ? store.schemaFaults() : List.of();
      if (!faults.isEmpty()) {
        throw new StoreException(
            String.format(
                "the database %s cannot be upgraded, as its history of migrations was changed: %s."
                    + " It was left untouched. Export its datasets, and import them into a new"
                    + " database.",
                file.path(), faults.get(0)),
            null,
            null);
      }
      return old;
    }
  }

  /** Brings a copy of a file to the present schema, and works out what its own did not keep. */
  static void upgrade(DatabaseFile copy, DatabaseFile file, Recall recall) {
    int version;
    try (Engine old = Engine.open(copy, false)) {
      version = Schema.version(old);
    }
    Schema.migrate(copy, file);
    try (Store store = alone(Engine.open(copy, true))) {
      for (DatasetEntry entry : store.entries()) {
        if (version < 2) {
          Metadata metadata = recall.metadata(entry.dataset(), new DatasetReader(store, entry));
          store.transact(engine -> Catalog.save(engine.sql(), entry.id(), metadata));
        }
        if (version < 3) {
          new Integrity(store, entry.dataset()).packWords();
        }
      }
    }
  }

  private <T> T prepare(Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException | Error e) {
      try (access) {
        throw e;
      }
    }
  }

  /** The datasets, oldest first. */
  public List<Dataset> datasets() {
    return entries().stream().map(DatasetEntry::dataset).toList();
  }

  /** The dataset with this name, if there is one. */
  public Optional<Dataset> find(String name) {
    return findEntry(name).map(DatasetEntry::dataset);
  }

  /** What is known of a dataset besides its cycles. */
  public Metadata metadata(Dataset dataset) {
    int id = entry(dataset).id();
    return call(engine -> Catalog.metadata(engine, id));
  }

  /** How the history of migrations differs from this program's, as Flyway judges it. */
  public List<String> schemaFaults() {
    return call(engine -> Schema.faults(engine.file()));
  }

  /** Reads the cycles of a dataset that this store holds. */
  public DatasetReader reader(Dataset dataset) {
    return new DatasetReader(this, entry(dataset));
  }

  /** The formula of each of a dataset's observables; empty while those are its definition's. */
  public List<String> formulas(Dataset dataset) {
    return entry(dataset).formulas();
  }

  /** Adds to the dataset with this identity, which is made at the first commit if it is new. */
  public DatasetWriter writer(Identity identity, Layout layout) {
    DatasetEntry entry = findEntry(identity.name()).orElse(null);
    if (entry == null) {
      return fresh(identity, layout, List.of());
    }
    entry.dataset().requireSameKind(identity, layout);
    return new DatasetWriter(this, entry);
  }

  /**
   * Writes a dataset from nothing. If one has its name, the first commit puts the new cycles and
   * coverage in the place of the old, and keeps the rest.
   */
  public DatasetWriter fresh(Identity identity, Layout layout, List<String> formulas) {
    Optional<Integer> id = findEntry(identity.name()).map(DatasetEntry::id);
    Dataset empty = new Dataset(identity, layout, 0, Coverage.NONE);
    return new DatasetWriter(
        this, call(engine -> Catalog.reserve(engine, id.orElse(null), empty, formulas)));
  }

  /**
   * Runs work that ends in one commit. If it fails, the room that it took on the disk is given
   * back.
   */
  public void allOrNothing(Runnable work) {
    ((WriterAccess) access).allOrNothing(work);
  }

  /** Shrinks the file of a store that is open for writing to what is live in it. */
  public Store compact() {
    rewrite(call(Engine::file), draft -> {});
    return this;
  }

  @Override
  public void close() {
    access.close();
  }

  /** The datasets with their ranges of ids, oldest first. */
  public List<DatasetEntry> entries() {
    return call(Catalog::entries);
  }

  DatasetEntry entry(Dataset dataset) {
    return findEntry(dataset.datasetName()).orElseThrow();
  }

  private Optional<DatasetEntry> findEntry(String name) {
    return call(engine -> Catalog.entry(engine, name));
  }

  /** Runs work on the open file. No {@link Engine} may be kept from one call to the next. */
  public <T> T call(Engine.Work<T> work) {
    return access.call(work);
  }

  void transact(Engine.Transaction work) {
    call(engine -> engine.transact(work));
  }
}
