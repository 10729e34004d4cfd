package org.cycledb.plot;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.resonance.Resonance;
import org.cycledb.resonance.Spectrum;

/** Zeros in the complex plane: that of the eigenvalue for a map, and otherwise that of s or k. */
public final class SpectrumFigure {
  private static final int[] COLOURS = {3, 4, 2, 5, 1, 0};
  private static final int MANY = 600;

  private SpectrumFigure() {}

  /** With a series for each spectrum's converged zeros, and one in grey for all the rest. */
  public static Figure of(DatasetRef dataset, List<Spectrum> spectra) {
    boolean map = spectra.get(0).ofMap();
    String variable = map ? "eigenvalue" : spectra.get(0).quantum() ? "k" : "s";
    Figure figure =
        new Figure("Resonances of " + dataset.datasetName(), "Re " + variable, "Im " + variable);
    figure.sameScale = map;
    if (map) {
      Series circle = figure.series("unit circle", Series.Style.HAIRLINE, Series.GREY);
      IntStream.rangeClosed(0, 360)
          .mapToDouble(Math::toRadians)
          .forEach(angle -> circle.add(Math.cos(angle), Math.sin(angle)));
    }
    Series.Style style =
        spectra.stream().mapToInt(each -> each.all().size()).sum() > MANY
            ? Series.Style.DUST
            : Series.Style.MARKS;
    Series unsettled = figure.series("not converged", style, Series.GREY);
    for (int i = 0; i < spectra.size(); i++) {
      Spectrum spectrum = spectra.get(i);
      Series settled =
          figure.series(
              (spectrum.representation() == null ? "" : spectrum.representation() + ", ")
                  + spectrum.cutoff().describe(),
              style,
              COLOURS[i % COLOURS.length]);
      for (Resonance zero : spectrum.all()) {
        (zero.converged() ? settled : unsettled)
            .add(
                map ? zero.eigenvalueReal() : zero.real(),
                map ? zero.eigenvalueImag() : zero.imag());
      }
    }
    figure.series.removeIf(series -> series.points().isEmpty());
    return figure;
  }
}
