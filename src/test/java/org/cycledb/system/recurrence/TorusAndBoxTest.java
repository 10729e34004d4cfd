package org.cycledb.system.recurrence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TorusAndBoxTest {
  private static final String HORSESHOE = "map = ['1 - 6*x^2 - y', 'x'];";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Path file(String keys) {
    return cli.write("m.toml", "name = 'm'\nvariables = ['x', 'y']\n" + keys.replace(';', '\n'));
  }

  private List<Double> counts() {
    return cli.csv("query counts-by-period").rows().stream()
        .map(row -> row.number("cycles"))
        .toList();
  }

  /** From the numbers of points of each period, by Möbius inversion. */
  private static List<Double> primes(int maxPeriod, IntToDoubleFunction points) {
    List<Double> primes = new ArrayList<>();
    for (int period = 1; period <= maxPeriod; period++) {
      double left = Math.rint(points.applyAsDouble(period));
      for (int divisor = 1; divisor < period; divisor++) {
        left -= period % divisor == 0 ? divisor * primes.get(divisor - 1) : 0;
      }
      primes.add(left / period);
    }
    return primes;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "map = ['mod(2*x + y, 1)', 'mod(x + y, 1)']",
        "map = ['2*x + y', 'x + y'];wrap = { x = '2*pi', y = '2*pi' }",
        "map = ['mod(2*x + y + 0.5, 1) - 0.5', '-0.5 + mod(x + y + 0.5, 1)']"
      })
  void theCatMapsCountsAreExact(String keys) {
    cli.csv("search --max-period 8 --steps 1e6 --system", file(keys + ";start = [0.1, 0.2]"))
        .rows();
    double log = Math.log((3 + Math.sqrt(5)) / 2);
    assertThat(counts()).isEqualTo(primes(8, n -> 2 * Math.cosh(n * log) - 2));
    assertThat(cli.csv("check").rows()).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          map = ['mod(2*x, 1)', '(y + floor(2*x))/2'] | 1
          map = ['1 - 2*abs(x)', 'y/3 + x'] | 0
          map = ['2*x - floor(2*x)', 'y/4 + floor(2*x)/2'] | 1
          """)
  void aSlopeOfTwoDoesNotCollapse(String keys, int missingEnds) {
    cli.csv("search --max-period 6 --steps 3e5 --system", file(keys + ";start = [0.125, 0.5]"))
        .rows();
    List<Double> expected = primes(6, n -> Math.pow(2, n));
    assertThat(counts().subList(1, 6)).isEqualTo(expected.subList(1, 6));
    assertThat(counts().get(0)).isBetween(2.0 - missingEnds, 2.0);
  }

  @Test
  void theStandardMapHasEachCycleOnceWithItsWinding() {
    Path file =
        file(
            "map = ['mod(x + y + 0.971635*sin(x), 2*pi)', 'mod(y + 0.971635*sin(x), 2*pi)'];start ="
                + " [0.1, 0.05]");
    cli.csv("search --max-period 3 --steps 1e6 --system", file).rows();
    // The origin, and by Poincaré and Birkhoff one unstable orbit for each of 1/3 and 2/3.
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT * FROM cycle_details WHERE residual < 1e-13 ORDER BY period,"
                        + " translation")
                .rows())
        .extracting(row -> row.text("translation") + "/" + row.text("period"))
        .containsExactly("0/1", "1/3", "2/3");
    assertThat(cli.csv("show --dataset m").row().cells())
        .containsEntry("x", "0")
        .containsEntry("y", "0");
  }

  @Test
  void theStandardMapDiffusesAsRechesterAndWhiteSay() {
    // D = (k²/4)(1 − 2J₂(k) + 2J₂(k)²), in cells of 2π, where J₂(10) = 0.25463.
    double theory = 25 * (1 - 2 * 0.25463 + 2 * 0.25463 * 0.25463) / (4 * Math.PI * Math.PI);
    Cli.Row direct = cli.csv("simulate --system standard --steps 300").row();
    // The theory leaves out terms of a few percent.
    assertThat(direct.number("diffusion"))
        .isCloseTo(theory, within(0.03 * theory + 2 * direct.number("diffusion_error")));
    cli.csv("search --system standard --max-period 4 --steps 2e6").rows();
    assertThat(cli.csv("expand --system standard --max-period 4").row().number("diffusion"))
        .isCloseTo(theory, withinPercentage(40));
  }

  @Test
  void aDatasetStoredWithoutItsWrappingIsFlaggedAndThenMended() throws IOException {
    Stores.unpack("/release-1.0.0/stable-cycles.mv.db.gz", cli.database());
    String chosen = " --dataset standard(k=0.971635) --max-period 6";
    Cli.Result old = cli.csv("expand" + chosen);
    assertThat(old.err()).contains("may hold a cycle twice");
    assertThat(old.row().text("caveat")).contains("incomplete");
    cli.csv("search --steps 1e6" + chosen).rows();
    assertThat(cli.csv("expand" + chosen).row().number("cycles")).isEqualTo(11);
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT MAX(period) p, MAX(residual) r FROM cycle_details WHERE dataset LIKE"
                        + " 'standard%'")
                .row())
        .matches(row -> row.number("p") == 6 && row.number("r") < 1e-13);
    cli.csv("check").rows();
  }

  @Test
  @Tag("long")
  void aBoxHoldsEveryCycleOfTheHorseshoeAndSimulationAgreesWithThem() {
    assertThat(
            cli.refused("search --max-period 8 --system", file(HORSESHOE + "start = [0.1, 0.1]")))
        .contains("escapes to infinity", "'box'");
    Path file = file(HORSESHOE + "box = [[-1, 1], [-1, 1]]");
    cli.csv("search --max-period 12 --system", file).rows();
    assertThat(counts()).isEqualTo(primes(12, n -> Math.pow(2, n)));
    assertThat(cli.csv("sql", "SELECT stability FROM cycles WHERE period = 4").rows())
        .anyMatch(row -> Math.abs(Math.abs(row.number("stability")) - 577.998) < 1e-3);

    Cli.Row cycles = cli.csv("expand --max-period 12 --function determinant --system", file).row();
    Cli.Row direct = cli.csv("simulate --trajectories 1e6 --steps 100 --system", file).row();
    for (String column : List.of("escape_rate", "lyapunov")) {
      assertThat(direct.number(column))
          .isCloseTo(cycles.number(column), within(3 * direct.number(column + "_error")));
      assertThat(direct.number(column + "_error")).isLessThan(0.02);
    }
  }

  @Test
  void aCutoffPastTheSearchIsFlagged() {
    cli.csv("search --system henon --max-period 10 --steps 2e5").rows();
    Cli.Result result = cli.csv("expand --system henon --max-period 9,10,11");
    assertThat(result.rows())
        .extracting(row -> row.text("caveat").contains("incomplete"))
        .containsExactly(false, false, true);
    assertThat(result.err())
        .contains("searched to period 10 only", "cycledb search --system henon --max-period 11");
    assertThat(cli.csv("expand --system henon --max-stability 10,1e4").rows())
        .extracting(row -> row.text("caveat").contains("incomplete"))
        .containsExactly(false, true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          box = [[2, 3], [2, 3]] | found no unstable cycle
          box = [[1, -1], [-1, 1]] | must rise
          box = [-1, 1] | a pair [low, high] for each
          box = [[-1, 1], [-1, 1]];start = [0, 0] | replaces 'start'
          start = [0, 0];wrap = { z = 1 } | 'z' is not a known key
          start = [0, 0];wrap = { x = 0 } | a positive length
          """)
  void aFaultyFileIsRefusedWithNothingStored(String keys, String message) {
    assertThat(cli.refused("search --max-period 4 --steps 1e5 --system", file(HORSESHOE + keys)))
        .contains(message);
  }
}
