package org.cycledb.store;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.file.AccessQueue;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.store.file.FileAccess;
import org.cycledb.store.file.Rewrite;
import org.cycledb.store.file.Schema;
import org.cycledb.store.file.WriterAccess;

/** One command's use of a database: reading beside others, or writing as the only one. */
public final class Store implements AutoCloseable {
  private final FileAccess access;
  private int version = Schema.VERSION;

  /** Works out the metadata of a dataset that an older schema stored without it. */
  public interface Recall {
    /** From the dataset and its cycles. */
    Metadata metadata(Dataset dataset, DatasetReader cycles);
  }

  private Store(FileAccess access) {
    this.access = access;
  }

  /** Opens an existing database, of any released version, without changing a byte of it. */
  public static Store read(DatabaseFile file) {
    AccessQueue queue = AccessQueue.of(file);
    Engine engine = queue.enterReading(file);
    Store store = new Store(new FileAccess.Steady(engine, queue::leaveReading));
    return store.prepare(
        () -> {
          engine.requireWhole();
          store.version = Schema.version(engine);
        });
  }

  /** Opens a database for writing. It is made if there is none, and upgraded if it is old. */
  public static Store write(DatabaseFile file, Reporter reporter, Recall recall) {
    if (file.exists()) {
      file.requireUsable(true);
    }
    Store store = new Store(new WriterAccess(file, reporter));
    return store.prepare(() -> store.bringUpToDate(file, reporter, recall));
  }

  private void bringUpToDate(DatabaseFile file, Reporter reporter, Recall recall) {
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
  }

  private void rewrite(DatabaseFile file, Consumer<DatabaseFile> change) {
    ((WriterAccess) access).whileClosed(() -> Rewrite.run(file, change));
  }

  /** H2 repairs what it can as it opens a file for writing, so a reader judges the file first. */
  private static boolean isOld(DatabaseFile file) {
    try (Store store = read(file)) {
      boolean old = store.version < Schema.VERSION;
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

  private static void upgrade(DatabaseFile draft, DatabaseFile file, Recall recall) {
    boolean hadMetadata;
    try (Engine old = Engine.open(draft, false)) {
      hadMetadata = Schema.version(old) > 1;
    }
    Schema.migrate(draft, file);

    try (Store store = new Store(new FileAccess.Steady(Engine.open(draft, true), () -> {}))) {
      for (DatasetEntry entry : store.entries()) {
        if (!hadMetadata) {
          Metadata metadata = recall.metadata(entry.dataset(), new DatasetReader(store, entry));
          store.transact(engine -> Catalog.save(engine.sql(), entry.id(), metadata));
        }
        new Integrity(store, entry.dataset()).upgrade();
      }
    }
  }

  private Store prepare(Runnable step) {
    try {
      step.run();
      return this;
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

  /** A dataset's metadata; empty in a file too old to have any. */
  public Optional<Metadata> metadata(Dataset dataset) {
    int id = entry(dataset).id();
    String name = version < 3 ? "" : call(engine -> Catalog.shortName(engine, id));
    return version < 2
        ? Optional.empty()
        : Optional.of(call(engine -> Catalog.metadata(engine, id)).named(name));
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

  /** The version of the file's schema. */
  public int version() {
    return version;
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
    List<DatasetEntry> others = entries();
    int id =
        findEntry(identity.name())
            .map(DatasetEntry::id)
            .orElse(others.stream().mapToInt(DatasetEntry::id).max().orElse(0) + 1);
    Dataset empty = new Dataset(identity, layout, 0, Coverage.NONE);
    return new DatasetWriter(
        this, DatasetEntry.empty(id, empty, others, formulas, call(OutsideEdits::count)));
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

  List<DatasetEntry> entries() {
    return call(Catalog::entries);
  }

  DatasetEntry entry(Dataset dataset) {
    return findEntry(dataset.datasetName()).orElseThrow();
  }

  private Optional<DatasetEntry> findEntry(String name) {
    return entries().stream()
        .filter(entry -> entry.dataset().datasetName().equals(name))
        .findFirst();
  }

  /** Runs work on the open file. No {@link Engine} may be kept from one call to the next. */
  public <T> T call(Engine.Work<T> work) {
    return access.call(work);
  }

  void transact(Engine.Transaction work) {
    call(engine -> engine.transact(work));
  }
}
