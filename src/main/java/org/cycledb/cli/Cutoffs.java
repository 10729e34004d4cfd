package org.cycledb.cli;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.jspecify.annotations.Nullable;

/** The options that bound stability and period. */
final class Cutoffs extends OptionGroup {
  private final Argument<@Nullable String> stability =
      option("--max-stability", "L", "Bounds |Λ|, inclusively.");

  private final Argument<@Nullable String> period =
      option("--max-period", "N", "Bounds the number of symbols, inclusively.");

  /** Each combination, in the order given; {@link Bounds#NONE} alone if neither option is. */
  List<Bounds> all(Reporter reporter) {
    List<Double> stabilities =
        stability.get() == null
            ? List.of(Double.POSITIVE_INFINITY)
            : Sweep.reals(stability.get(), "--max-stability", reporter);
    List<Long> periods =
        period.get() == null
            ? List.of((long) Bounds.ANY_PERIOD)
            : Sweep.counts(period.get(), "--max-period", 1_000_000_000);
    if ((long) stabilities.size() * periods.size() > Sweep.MOST_VALUES) {
      throw InputException.of(
          "the bounds have more than the limit of %s combinations. Shorten the lists.",
          Sweep.MOST_VALUES);
    }
    List<Bounds> all = new ArrayList<>();
    for (double maxStability : stabilities) {
      for (long maxPeriod : periods) {
        all.add(new Bounds(maxStability, (int) maxPeriod));
      }
    }
    return all;
  }

  Bounds one(Reporter reporter) {
    return Sweep.only(all(reporter), "each bound");
  }
}
