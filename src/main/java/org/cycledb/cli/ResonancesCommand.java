package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.ResonanceOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.output.Rows;
import org.cycledb.resonance.Resonance;
import org.cycledb.resonance.Spectrum;
import org.jspecify.annotations.Nullable;

final class ResonancesCommand extends BaseCommand {
  private final StoredCycles stored = include(new StoredCycles());
  private final Argument<@Nullable CycleFunction> function =
      option(
          "--function",
          "F",
          CycleFunction.class,
          "determinant or zeta. Default: determinant, but zeta for a system with a 'level'.");
  private final Smoothing smoothing = include(new Smoothing());
  private final SpectrumFlags flags = include(new SpectrumFlags());
  private final Argument<Boolean> all =
      flag("--all", "Also prints the zeros that have not converged.");

  ResonancesCommand() {
    super(
        "cycledb resonances --harvest --system lanford --max-period 14",
        "Finds complex zeros: decay rates, eigenvalues or quantum resonances.",
        "With no bound it uses all that is complete.");
  }

  @Override
  int run() {
    CycleDatabase database = stored.huge.apply(database());
    List<Bounds> bounds = stored.cutoffs.all(reporter());
    ResonanceOptions options =
        ResonanceOptions.defaults()
            .function(function.get())
            .kernel(smoothing.kernel())
            .where(stored.where.get())
            .harvest(stored.harvest.get())
            .allowIncomplete(stored.allowIncomplete.get());
    Rows rows = new Rows("dataset", "representation", "real", "imag", "error", "multiplicity");
    stored
        .selection
        .cases(this)
        .judged(database, stored.harvest.get() ? bounds : List.of())
        .results(dataset -> flags.find(database, dataset, bounds, options))
        .forEach((dataset, spectra) -> spectra.forEach(spectrum -> add(dataset, spectrum, rows)));
    return print(rows);
  }

  private void add(DatasetRef dataset, Spectrum spectrum, Rows rows) {
    for (Resonance zero : all.get() ? spectrum.all() : spectrum.resonances()) {
      rows.next().set("dataset", dataset.datasetName()).append(spectrum.row(zero));
    }
    int found = spectrum.all().stream().mapToInt(Resonance::multiplicity).sum();
    int unsettled = found - spectrum.resonances().stream().mapToInt(Resonance::multiplicity).sum();
    String name =
        dataset.datasetName()
            + (spectrum.representation() == null ? "" : ", " + spectrum.representation())
            + ": ";
    if (found == 0) {
      note(name + "there is no zero here at " + spectrum.cutoff().describe() + ".");
    } else if (unsettled > 0 && !all.get()) {
      note(
          String.format(
              "%sleft out %s of the %s zeros at %s, which have not converged. Raise the cutoff,"
                  + " or add --all to see them.",
              name, unsettled, found, spectrum.cutoff().describe()));
    }
  }
}
