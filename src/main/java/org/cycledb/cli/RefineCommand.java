package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.harvest.Refinement;
import org.cycledb.io.Arguments;
import org.jspecify.annotations.Nullable;

final class RefineCommand extends BaseCommand {
  private final Argument<@Nullable Path> file =
      positional(
          "0..1", "FILE", Path.class, "Guesses, one to a row, in any table that import reads.");
  private final Selection selection = include(new Selection());
  private final Argument<@Nullable String> point =
      option("--point", "X,Y,…", "One guess: any point of its orbit.");
  private final Argument<@Nullable String> period =
      option("--period", "N", "Its steps, returns or bounces.");
  private final Argument<@Nullable String> duration = option("--duration", "T", "Its time.");
  private final Argument<List<String>> columns =
      repeated(
          "--columns",
          "MAP",
          "Maps the file's columns, as in point=2-4,duration=1. Default: by their headers.");
  private final TableFlags table = include(new TableFlags());

  RefineCommand() {
    super(
        "cycledb refine --system rossler --point 0,6.1,1.3 --duration 5.9",
        "Solves for the cycles near your own guesses, and stores them.");
  }

  @Override
  int run() {
    Path path = file.get();
    String coordinates = point.get();
    boolean timed = period.get() != null || duration.get() != null;
    if (path == null
        ? coordinates == null || !timed || !columns.get().isEmpty()
        : coordinates != null || timed) {
      throw new InputException(
          "give either --point, with --period or --duration, or a file of guesses, with any"
              + " --columns.");
    }
    OrbitGuess guess = coordinates == null ? null : guess(coordinates);
    return print(
        selection
            .cases(this)
            .rows(
                dataset ->
                    (guess != null
                            ? database().refine(dataset, List.of(guess))
                            : database()
                                .refine(
                                    dataset,
                                    Objects.requireNonNull(path),
                                    table.options().columns(String.join(",", columns.get()))))
                        .stream().map(Refinement::row).toList()));
  }

  private OrbitGuess guess(String coordinates) {
    return new OrbitGuess(
        Stream.of(
                coordinates
                    .strip()
                    .replaceAll("^[(\\[]\\s*|\\s*[)\\]]$", "")
                    .split("\\s*[,;]\\s*|\\s+", -1))
            .mapToDouble(each -> Arguments.decimal(each, "--point").doubleValue())
            .toArray(),
        period.get() == null ? 0 : (int) Sweep.count(period.get(), "--period", 1_000_000_000),
        duration.get() == null
            ? Double.NaN
            : Arguments.decimal(duration.get(), "--duration").doubleValue());
  }
}
