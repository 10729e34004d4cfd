package org.cycledb.cli;

import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.jspecify.annotations.Nullable;

/** The options that choose a cycle that has no word. */
final class CycleChoice extends OptionGroup {
  private final Argument<@Nullable Integer> rank =
      option("--rank", "K", Integer.class, "Chooses the K-th least unstable cycle instead.");
  private final Argument<@Nullable Long> id =
      option("--id", "ID", Long.class, "Chooses the cycle with this id in cycle_details instead.");

  /** The cycle that they choose; null if they choose none. There may be a word in their place. */
  @Nullable Orbit chosen(CycleDatabase database, DatasetRef dataset, @Nullable String word) {
    if (Stream.of(word, rank.get(), id.get()).filter(Objects::nonNull).count() > 1) {
      throw new InputException("choose the cycle by its symbols, --rank or --id: one alone.");
    }
    return id.get() != null
        ? database.showId(dataset, id.get())
        : rank.get() != null ? database.show(dataset, rank.get()) : null;
  }
}
