package org.cycledb.cli;

import java.util.List;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Orbit;
import org.cycledb.output.Row;
import org.cycledb.support.Lists;
import org.jspecify.annotations.Nullable;

final class ShowCommand extends BaseCommand {

  private final Argument<@Nullable String> word =
      positional(
          "0..1",
          "SYMBOLS",
          String.class,
          "Any rotation of the cycle's word. A run may be written 0^6 or 0^{6}. Default: the least"
              + " unstable cycle.");

  private final Selection selection = include(new Selection());
  private final CycleChoice choice = include(new CycleChoice());

  private final Argument<@Nullable Integer> samples =
      option(
          "--samples",
          "N",
          Integer.class,
          "Prints the orbit at N even times instead, to be drawn.");

  ShowCommand() {
    super("cycledb show --alpha 0.5 0^6+", "Prints one cycle, with a row for each of its points.");
  }

  @Override
  int run() {

    DatasetRef dataset = selection.dataset(this);
    Orbit orbit = choice.chosen(database(), dataset, word.get());
    if (orbit == null) {
      orbit =
          word.get() == null ? database().show(dataset, 1) : database().show(dataset, word.get());
    }
    Integer count = samples.get();
    if (count != null) {
      return stream(database().samples(dataset, orbit.cycle(), count));
    }
    List<Row> rows = orbit.rows();
    String name = shownName(dataset.datasetName());
    return stream(Lists.view(rows.size(), i -> new Row().set("dataset", name).append(rows.get(i))));
  }
}
