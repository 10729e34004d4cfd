package org.cycledb.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cycledb.cli.Cli;
import org.cycledb.output.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepFigureTest {
  @TempDir Path folder;

  private static SweepFigure.Point point(double slope, double q, double value) {
    return new SweepFigure.Point(
        Map.of("slope", slope, "fixed", 1.0),
        new Row().set("q", q).set("pressure", value, value / 10));
  }

  @Test
  void eachSettingHasItsCurveInOrderOfTheParameter() {
    List<Series> series =
        SweepFigure.of(
                List.of("pressure"),
                List.of(point(4, 0, 10), point(4, 2, 20), point(3, 0, 30), point(3, 2, 40)),
                List.of())
            .series;
    assertThat(series).extracting(Series::name).containsExactly("cycles, q = 0", "cycles, q = 2");
    assertThat(series.get(1).points())
        .containsExactly(new double[] {3, 40, 4}, new double[] {4, 20, 2});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          --quantity escape_rate; escape_rate; a
          --of expand --quantity zeta; zeta; a
          --of pressure --q 0,2 --quantity dimension; dimension; cycles, q = 2
          --of fluctuations --average square --order 3; cumulant; a
          --of fluctuations --average square --beta 0.5,1; rate; cycles, beta = 0.5
          --of resonances; real; a
          """)
  void aColumnOfEachCommandIsDrawn(String words, String axis, String text) throws Exception {
    Path file = folder.resolve("figure.svg");
    new Cli(folder)
        .csv(
            "plot sweep --harvest --system logistic --param a=5,6 --max-period 7 "
                + words
                + " --output",
            file)
        .rows();
    assertThat(FiguresTest.svgTexts(file)).contains(axis, text);
  }

  @Test
  void whatASweepCannotShowIsRefused() {
    Cli cli = new Cli(folder);
    String cycles = " --system logistic --param a=5,6 --max-period 5";
    cli.csv("harvest" + cycles).rows();
    String sweep = "plot sweep" + cycles + " ";
    assertThat(cli.refused(sweep + "--q 1")).contains("no use for --q", "sweep --of pressure");
    assertThat(cli.refused(sweep + "--of pressure --steps 10")).contains("no use for --steps");
    assertThat(cli.refused(sweep + "--quantity lyapunow")).contains("Did you mean 'lyapunov'");
  }
}
