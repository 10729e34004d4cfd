package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

final class WeighCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Argument<@Nullable Integer> keep =
      option(
          "--keep",
          "N",
          Integer.class,
          "Gives a weight to at most this many cycles, and no negative one.");
  private final Argument<@Nullable Path> trajectory =
      option(
          "--trajectory",
          "FILE",
          Path.class,
          "Fits them to your own time series, whose columns are named as the dataset's"
              + " observables.");

  WeighCommand() {
    super(
        "cycledb weigh --system henon --keep 20",
        "Fits weights to an attractor's cycles, and stores them.",
        "The view cycle_weights shows them, and later means need no long simulation.");
  }

  @Override
  int run() {
    return print(
        selection
            .cases(this)
            .rows(
                dataset -> List.of(database().weigh(dataset, keep.get(), trajectory.get()).row())));
  }
}
