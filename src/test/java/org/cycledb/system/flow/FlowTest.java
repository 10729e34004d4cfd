package org.cycledb.system.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Taylor;
import org.cycledb.lanes.Block;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.cycledb.system.VectorField;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The short Lorenz and Rössler cycles were computed in extended precision by a separate program.
 */
class FlowTest {
  /** How a test's flow file starts. */
  static final String HEAD = "name = 'f'\nvariables = ['x', 'y', 'z']\nstart = [1, 1, 1]\n";

  static final String LORENZ = "flow = ['10*(y - x)', 'x*(28 - z) - y', 'x*y - 8*z/3']\n";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Path file(String text) {
    return cli.write("flow.toml", HEAD + text);
  }

  private List<Integer> counts() {
    return cli
        .csv("sql", "SELECT COUNT(*) n FROM cycles GROUP BY period ORDER BY period")
        .rows()
        .stream()
        .map(row -> (int) row.number("n"))
        .toList();
  }

  private void assertCycle(double duration, double stability, double tolerance) {
    assertThat(cli.csv("sql", "SELECT duration, stability FROM cycles").rows())
        .anySatisfy(
            row -> {
              assertThat(row.number("duration"))
                  .isCloseTo(duration, within(tolerance / 100 * duration));
              assertThat(row.number("stability"))
                  .isCloseTo(stability, within(tolerance * Math.abs(stability)));
            });
  }

