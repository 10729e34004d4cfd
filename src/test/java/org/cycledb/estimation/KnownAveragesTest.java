package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cycledb.estimation.CaveatTest.assertHolds;

import java.nio.file.Path;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates against closed forms, published values, long iterations and operator collocation. */
class KnownAveragesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          examples/logistic.toml --param a=3.8 --max-period 24; lyapunov; 0.432104; 0.02
          examples/logistic.toml --param a=3.9 --max-period 20 --average square; mean_square; 0.440573; 0.02
          examples/logistic.toml --param a=4 --max-period 16; lyapunov; 0.693147180559945; 1e-8
          examples/logistic.toml --param a=4.5 --max-period 14; escape_rate; 0.3615096698419961; 1e-9
          examples/lanford.toml --max-period 14; lyapunov; 0.657661780006597677; 1e-9
          examples/gauss.toml --max-period 14 --dimension; dimension; 0.531280506277205141; 1e-9
          three-disk --param separation=6 --max-period 14; escape_rate; 0.410338407769346; 1e-9
          examples/climbing-sine.toml --param a=0.9 --max-period 8; lyapunov; 1.245416; 0.05
          examples/lsv.toml --max-stability 1e6 --average pos; mean_pos; 0.3927553121817; 2e-5
          examples/lsv.toml --max-period 14; lyapunov; 0.6185178408505; 1e-2
          """)
  void theBarHoldsAndIsNarrow(String words, String column, double truth, double widest) {
    assertHolds(
        new Cli(folder).csv("estimate --harvest --system " + words).row(), column, truth, widest);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          [0, 1]; formula = 'mod(x + x^1.5, 1)'; lyapunov; 0.5623229982019; 1e-4
          [0, 1]; formula = 'min(x/(1 - x), (1 - x)/x)'; lyapunov; 0; 0
          [-0.5, 0.5]; lift = 'x + 8*x^3'; msd_amplitude; 0.747387760241; 0.02
          [0, 1]; lift = '0.5 + (x - 0.5)*(1 + 2*abs(2*x - 1)^0.3)'; diffusion; 0.235093874867; 1e-4
          """)
  void aMapFromAFileIsResummed(
      String domain, String map, String column, double truth, double widest) {
    Cli cli = new Cli(folder);
    Cli.Row row =
        cli.csv(
                "estimate --harvest --max-stability 1e5 --system",
                cli.write("m.toml", "name = 'm'\ndomain = " + domain + "\n" + map))
            .row();
    assertThat(row.text("method")).isEqualTo("resummation");
    assertHolds(row, column, truth, widest);
  }

  @Test
  @Tag("long")
  void twoMarginalPointsAgreeWithTheirFoldedMap() {
    Cli cli = new Cli(folder);
    String start =
        "domain = [0, 1]\nbranch = [{ symbol = 'a', formula = 'x*(1 + (2*x)^0.4)', to = 0.5 }, ";
    Path two =
        cli.write(
            "two.toml",
            "name = 'two'\n"
                + start
                + "{ symbol = 'b', formula = '1 - (1 - x)*(1 + (2 - 2*x)^0.4)', from = 0.5 }]");
    Path folded =
        cli.write(
            "one.toml",
            "name = 'one'\ndomain = [0, 0.5]\nformula = '0.5 - abs(x*(1 + (2*x)^0.4) - 0.5)'");
    double truth =
        cli.csv("estimate --harvest --max-stability 1e6 --system", folded).row().number("lyapunov");
    assertHolds(
        cli.csv("estimate --harvest --max-stability 1e5 --system", two).row(),
        "lyapunov",
        truth,
        1e-3);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"henon, 22, 0.419210", "lozi, 20, 0.470219"})
  void anAttractorsExponentIsWithinItsBar(String name, int period, double truth) {
    Cli cli = new Cli(folder);
    cli.csv("search --system examples/" + name + ".toml --max-period " + period).rows();
    Cli.Row row = cli.csv("estimate --system examples/" + name + ".toml").row();
    assertHolds(row, "lyapunov", truth, 0.05 * truth);
    assertThat(row.number("lyapunov")).isCloseTo(truth, withinPercentage(1.5));
  }

  @Test
  void aMethodThatDoesNotApplyIsRefused() {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system three-disk --max-period 6").rows();
    assertThat(cli.refused("estimate --system three-disk --method resummation"))
        .contains("does not apply", "--method");
  }
}
