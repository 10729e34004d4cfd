package org.cycledb.harvest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Names;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.output.Rows;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.support.Hash;
import org.cycledb.support.Text;
import org.cycledb.system.Systems;
import org.cycledb.table.CycleFile;
import org.cycledb.table.ImportOptions;
import org.cycledb.table.export.ExportFile;
import org.cycledb.table.format.Unpacked;
import org.jspecify.annotations.Nullable;

/** Checks a table or an export in full, and then stores its new cycles, all or none. */
public record Importer(Datasets datasets, Path path, ImportOptions options, int threads) {
  /** A file that has been read through once and found sound, with the places of its new rows. */
  private record Plan(
      CycleFile file, CycleSource source, Optional<Dataset> stored, BitSet kept, long digest) {}

  /** Stores the new cycles under this name, or under an export's own. */
  public Harvest store(@Nullable String name) {
    Action action = Action.of("import", path.toString());
    return withPlan(
        name,
        plan ->
            addsNothing(plan)
                ? new Harvest(plan.stored.orElseThrow(), 0)
                : datasets.write(store -> write(store, plan, action)));
  }

  private boolean addsNothing(Plan plan) {
    Coverage coverage = plan.source.dataset().coverage();
    return plan.kept.isEmpty()
        && plan.stored.isPresent()
        && plan.stored.get().layout().observables().containsAll(plan.file.layout().observables())
        && datasets.ask(plan.stored.get(), open -> open.knows(coverage, plan.source.metadata()));
  }

  /** Stores nothing, and tells how each column is read. */
  public Rows preview(@Nullable String name) {
    Plan plan = withPlan(name == null ? path.toAbsolutePath().toString() : name, sound -> sound);
    String count = plan.kept.cardinality() + " of the " + plan.file.rows();
    datasets.reporter().note(count + " rows would be added. Nothing was stored.");
    Rows rows = new Rows();
    int number = 0;
    for (CycleFile.Meaning column : plan.file.describe()) {
      rows.next()
          .set("column", ++number)
          .set("header", column.header().isEmpty() ? null : column.header())
          .set("read_as", column.role().isEmpty() ? "ignored" : column.role())
          .set("first_value", column.firstValue());
    }
    return rows;
  }

  private <T> T withPlan(@Nullable String name, Function<Plan, T> step) {
    try (Unpacked file = new Unpacked(path)) {
      return step.apply(plan(file.open(options.member(), datasets.reporter()), name));
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  private Plan plan(Unpacked readable, @Nullable String name) throws IOException {
    CycleFile file =
        CycleFile.open(
            readable.path(), readable.name(), options, ExportFile::read, datasets.reporter());
    Identity identity = Systems.complete(file.identity(name));
    Optional<Dataset> stored = datasets.find(identity.name());
    if (name != null && stored.isEmpty()) {
      Names.requirePlain("a dataset", name);
    }
    if (!(file instanceof ExportFile)) {
      Names.requirePlain(
          file.layout().observables(),
          stored.map(Dataset::layout).orElse(Layout.PLAIN).observables());
    }
    DuplicateFilter duplicates =
        new DuplicateFilter(
            path.toString(),
            file.rows() + stored.map(Dataset::cycles).orElse(0L),
            !identity.isTable());
    if (stored.isPresent()) {
      new Appender(identity, file.layout(), file.formulas(), null, threads)
          .requireFits(stored.get());
      try (OpenDataset open = datasets.open(stored.get())) {
        open.cycles().forEach(Bounds.NONE, duplicates::addStored);
      }
    }
    AtomicLong digest = new AtomicLong();
    file.forEach(
        row -> {
          duplicates.add(row);
          digest.accumulateAndGet(row.cycle().digest(), Hash::mix);
        });
    BitSet kept = duplicates.finish(datasets.reporter());
    if (kept.isEmpty() && stored.isEmpty() && file.coverage().bounds().isEmpty()) {
      throw new InputException(
          path + " is empty of prime cycles. Check that it is the right file.");
    }
    CycleSource source = CycleSource.of(file, path, identity, datasets.reporter());
    return new Plan(file, source, stored, kept, digest.get());
  }

  private Harvest write(Store store, Plan plan, Action action) {
    CycleSource source = plan.source;
    if (!store.find(source.name()).equals(plan.stored)) {
      throw InputException.of(
          "another command changed %s during the import. Run it again.", Text.quote(source.name()));
    }
    DatasetWriter writer =
        source
            .appender(threads)
            .open(store, source.dataset().identity(), true, datasets.reporter())
            .recording(action);
    AtomicInteger position = new AtomicInteger();
    AtomicLong digest = new AtomicLong();
    Predicate<CycleFile.Row> kept =
        row -> {
          digest.accumulateAndGet(row.cycle().digest(), Hash::mix);
          return plan.kept.get(position.getAndIncrement());
        };
    try {
      store.allOrNothing(
          () -> {
            source.copy(
                kept,
                writer,
                read -> datasets.reporter().progress("importing", 0.99 * read / plan.file.rows()));
            if (digest.get() != plan.digest) {
              throw new InputException(
                  path + " changed during the import. Run it again once the file is finished.");
            }
            source.commit(writer);
          });
    } finally {
      datasets.reporter().progress("importing", 1);
    }
    source.passWeights(store, writer.dataset());
    return new Harvest(writer.dataset(), writer.added());
  }
}