  @Test
  void lorenzHasEveryWordAndResumes() {
    cli.csv("search --system lorenz --max-period 5").rows();
    assertThat(cli.csv("search --system lorenz --max-period 7").row().number("added"))
        .isEqualTo(9 + 18);
    assertThat(counts()).containsExactly(1, 2, 3, 6, 9, 18);
    assertCycle(1.5586522107161747, 4.712947273424082, 1e-10);
    // By Liouville's formula the multipliers' product is exp(−(σ + 1 + b)·T).
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT MAX(ABS(log_multipliers[1] + log_multipliers[2] + duration * 41 / 3))"
                        + " miss FROM cycle_details")
                .row()
                .number("miss"))
        .isLessThan(1e-8);
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("check") + " " + row.text("status"))
        .contains("solutions ok", "integrators ok");
    Cli.Row row = cli.csv("expand --system lorenz --max-period 7").row();
    assertThat(row.number("lyapunov_2")).isZero();
    assertThat(row.number("lyapunov_1") + row.number("lyapunov_3"))
        .isCloseTo(-41.0 / 3, within(1e-9));
    assertThat(cli.csv("datasets").row().text("caveat")).isEmpty();
    for (String figure : List.of("map", "return-map")) {
      Path file = folder.resolve(figure + ".svg");
      cli.csv("plot " + figure + " --system lorenz --cycle AAB --output", file).rows();
      assertThat(file).content().contains("AAB");
    }
  }

  @Test
  void rosslerFindsItsOwnCut() {
    cli.csv("search --system rossler --max-period 10").rows();
    assertThat(counts()).containsExactly(1, 1, 2, 1, 2, 3, 4, 7, 10, 15);
    assertCycle(17.59586581522915, 5.344908188386675, 1e-10);
  }

  @Test
  void nearRecurrencesGiveEachCycleOnceWithItsImage() {
    cli.csv("search --max-duration 2.4 --system", file(LORENZ + "symmetry = ['-x', '-y', 'z']"))
        .rows();
    assertThat(cli.csv("datasets").row().number("cycles")).isEqualTo(3);
    assertCycle(2.3059072639398477, 9.16549181573864, 1e-10);
  }

  @Test
  void aForcedFlowIsStroboscopic() {
    cli.csv("search --system duffing --max-period 1").rows();
    assertCycle(2 * Math.PI, -8.07604521, 1e-8);
  }

  @Test
  void simulationGivesTheKnownAverages() {
    Cli.Row row =
        cli.csv("simulate --system lorenz --trajectories 16 --time 150 --average z").row();
    assertThat(row.number("lyapunov_1"))
        .isCloseTo(0.90563, within(4 * row.number("lyapunov_1_error")));
    assertThat(row.number("mean_z")).isCloseTo(23.5499, within(4 * row.number("mean_z_error")));
    assertThat(row.number("lyapunov_1") + row.number("lyapunov_2") + row.number("lyapunov_3"))
        .isCloseTo(-41.0 / 3, within(1e-9));
  }

  /** With x′ = 1, the second variable integrates f′(x), and so must end at f. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(x)*exp(x)",
        "tan(x)/cosh(x)",
        "x^2.5 + x^-3",
        "log(x)*sqrt(x)",
        "atan(x)^x",
        "asin(x) - tanh(x)*cbrt(x)"
      })
  void theSeriesIntegrateEveryFunction(String text) {
    Formula function = Formula.parse(text, List.of("x", "y"), Map.of(), text);
    Formula one = Formula.parse("1", List.of(), Map.of(), "x");
    Taylor.Series series =
        new Taylor(List.of(one, function.derivative(0)), function, 2, 1).series(1);
    double[] state = {0.5, function.value(0.5, 0), 1, 0};
    expand(series, state);
    series.at(0, 0.04, state);
    Formula slope = function.derivative(0);
    assertThat(state[1]).isCloseTo(function.value(0.54, 0), withinPercentage(1e-11));
    assertThat(series.watched(0, 0, 0.04)).isCloseTo(state[1], withinPercentage(1e-11));
    assertThat(state[3])
        .isCloseTo(slope.value(0.54, 0) - slope.value(0.5, 0), withinPercentage(1e-10));
  }

  /**
   * Twelve variables are too many for their tangent vectors to be written out. Here v = (I +
   * tA)·v₀, as A² = 0.
   */
  @Test
  void aLargeSystemsVectorsShareOneCode() {
    List<String> names = IntStream.range(0, 12).mapToObj(i -> "x" + i).toList();
    List<Formula> rates =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    Formula.parse(i < 6 ? "0" : "x0*x1 + x2*x3 + x4*x5*" + i, names, Map.of(), "f"))
            .toList();
    Taylor.Series series = new Taylor(rates, rates.get(0), 12, 12).series(1);
    double[] state = new double[12 * 13];
    Arrays.setAll(state, i -> i < 12 ? i + 1 : (i - 12) % 13 == 0 ? 1 : 0);
    expand(series, state);
    series.at(0, 0.5, state);
    assertThat(state[12 + 4 * 12 + 7]).isEqualTo(0.5 * 6 * 7);
    assertThat(state[12 + 12 + 11]).isEqualTo(0.5);
  }

  /** The orbit was checked with another program's integrator. */
  @Test
  void aKinkedFlowFallsBackOnRungeKutta() {
    Path chua =
        cli.write(
            "chua.toml",
            """
            name = 'chua'
            variables = ['x', 'y', 'z']
            flow = ['15.6*(y - 2*x/7 + 3/14*(abs(x + 1) - abs(x - 1)))', 'x - y + z', '-28*y']
            start = [0.7, 0, 0]
            """);
    Cycle guess =
        Cycle.builder()
            .duration(3.13)
            .stability(2)
            .point(-0.97294246, 0.18096109, 0.63261791)
            .build();
    Cycle solved = Systems.of(chua.toString(), Map.of()).solve(guess).orElseThrow().cycle();
    assertThat(solved.duration()).isCloseTo(3.130889551, within(1e-9));
    assertThat(solved.stability()).isCloseTo(-17.84925, within(1e-5));
  }

  @Test
  @Tag("long")
  void aFieldInJavaHasTheCyclesOfItsFormulas() {
    String definition =
        """
        name = 'mine'
        variables = ['x', 'y', 'z']
        start = [1, 1, 20]
        section = 'z - 27'
        """;
    VectorField lorenz =
        (time, point, rates) -> {
          rates[0] = 10 * (point[1] - point[0]);
          rates[1] = point[0] * (28 - point[2]) - point[1];
          rates[2] = point[0] * point[1] - 8 * point[2] / 3;
        };
    DynamicalSystem system = Systems.flow(definition, lorenz);
    CycleDatabase database = CycleDatabase.at(folder.resolve("java"));
    database.search(system, SearchOptions.defaults().maxPeriod(2));
    Cycle shortest = database.show(system, 1).cycle();
    assertThat(shortest.duration()).isCloseTo(1.5586522107161747, within(1e-12));
    assertThat(shortest.stability()).isCloseTo(4.712947273424082, within(1e-9));
    assertThat(database.show(DatasetRef.named("mine"), 1).cycle().period()).isEqualTo(2);

    VectorField slip =
        new VectorField() {
          @Override
          public void velocity(double time, double[] point, double[] rates) {
            lorenz.velocity(time, point, rates);
          }

          @Override
          public void jacobian(double time, double[] point, double[][] slopes) {
            lorenz.jacobian(time, point, slopes);
            slopes[2][2] = -3;
          }
        };
    assertThatThrownBy(
            () ->
                CycleDatabase.at(folder.resolve("slip"))
                    .search(Systems.flow(definition, slip), SearchOptions.defaults().maxPeriod(2)))
        .hasMessageContaining("-3 at [2][2]");
  }

  @Test
  void aPendulumWindsOrIsRefused() {
    String pendulum =
        """
        name = 'p'
        variables = ['q', 'p']
        start = [0.2, 0]
        flow = ['p', '-p/2 - sin(q) + 1.5*cos(2*t/3)']
        """;
    String wrap = "wrap = { q = '2*pi' }\n";
    String search = "search --max-period 1 --system";
    assertThat(cli.refused(search, cli.write("a.toml", pendulum + "forcing_period = '3*pi'")))
        .contains("wrap = { q");
    assertThat(cli.refused(search, cli.write("b.toml", pendulum + wrap + "forcing_period = 9.42")))
        .contains("does not repeat");
    cli.csv(search, cli.write("c.toml", pendulum + wrap + "forcing_period = '3*pi'")).rows();
    // Reversing q and p, half a period later, reverses the winding.
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT translation FROM cycles WHERE ABS(stability + 2.1015743) < 1e-6 ORDER"
                        + " BY 1")
                .rows())
        .extracting(row -> row.number("translation"))
        .containsExactly(-1.0, 1.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          flow = ['x^2', 'y', 'z']; blows up
          flow = ['10*(y - x)', 'x*(10 - z) - y', 'x*y - 8*z/3']; fixed point
          flow = ['-y - z', 'x + 0.2*y', '0.2 + z*(x - 2.5)']; stable cycle of duration 5.748991183
          flow = ['1e7*(y - x)', 'x*(28 - z) - y', 'x*y - 8*z/3']; too stiff
          flow = ['sign(y)', 'x', 'z']; has a jump
          section = 'z - 100'; never crosses
          symmetry = ['-x', 'y', 'z']; is not one
          """)
  void aFlowWithNoCyclesToFindIsNamed(String text, String message) {
    assertThat(
            cli.refused(
                "search --max-duration 3 --system",
                file(text.startsWith("flow") ? text : LORENZ + text)))
        .contains(message);
  }

  /**
   * The count to length 20 is Viswanath's, Nonlinearity 16, 1035, and the dimension his too,
   * Physica D 190, 115.
   */
  @Tag("long")
  @Test
  void lorenzToLengthTwenty() {
    assertThat(cli.csv("search --system lorenz --max-period 16").row().number("cycles"))
        .isEqualTo(8798);
    Cli.Row row = cli.csv("estimate --system lorenz --average height --dimension").row();
    assertThat(row.number("lyapunov"))
        .isCloseTo(0.905632, within(Math.min(5e-5, row.number("lyapunov_error"))));
    assertThat(row.number("mean_height"))
        .isCloseTo(23.5499, within(Math.min(1e-3, row.number("mean_height_error"))));
    assertThat(row.number("dimension_stable")).isCloseTo(0.0627160, within(2e-6));
    assertThat(cli.csv("search --system lorenz --max-period 20").row().number("cycles"))
        .isEqualTo(111_011);
  }

  @Tag("long")
  @Test
  void rosslerToLengthFourteen() {
    cli.csv("search --system rossler --max-period 14").rows();
    assertThat(counts()).containsExactly(1, 1, 2, 1, 2, 3, 4, 7, 10, 15, 24, 36, 58, 88);
    Cli.Row row = cli.csv("estimate --system rossler").row();
    assertThat(row.number("lyapunov")).isCloseTo(0.071455, within(row.number("lyapunov_error")));
  }

  /** Christiansen, Cvitanović and Putkaradze, Nonlinearity 10, 55. */
  @Tag("long")
  @Test
  void kuramotoSivashinskyHasThePublishedCycles() {
    cli.csv("search --system kuramoto-sivashinsky --max-duration 1").rows();
    assertCycle(0.8707294789, -2.01432651, 2e-8);
    assertCycle(0.8976534429, 3.29818313, 2e-8);
  }

  private static void expand(Taylor.Series series, double[] state) {
    Block block = new Block(state.length, 1);
    block.write(0, state);
    series.expand(block, Taylor.ORDER);
  }
}
