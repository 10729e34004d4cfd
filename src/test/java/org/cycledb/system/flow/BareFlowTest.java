package org.cycledb.system.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows that come with nothing but their equations and a start. */
class BareFlowTest {
  /** Viswanath's shortest orbit of the Lorenz flow. */
  private static final double DURATION = 1.5586522107162;

  private static final double STABILITY = 4.712947;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private Path file(String text) {
    return cli.write("f.toml", "name = 'f'\n" + text.replace(';', '\n'));
  }

  private List<Cli.Row> cycles() {
    return cli.csv("sql", "SELECT * FROM cycles ORDER BY log_stability").rows();
  }

  /**
   * The Lorenz flow, turned, moved, in other units of each variable and of time, and perhaps with a
   * conserved variable.
   */
  @ParameterizedTest
  @ValueSource(ints = 2)
  @Tag("long")
  void noResultDependsOnTheCoordinates(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] units = random.doubles(5, -10, 10).map(power -> Math.pow(10, power)).toArray();
    double[] shifts = random.doubles(3, -50, 50).toArray();
    double cos = Math.cos(random.nextDouble(Math.PI));
    double sin = Math.sqrt(1 - cos * cos);
    boolean conserved = seed % 2 == 0;
    IntFunction<String> plain = i -> "(%s/%s - %s)".formatted("abc".charAt(i), units[i], shifts[i]);
    String x = "(%s*%s + %s*%s)".formatted(cos, plain.apply(0), sin, plain.apply(2));
    String z = "(%s*%s - %s*%s)".formatted(cos, plain.apply(2), sin, plain.apply(0));
    String y = plain.apply(1);
    String rateX = "(10*(%s - %s))".formatted(y, x);
    String rateY = "(%s*(%s - %s) - %s)".formatted(x, conserved ? "d/" + units[4] : "28", z, y);
    String rateZ = "(%s*%s - 8/3*%s)".formatted(x, y, z);
    String rates =
        "'%s*(%s*%s - %s*%s)', '%s*%s', '%s*(%4$s*%3$s + %2$s*%5$s)'"
            .formatted(
                units[0] / units[3],
                cos,
                rateX,
                sin,
                rateZ,
                units[1] / units[3],
                rateY,
                units[2] / units[3]);
    String start =
        "%s, %s, %s"
            .formatted(
                units[0] * (shifts[0] + cos - 20 * sin),
                units[1] * (shifts[1] + 1),
                units[2] * (shifts[2] + sin + 20 * cos));
    Path file =
        file(
            conserved
                ? "variables = ['a', 'b', 'c', 'd']; flow = [%s, '0']; start = [%s, %s]"
                    .formatted(rates, start, 28 * units[4])
                : "variables = ['a', 'b', 'c']; flow = [%s]; start = [%s]".formatted(rates, start));

