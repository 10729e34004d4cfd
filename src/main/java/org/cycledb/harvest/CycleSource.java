package org.cycledb.harvest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shards;
import org.cycledb.cycle.Weighing;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.MetadataRecovery;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.io.TextFile;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.store.Weighings;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.support.Text;
import org.cycledb.system.Systems;
import org.cycledb.table.CycleFile;
import org.cycledb.table.ImportOptions;
import org.cycledb.table.export.ExportFile;

/**
 * One dataset of a file, which is to be imported or merged.
 *
 * @param formulas one for each of its observables, or none if they are its definition's
 * @param cycles sends each of its rows to a visitor, without holding them
 */
record CycleSource(
    Path path,
    Dataset dataset,
    List<String> formulas,
    Metadata metadata,
    Optional<Weighing> weighing,
    Consumer<Consumer<CycleFile.Row>> cycles) {
  /** The datasets of a database or an export. It reads no more than what the file says of them. */
  static List<CycleSource> in(Path path, Datasets target) {
    if (Files.isRegularFile(path) && !path.toString().endsWith(".mv.db")) {
      return List.of(ofExport(path, target.reporter()));
    }
    DatabaseFile file = DatabaseFile.at(path);
    if (!file.exists()) {
      throw InputException.of(
          "there is no database or export %s. Check the path, or run its shard first.",
          Text.quote(path.toString()));
    }
    if (file.isSameAs(target.file())) {
      throw new InputException(
          Text.quote(path.toString())
              + " is the database that takes the parts. Leave it out, or name another with"
              + " `path`.");
    }
    Datasets part = new Datasets(file, target.reporter());
    return part.read(
        store ->
            store.datasets().stream()
                .map(
                    dataset -> {
                      List<String> formulas = store.formulas(dataset);
                      return new CycleSource(
                          path,
                          dataset,
                          formulas,
                          store.metadata(dataset),
                          new Weighings(store, dataset).load(),
                          visitor -> readAgain(part, dataset, formulas, visitor));
                    })
                .toList());
  }

  private static void readAgain(
      Datasets part, Dataset dataset, List<String> formulas, Consumer<CycleFile.Row> visitor) {
    try (OpenDataset open = part.open(dataset)) {
      if (!open.dataset().equals(dataset) || !open.store().formulas(dataset).equals(formulas)) {
        throw new InputException(
            part.file().path()
                + " changed during the merge. Run it again once that shard has ended.");
      }
      AtomicLong line = new AtomicLong();
      open.cycles()
          .forEach(
              Bounds.NONE,
              cycle -> visitor.accept(CycleFile.Row.of(line.incrementAndGet(), cycle)));
    }
  }

  private static CycleSource ofExport(Path path, Reporter reporter) {
    try {
      CycleFile file =
          ExportFile.read(new TextFile(path, null), path.toString(), ImportOptions.defaults())
              .orElse(null);
      if (file == null) {
        throw new InputException(
            path
                + " is neither a database, whose name ends in .mv.db, nor an export. Import a table"
                + " instead.");
      }
      return of(file, path, Systems.complete(file.identity(null)), reporter);
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  /** A table or an export, whose cycles have this identity. */
  static CycleSource of(CycleFile file, Path path, Identity identity, Reporter reporter) {
    Consumer<Consumer<CycleFile.Row>> cycles =
        visitor -> {
          try {
            file.forEach(visitor);
          } catch (IOException e) {
            throw InputException.cannot("read", path, e);
          }
        };
    IntSupplier longest = () -> longest(cycles);
    Metadata metadata =
        file.metadata()
            .orElseGet(() -> MetadataRecovery.of(identity, file.coverage(), longest, reporter));
    return new CycleSource(
        path,
        new Dataset(identity, file.layout(), file.rows(), file.coverage()),
        file.formulas(),
        metadata,
        file.weighing(),
        cycles);
  }

  private static int longest(Consumer<Consumer<CycleFile.Row>> cycles) {
    AtomicInteger longest = new AtomicInteger();
    cycles.accept(row -> longest.accumulateAndGet(row.cycle().period(), Math::max));
    return longest.get();
  }

  Appender appender(int threads) {
    return new Appender(dataset.identity(), dataset.layout(), formulas, null, threads);
  }

  String name() {
    return dataset.datasetName();
  }

  /** The job that it is a shard of, in words; empty if it is none. */
  String job() {
    return new Shards(metadata).describeJob();
  }

  /** Hands the rows that pass a test to a writer, and tells how many it has read now and then. */
  void copy(Predicate<CycleFile.Row> isNew, DatasetWriter writer, LongConsumer progress) {
    AtomicLong read = new AtomicLong();
    cycles.accept(
        row -> {
          if (isNew.test(row)) {
            writer.add(row.cycle());
          }
          if (read.incrementAndGet() % DatasetWriter.BATCH == 0) {
            progress.accept(read.get());
          }
        });
  }

  /** Shows what was copied, with the coverage that it brings. */
  void commit(DatasetWriter writer) {
    writer.commit(dataset.coverage(), new Shards(writer.metadata()).newsIn(metadata));
  }

  /** Gives any weights to the dataset into which the cycles have gone. */
  void passWeights(Store store, Dataset joined) {
    weighing.ifPresent(new Weighings(store, joined)::adopt);
  }
}
