package org.cycledb.cli;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.ResonanceOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.io.Arguments;
import org.cycledb.resonance.Spectrum;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** The options that choose which zeros to find. */
final class SpectrumFlags extends OptionGroup {
  private final Argument<@Nullable String> real =
      option(
          "--real",
          "A:B",
          "Bounds the real part of s, or of the wave number k. A map needs no bounds.");

  private final Argument<@Nullable String> imag =
      option("--imag", "A:B", "Bounds the imaginary part.");

  private final Argument<Boolean> quantum =
      flag(
          "--quantum",
          "Finds wave numbers k, from the Gutzwiller-Voros function or the quantum 1/ζ.");

  private final Argument<@Nullable String> representations =
      option(
          "--representation",
          "R",
          "For three disks: A1 (the default), A2 or E, or a list of them.");

  private final Argument<@Nullable String> maslov =
      option("--maslov", "NAME", "The observable that holds the Maslov index.");

  private final Argument<@Nullable String> action =
      option(
          "--action",
          "NAME",
          "The observable that holds the action. Default: a Hamiltonian's own, else the duration.");

  /** A spectrum for each cutoff and each representation. */
  List<Spectrum> find(
      CycleDatabase database, DatasetRef dataset, List<Bounds> cutoffs, ResonanceOptions others) {
    ResonanceOptions options =
        others.quantum(quantum.get()).maslov(maslov.get()).action(action.get());
    if (real.get() != null) {
      options = options.real(end(real.get(), "--real", 0), end(real.get(), "--real", 1));
    }
    if (imag.get() != null) {
      options = options.imag(end(imag.get(), "--imag", 0), end(imag.get(), "--imag", 1));
    }
    List<Spectrum> spectra = new ArrayList<>();
    for (Bounds cutoff : cutoffs) {
      for (String name :
          representations.get() == null ? new String[1] : representations.get().split(",", -1)) {
        spectra.add(database.resonances(dataset, options.cutoff(cutoff).representation(name)));
      }
    }
    return spectra;
  }

  private static double end(String range, String flag, int which) {
    String[] ends = range.split(":", -1);
    if (ends.length != 2) {
      throw InputException.of(
          "%s is %s, but must be two numbers with a colon between, such as -0.5:0.",
          flag, Text.quote(range));
    }
    return Arguments.decimal(ends[which], flag).doubleValue();
  }
}
