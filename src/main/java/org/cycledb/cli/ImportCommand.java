package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.table.ImportOptions;
import org.jspecify.annotations.Nullable;

final class ImportCommand extends BaseCommand {
  private final Argument<Path> file =
      positional(
          "1",
          "FILE",
          Path.class,
          "An export, or a table: delimited, .xlsx, LaTeX, Markdown, JSON, Mathematica, NumPy,"
              + " MATLAB or HDF5. It may be in gzip or zip.");

  private final Argument<@Nullable String> name =
      option("--dataset", "NAME", "The dataset to make or add to. An export has its own name.");

  private final Argument<List<String>> columns =
      repeated(
          "--columns",
          "MAP",
          "Maps columns by position or header, as in symbols=1,duration=2,stability=Lambda. The"
              + " roles are symbols, period, duration, translation, stability, stability_index,"
              + " log_stability, exponent, multipliers, complex_multipliers, point, residual and"
              + " ignore. A list is 3-8 or a+b.");

  private final Argument<List<String>> observables =
      repeated(
          "--observable",
          "[NAME=]COLUMN",
          "Keeps a column, summed over each cycle, for expand --average. May be repeated.");

  private final Argument<List<String>> means =
      repeated(
          "--mean", "[NAME=]COLUMN", "The same for a column that holds a mean over each cycle.");

  private final Argument<@Nullable Integer> marginal =
      option(
          "--marginal",
          "K",
          Integer.class,
          "Drops the K multipliers nearest modulus 1. Default: as many as most rows have within"
              + " 1e-3.");

  private final Argument<@Nullable String> completePeriod =
      option(
          "--complete-period", "N", "Declares that every prime cycle up to this period is there.");

  private final Argument<@Nullable String> completeStability =
      option(
          "--complete-stability", "L", "Declares that every prime cycle up to this |Λ| is there.");

  private final TableFlags table = include(new TableFlags());
  private final Argument<Boolean> reciprocal =
      flag(
          "--reciprocal",
          "Says that 1/Λ is a multiplier too, as in a billiard or a Hamiltonian system.");

  private final Argument<Boolean> dryRun =
      flag("--dry-run", "Checks every row and shows how each column is read, but stores nothing.");

  ImportCommand() {
    super(
        "cycledb import examples/repeller.csv --dataset repeller --complete-period 3",
        "Stores the cycles of a table or of an export, all or none.");
  }

  @Override
  int run() {
    ImportOptions options =
        table
            .options()
            .columns(String.join(",", columns.get()))
            .observables(observables.get())
            .means(means.get())
            .marginal(marginal.get())
            .reciprocal(reciprocal.get());
    if (completePeriod.get() != null) {
      long period = Sweep.count(completePeriod.get(), "--complete-period", 1_000_000_000);
      options = options.complete(Bounds.ofPeriod((int) period));
    }
    if (completeStability.get() != null) {
      List<Double> bounds =
          Sweep.reals(completeStability.get(), "--complete-stability", reporter());
      options = options.complete(Bounds.ofStability(Sweep.only(bounds, "--complete-stability")));
    }
    if (dryRun.get()) {
      database().previewImport(file.get(), name.get(), options, printer());
      return 0;
    }
    return print(database().importFile(file.get(), name.get(), options).row());
  }
}
