package org.cycledb.question;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Reporter;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.support.Workers;

/** What {@code datasets} prints. */
public final class Summaries {
  private Summaries() {}

  /**
   * A row for each of these datasets or, with none, for each that is stored. The file is opened
   * once.
   */
  public static List<Row> of(Datasets datasets, List<? extends DatasetRef> chosen, int threads) {
    List<OpenDataset> all =
        datasets.read(
            store -> {
              List<OpenDataset> found = new ArrayList<>();
              for (DatasetRef ref : chosen.isEmpty() ? store.datasets() : chosen) {
                Dataset dataset = Datasets.require(store, ref, Bounds.NONE);
                OpenDataset open = new OpenDataset(store, dataset, dataset, Reporter.SILENT);
                open.metadata();
                found.add(open);
              }
              return found;
            });
    // A map's caveats may take a short simulation.
    return Workers.call(threads, () -> all.parallelStream().map(Summaries::row).toList());
  }

  private static Row row(OpenDataset open) {
    Row row = open.dataset().row().set("caveat", Caveat.words(open.caveats()));
    List<Integer> missing = open.shards().missing();
    return missing.isEmpty()
        ? row
        : row.set(
            "missing_shards",
            missing.stream().map(String::valueOf).collect(Collectors.joining(" ")));
  }
}