    Cli.Row row = cli.csv("estimate --harvest --max-stability 100 --system", file).row();
    assertThat(row.number("lyapunov") * units[3])
        .isCloseTo(0.90563, within(row.number("lyapunov_error") * units[3]));
    assertThat(row.text("checked")).isEqualTo("iteration");
    assertThat(cycles().get(0).number("duration") / units[3]).isCloseTo(DURATION, within(1e-9));
    assertThat(cycles().get(0).number("stability")).isCloseTo(STABILITY, within(1e-5));
    cli.csv("search --system lorenz --max-period 9 --db", folder.resolve("words")).rows();
    assertThat(cycles())
        .hasSize(
            (int)
                cli.csv(
                        "sql",
                        "SELECT COUNT(*) n FROM cycles WHERE stability <= 100",
                        "--db",
                        folder.resolve("words"))
                    .row()
                    .number("n"));
    Cli.Row direct = cli.csv("simulate --trajectories 32 --system", file).row();
    assertThat(direct.number("lyapunov") * units[3]).isCloseTo(0.90563, within(0.01));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 5, 6, 7, 8, 9, 10})
  void norInOthers(int seed) {
    noResultDependsOnTheCoordinates(seed);
  }

  @Test
  @Tag("long")
  void aSectionAndAPartitionAreChosenAndKept() {
    Path file =
        file(
            "variables = ['x', 'y', 'z']; flow = ['-y - z', 'x + 0.2*y', '0.2 + z*(x - 5.7)'];"
                + " start = [1, -5, 0.03]");
    assertThat(cli.csv("search --max-period 5 --system", file).err())
        .contains("section = ", "partition = ");
    assertThat(cli.csv("search --max-period 8 --system", file).err()).doesNotContain("section = ");
    cli.csv("search --system rossler --max-period 8 --db", folder.resolve("given")).rows();
    List<Cli.Row> given =
        cli.csv(
                "sql",
                "SELECT * FROM cycles ORDER BY log_stability",
                "--db",
                folder.resolve("given"))
            .rows();
    assertThat(cycles().stream().mapToDouble(row -> row.number("duration")).toArray())
        .containsExactly(
            given.stream().mapToDouble(row -> row.number("duration")).toArray(), within(1e-9));

    cli.csv("observe --system", file, "height=z").rows();
    Path export = folder.resolve("f.csv");
    cli.csv("export --dataset f --output", export).rows();
    cli.csv("import", export, "--db", folder.resolve("copy")).rows();
    assertThat(
            cli.csv("search --max-period 8 --system", file, "--db", folder.resolve("copy"))
                .row()
                .number("added"))
        .isZero();
  }

  @Test
  void aKinkIsAnEventBetweenSmoothPieces() {
    Path chua =
        file(
            "variables = ['x', 'y', 'z']; flow = ['15.6*(y - x + 5/7*x + 3/14*(abs(x + 1) - abs(x -"
                + " 1)))', 'x - y + z', '-28*y']; start = [0.7, 0, 0]; section = 'y'");
    cli.csv("search --max-period 1 --system", chua).rows();
    assertThat(cycles())
        .filteredOn(row -> Math.abs(row.number("duration") - 1.62708) < 1e-5)
        .hasSize(2);
    assertThat(cli.csv("check").out()).contains("integrators,ok");
  }

  @Test
  void regularMotionIsNamedAndSimulated() {
    assertThat(
            cli.refused(
                "search --max-duration 10 --system",
                file("variables = ['x', 'y']; flow = ['y', '(1 - x^2)*y - x']; start = [0, 1]")))
        .contains("6.663286859", "-1.059377");
    // Its exponents are the real parts of the eigenvalues at 0.
    Cli.Row row =
        cli.csv(
                "simulate --trajectories 4 --system",
                file("variables = ['x', 'y']; flow = ['y - x^3', '-2*x - 3*y']; start = [1, 1]"))
            .row();
    assertThat(new double[] {row.number("lyapunov_1"), row.number("lyapunov_2")})
        .containsExactly(new double[] {-1, -2}, within(1e-6));
  }

  @Test
  void aSaddleHasTheSameCyclesInABoxAsByContinuation() {
    cli.csv("search --system lorenz --max-period 5").rows();
    assertThat(
            cli.csv("search --system lorenz --param r=21 --max-period 5 --from lorenz(r=28)").err())
        .contains("12 were continued", "0 were lost");
    Path box =
        file(
            "variables = ['x', 'y', 'z']; flow = ['10*(y - x)', 'x*(21 - z) - y', 'x*y - 8/3*z'];"
                + " box = [[-20, 20], [-28, 28], [1, 42]]; section = 'z - 20'; partition = 'x';"
                + " cuts = [0]; alphabet = 'AB'");
    assertThat(cli.csv("search --max-period 5 --system", box).row().number("cycles")).isEqualTo(14);
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT a.duration - b.duration d FROM cycles a JOIN cycles b ON a.symbols ="
                        + " b.symbols WHERE a.dataset = 'f' AND b.dataset LIKE '%r=21%'")
                .rows())
        .hasSize(12)
        .allSatisfy(row -> assertThat(row.number("d")).isCloseTo(0, within(1e-10)));
  }

  @Tag("long")
  @Test
  void aSaddlesEscapeRateIsThatOfItsSimulation() {
    Path box =
        file(
            "variables = ['x', 'y', 'z']; flow = ['10*(y - x)', 'x*(21 - z) - y', 'x*y - 8/3*z'];"
                + " box = [[-20, 20], [-28, 28], [1, 42]]");
    Cli.Row cycles = cli.csv("estimate --harvest --max-stability 1e4 --system", box).row();
    Cli.Row direct = cli.csv("simulate --trajectories 8000 --system", box).row();
    assertThat(cycles.number("escape_rate"))
        .isCloseTo(
            direct.number("escape_rate"),
            within(cycles.number("escape_rate_error") + direct.number("escape_rate_error")));
    assertThat(cycles.number("escape_rate_error")).isLessThan(0.01);
  }

  @Test
  void aMapIsSearchedByStabilityAndContinuedAlongASweep() {
    cli.csv("search --system henon --max-stability 100 --steps 2e5").rows();
    List<Cli.Row> byStability =
        cli.csv("sql", "SELECT period FROM cycles WHERE period <= 12").rows();
    cli.csv("search --system henon --max-period 12 --steps 2e5 --db", folder.resolve("period"))
        .rows();
    assertThat(byStability)
        .hasSameSizeAs(
            cli.csv(
                    "sql",
                    "SELECT period FROM cycles WHERE ABS(stability) <= 100",
                    "--db",
                    folder.resolve("period"))
                .rows());
    assertThat(cli.csv("expand --system henon --max-stability 200").row().text("caveat"))
        .contains("incomplete");

    // The orbit of period 2 has x + y = (1 − b)/a, and is stable below a = (1 − b)² + (1 + b)²/4 =
    // 0.9125.
    Cli.Result sweep =
        cli.csv("search --system henon --param a=1.1,0.8 --max-period 2 --steps 1e3 --from henon");
    assertThat(sweep.err())
        .contains(
            "cycles of henon(a=1.1,b=0.3), 1 were continued to henon(a=0.8,b=0.3), 1 became"
                + " stable");
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT point[1] + point[2] s FROM cycle_details WHERE period = 2 AND dataset"
                        + " LIKE '%a=1.1%'")
                .row()
                .number("s"))
        .isCloseTo(0.7 / 1.1, within(1e-12));
    cli.csv("search --system henon --param a=6 --max-period 5 --from henon").rows();
    assertThat(cli.csv("estimate --system henon --param a=6").row().text("caveat"))
        .isEqualTo("incomplete stable-cycle");
    assertThat(cli.refused("search --system lorenz --max-period 2 --from henon"))
        .contains("same system");
  }

  @Test
  @Tag("long")
  void aSearchWhoseTimeRunsOutClaimsNoMoreThanItDid() {
    cli.csv("search --system lorenz --max-period 3").rows();
    assertThat(cli.csv("search --system lorenz --max-stability 1e7 --time-limit 1").err())
        .contains("the time ran out");
    assertThat(cli.csv("expand --system lorenz --max-stability 1e7").row().text("caveat"))
        .contains("incomplete");
    assertThat(cli.refused("search --system lorenz --max-period 2 --time-limit 0"))
        .contains("--time-limit");
  }
}
