package org.cycledb.harvest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shards;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.store.Store;
import org.cycledb.table.CycleFile;

/**
 * Joins databases and exports. All are judged before any is read, and each then goes in whole or
 * not at all.
 */
public final class Merger {
  private final Datasets datasets;
  private final int threads;
  private long total;
  private long done;

  public Merger(Datasets datasets, int threads) {
    this.threads = threads;
    this.datasets = datasets;
  }

  /** One result for each dataset of these files. */
  public List<Harvest> merge(List<Path> paths) {
    List<List<CycleSource>> files =
        paths.stream().map(path -> CycleSource.in(path, datasets)).toList();
    Map<String, List<CycleSource>> byName = new LinkedHashMap<>();
    for (CycleSource part : files.stream().flatMap(List::stream).toList()) {
      byName.computeIfAbsent(part.name(), unused -> new ArrayList<>()).add(part);
      total += part.dataset().cycles();
    }
    if (byName.isEmpty()) {
      throw new InputException(
          "there is no dataset to merge in " + paths + ". Name the shards' databases or exports.");
    }
    requireOneSystem(files);
    byName.forEach(this::requireOneJob);
    try {
      return datasets.write(
          store -> byName.values().stream().map(parts -> join(store, parts)).toList());
    } finally {
      datasets.reporter().progress("merging", 1);
    }
  }

  /** The shards of a sweep hold several datasets each, and an unfinished one only the first few. */
  private static void requireOneSystem(List<List<CycleSource>> files) {
    List<CycleSource> first = List.of();
    for (List<CycleSource> file : files) {
      List<CycleSource> shards = file.stream().filter(part -> !part.job().isEmpty()).toList();
      first = first.isEmpty() ? shards : first;
      List<String> names = first.stream().map(CycleSource::name).toList();
      if (!shards.isEmpty() && shards.stream().map(CycleSource::name).noneMatch(names::contains)) {
        throw InputException.of(
            "%s is a shard of %s, but %s is one of %s. Shards of different systems do not join:"
                + " merge each system's by themselves.",
            first.get(0).path(), names.get(0), shards.get(0).path(), shards.get(0).name());
      }
    }
  }

  private void requireOneJob(String name, List<CycleSource> parts) {
    Optional<Dataset> stored = datasets.find(name);
    Dataset first = stored.orElse(parts.get(0).dataset());
    String job =
        stored.map(dataset -> datasets.ask(dataset, OpenDataset::shards).describeJob()).orElse("");
    String holder = "the database";
    for (CycleSource part : parts) {
      part.appender(threads).requireFits(first);
      if (job.isEmpty()) {
        job = part.job();
        holder = part.path().toString();
      } else if (!part.job().isEmpty() && !part.job().equals(job)) {
        throw InputException.of(
            "%s holds %s in %s, but %s in %s. Shards with different bounds or counts do not join:"
                + " run them again alike, and merge them into a new database.",
            holder, name, job, part.path(), part.job());
      }
    }
  }

  private Harvest join(Store store, List<CycleSource> parts) {
    Dataset first = parts.get(0).dataset();
    Action action =
        Action.of(
            "merge",
            parts.stream().map(part -> part.path().toString()).collect(Collectors.joining(" ")));
    long before = store.find(first.datasetName()).map(Dataset::cycles).orElse(0L);
    long room = before + parts.stream().mapToLong(part -> part.dataset().cycles()).sum();
    DuplicateFilter duplicates = null;
    for (CycleSource part : parts) {
      DatasetWriter writer =
          part.appender(threads)
              .open(store, first.identity(), true, datasets.reporter())
              .recording(action);
      if (duplicates == null || !duplicates.remembersAll()) {
        duplicates =
            new DuplicateFilter(
                "the parts of " + first.datasetName(), room, !first.identity().isTable());
        writer.reader().forEach(Bounds.NONE, duplicates::addStored);
      }
      Predicate<CycleFile.Row> isNew = duplicates::add;
      store.allOrNothing(
          () -> {
            part.copy(
                isNew,
                writer,
                read -> datasets.reporter().progress("merging", 0.99 * (done + read) / total));
            part.commit(writer);
          });
      done += part.dataset().cycles();
    }
    Dataset joined = store.find(first.datasetName()).orElseThrow();
    parts.forEach(part -> part.passWeights(store, joined));
    Shards shards = new Shards(store.metadata(joined));
    if (!shards.missing().isEmpty()) {
      datasets
          .reporter()
          .note(
              first.datasetName()
                  + " is not whole: "
                  + shards.describeMissing()
                  + (shards.missing().size() == 1 ? " is" : " are")
                  + " missing or unfinished. Run and merge what is left.");
    }
    return new Harvest(joined, joined.cycles() - before);
  }
}
