package org.cycledb.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.ResonanceOptions;
import org.cycledb.SearchOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.resonance.Resonance;
import org.cycledb.resonance.Spectrum;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares the two orderings on helium's levels. With -Ddocs.update=true it draws the manual's
 * figure.
 */
@Tag("long")
class HeliumFigureTest {
  /**
   * The atom's singlet S levels (1,1), (2,2) and (3,3), by complex rotation in a Laguerre basis.
   */
  private static final double[] LEVELS = {-2.9037, -0.7779, -0.3535};

  @TempDir Path folder;

  private Series errors(Figure figure, String name, SearchOptions search, Stream<Bounds> cutoffs) {
    CycleDatabase database = CycleDatabase.at(folder.resolve(name));
    DynamicalSystem helium = Systems.of("helium", Map.of());
    database.search(helium, search);
    Series series = figure.series(name, Series.Style.MARKED_LINE, 3 + figure.series.size());
    cutoffs.forEach(
        cutoff -> {
          Spectrum spectrum =
              database.resonances(
                  helium, ResonanceOptions.defaults().quantum(true).real(0.5, 1.8).cutoff(cutoff));
          // The zero that is nearest to each true level, which flatters a truncation with many
          // zeros.
          double squares = 0;
          for (double level : LEVELS) {
            Resonance nearest =
                Collections.min(
                    spectrum.all(),
                    Comparator.comparingDouble(
                        zero -> Math.hypot(zero.real() - 1 / Math.sqrt(-level), zero.imag() / 2)));
            squares += Math.pow(spectrum.energy(nearest).value() / level - 1, 2);
          }
          double cycles = (double) database.expand(helium, cutoff).cycles();
          series.add(cycles, Math.sqrt(squares / LEVELS.length));
          System.out.println(
              name
                  + " "
                  + cutoff.describe()
                  + ": "
                  + cycles
                  + " cycles, "
                  + Math.sqrt(squares / LEVELS.length));
        });
    return series;
  }

  @Test
  void neitherOrderingConvergesPastAboutOnePercent() {
    Figure figure =
        new Figure(
                "Helium's levels (1,1), (2,2) and (3,3)",
                "number of cycles",
                "relative error, root mean square")
            .logarithmic(true, true);
    List<Series> both =
        List.of(
            errors(
                figure,
                "by length",
                SearchOptions.defaults().maxPeriod(14),
                IntStream.rangeClosed(1, 14).mapToObj(Bounds::ofPeriod)),
            errors(
                figure,
                "by stability",
                SearchOptions.defaults().maxStability(1500),
                DoubleStream.of(3, 7, 12, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1000, 1500)
                    .mapToObj(Bounds::ofStability)));
    if (Boolean.getBoolean("docs.update")) {
      figure.save(Path.of("docs", "helium.png"));
    }
    for (Series series : both) {
      assertThat(
              series.points().stream()
                  .filter(point -> point[0] > 20)
                  .mapToDouble(point -> point[1])
                  .average()
                  .orElseThrow())
          .as(series.name())
          .isBetween(0.002, 0.03);
    }
  }
}
