package org.cycledb.cli;

import java.util.List;
import java.util.Objects;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.fit.Density;
import org.cycledb.question.WeightQuestions;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code density}, {@code correlate} and {@code shadow}, which their figures share.
 */
final class WeightFlags {
  private static final int USUAL_BINS = 40;

  private WeightFlags() {}

  static final class Bins extends OptionGroup {
    private final Argument<Integer> count =
        withDefault("--bins", "N", USUAL_BINS, "How many equal bins a density has. Default: 40.");
    final FitOption fit = include(new FitOption());

    List<Density> density(
        CycleDatabase database, DatasetRef dataset, @Nullable String of, EstimateOptions options) {
      return database.density(dataset, WeightFlags.required(of), count.get(), fit.apply(options));
    }
  }

  static final class Lags extends OptionGroup {
    private final Argument<@Nullable String> lags =
        option(
            "--lags",
            "T",
            "A list or a range of times, or of steps, for a correlation. Default: 0:20:1.");

    List<Double> get(BaseCommand command) {
      List<Double> values =
          Sweep.reals(
              Objects.requireNonNullElse(lags.get(), "0:20:1"), "--lags", command.reporter());
      WeightQuestions.check(values);
      return values;
    }
  }

  static String required(@Nullable String of) {
    if (of == null) {
      throw new InputException(
          "name a variable, an observable or a formula with --of, as in --of x.");
    }
    return of;
  }
}
