package org.cycledb.question;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.io.OutputFile;
import org.cycledb.store.Weighings;
import org.cycledb.support.Text;
import org.cycledb.table.export.ExportWriter;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dataset, or part of it, in the export format.
 *
 * @param where an SQL condition that the cycles must meet, or null
 */
public record Exporter(Bounds bounds, @Nullable String where) {
  /** Writes the file, and returns the number of cycles in it. */
  public long export(Datasets datasets, DatasetRef ref, Path file) {
    OutputFile.check(file);
    if (file.toString().endsWith(".mv.db")) {
      throw new InputException(
          file
              + " is the name of a database, and an export is text. Choose another, such as"
              + " cycles.csv.");
    }
    AtomicLong count = new AtomicLong();
    try (OpenDataset dataset = datasets.open(ref, bounds)) {
      OutputFile.write(
          file,
          out -> count.set(write(dataset, new BufferedWriter(new OutputStreamWriter(out, UTF_8)))));
    }
    return count.get();
  }

  private long write(OpenDataset open, Writer out) {
    Dataset dataset = open.dataset();
    // A condition may leave out any cycle, so nothing is known to be complete.
    Coverage coverage = where == null ? dataset.coverage().within(bounds) : Coverage.NONE;
    Metadata metadata =
        where == null ? open.metadata().within(bounds) : Metadata.of(open.metadata().excluded());
    ExportWriter writer =
        new ExportWriter(
            out,
            dataset.identity(),
            dataset.layout(),
            open.store().formulas(dataset),
            coverage,
            metadata,
            // Weights belong to the whole set.
            new Weighings(open.store(), dataset)
                .load()
                .filter(unused -> where == null && bounds.equals(Bounds.NONE)));
    Consumer<Cycle> check = cycle -> bounds.requireApplicable(cycle.period());
    long count =
        open.read(
            where,
            reader -> {
              reader.forEach(bounds, check.andThen(writer));
              return writer.finish();
            });
    // A shard may well have no cycle of its own.
    if (count == 0 && (metadata.shares().isEmpty() || dataset.cycles() > 0)) {
      throw InputException.of(
          "the selection admits no cycle of %s. Raise the bound, or widen `where`.",
          Text.quote(open.name()));
    }
    return count;
  }
}
