package org.cycledb.cli;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;

/** The options that choose a dataset's cycles within one bound, and may first find them. */
final class StoredOrFound extends OptionGroup {
  private final Selection selection = include(new Selection());
  private final Cutoffs cutoffs = include(new Cutoffs());
  private final Argument<Boolean> harvest = flag("--harvest", StoredCycles.HARVEST_HELP);

  Rows rows(BaseCommand command, BiFunction<DatasetRef, Bounds, Stream<Row>> question) {
    List<Bounds> bounds = cutoffs.all(command.reporter());
    Bounds cutoff = Sweep.only(bounds, "the cutoff");
    return selection
        .cases(command)
        .rows(
            dataset -> {
              if (harvest.get()) {
                command.database().findMissing(List.of(dataset), bounds, List.of(), null);
              }
              return question.apply(dataset, cutoff).toList();
            });
  }
}
