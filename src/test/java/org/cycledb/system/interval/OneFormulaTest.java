package org.cycledb.system.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Maps that the program cuts into branches itself. */
class OneFormulaTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Path file(String domain, String keys) {
    return cli.write("m.toml", "name = 'm'\ndomain = " + domain + "\n" + keys.replace(';', '\n'));
  }

  private static CycleFinder map(Object source, Map<String, Double> parameters) {
    return (CycleFinder) Systems.of(source.toString(), parameters);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          [0, 1] | formula = '3.8*x*(1 - x)' | logistic | a | 3.8
          [0, 1] | formula = '4.5*(0.25 - (x - 0.5)^2)' | logistic | a | 4.5
          [0, 1] | formula = 'mod(2*x + x*(1 - x)/2, 1)' | lanford | |
          [0, 1] | lift = '2*x + x*(1 - x)/2' | lanford | |
          [0, 1] | formula = 'x*(5 - x)/2 - floor(x*(5 - x)/2)' | lanford | |
          [-0.5, 0.5] | lift = 'x*(1 + 2*abs(2*x)^0.7)' | intermittent | alpha | 0.7
          [-0.5, 0.5] | lift = 'x + sign(x)*abs(2*x)^1.3' | intermittent | alpha | 0.3
          """)
  void hasTheCyclesOfItsWrittenBranches(
      String domain, String keys, String written, String name, Double value) {
    Bounds bounds = Bounds.ofPeriod(8);
    Reference.assertSameCycles(
        Reference.found(map(file(domain, keys), Map.of()), bounds),
        Reference.found(map(written, name == null ? Map.of() : Map.of(name, value)), bounds),
        1e-11);
  }

  @Test
  void longLaminarRunsComeFromTablesWithTheirObservables() {
    Path file = file("[-0.5, 0.5]", "lift = 'x*(1 + 8*x^2)';observables = { square = 'x^2' }");
    Bounds bounds = Bounds.ofStability(3e4);
    CycleFinder map = map(file, Map.of());
    Reference.assertSameCycles(
        Reference.found(map, bounds), Reference.found(Systems.intermittent(2), bounds), 1e-11);
    cli.csv("harvest --max-stability 3e4 --system", file).rows();
    double stepwise =
        cli.csv("show -0^200+ --system", file).rows().stream()
            .mapToDouble(row -> Math.pow(row.number("x"), 2))
            .sum();
    assertThat(
            cli.csv("show 0^200+ --system", file).rows().stream()
                .mapToDouble(row -> Math.pow(row.number("x"), 2))
                .sum())
        .isLessThan(stepwise)
        .isCloseTo(
            cli.csv(
                    "sql",
                    "SELECT observables[1] s FROM cycle_details WHERE symbols = REPEAT('0', 200) ||"
                        + " '+'")
                .row()
                .number("s"),
            within(1e-11));
  }

  @Test
  void theLinearLiftDiffusesAsItsClosedFormSaysAndASweepGoesOn() {
    Path file = file("[-0.5, 0.5]", "parameters = { a = 3 };lift = 'a*x'");
    for (String command :
        List.of(
            "expand --harvest --max-period 3", "expand --max-period 2", "simulate --steps 500")) {
      Cli.Result result = cli.csv(command + " --param a=3,3.5,5,11 --system", file);
      assertThat(result.err()).contains("m(a=3.5) has no answer", "ends that do not match");
      List<Cli.Row> rows = result.rows();
      assertThat(rows.get(1).cells())
          .containsEntry("dataset", "m(a=3.5)")
          .containsEntry("diffusion", "");
      Map.of(0, 3, 2, 5, 3, 11)
          .forEach(
              (row, a) ->
                  assertThat(rows.get(row).number("diffusion"))
                      .isCloseTo(
                          (a * a - 1) / 24.0,
                          within(
                              command.startsWith("expand")
                                  ? 1e-12
                                  : 3 * rows.get(row).number("diffusion_error"))));
    }
    assertThat(cli.refused("simulate --param a=3.5,3.6 --system", file)).contains("do not match");
    assertThat(
            cli.csv(
                    "branches",
                    "--system",
                    file("[-0.5, 0.5]", "lift = '3.5*x';jumps_at_edge = true"))
                .rows())
        .hasSize(5);
  }

  @Test
  void sweepsOfEveryCommandGoOn() {
    assertThat(cli.csv("harvest --system logistic --param a=3.9,5 --max-stability 100").rows())
        .extracting(row -> row.text("added").isEmpty())
        .containsExactly(true, false);
    assertThat(cli.csv("expand --system logistic --param a=3.9,5 --max-stability 100").rows())
        .extracting(row -> row.text("zeta").isEmpty())
        .containsExactly(true, false);
    assertThat(cli.csv("search --system henon --param a=1.4,2 --max-period 4 --steps 1e4").rows())
        .extracting(row -> row.text("cycles"))
        .containsExactly("3", "3");
    assertThat(cli.refused("harvest --system logistic --param a=5,6 --max-period 99"))
        .contains("--allow-huge");
  }

  @Test
  void theCutsFollowTheParametersWhichMayUseEarlierOnes() {
    Path file =
        file("[0, 1]", "parameters = { k = 2, a = 'k/2 - 0.1' };lift = 'x + a*sin(2*pi*x)'");
    for (double k : new double[] {2, 1.2}) {
      List<Cli.Row> rows = cli.csv("branches --param k=" + k + " --system", file).rows();
      double turn = Math.acos(-1 / (2 * Math.PI * (k / 2 - 0.1))) / (2 * Math.PI);
      assertThat(rows)
          .hasSize(k == 2 ? 7 : 3)
          .anyMatch(row -> Math.abs(row.number("to") - turn) < 1e-14);
    }
    assertThat(cli.csv("branches --param a=0.5 --system", file).rows()).hasSize(3);
    assertThat(
            cli.refused(
                "branches --system",
                file("[0, 1]", "parameters = { a = 'b', b = 2 };formula = 'a*x'")))
        .contains("no variable or parameter 'b'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sqrt(-x)|sqrt(x)",
        "(-x)^0.5|x^0.5",
        "sqrt(0 - x)|cbrt(x)^1.5",
        "-x/sqrt(-x)|exp(log(x)/2)"
      })
  void anInfiniteSlopeAtAnEndIsNoTurn(String roots) {
    String[] root = roots.split("\\|", -1);
    Map<String, Double> written =
        Reference.found(
            map(
                file(
                    "[-1, 1]",
                    "[[branch]];symbol = '0';to = 0;formula = '1 - 2*("
                        + root[0]
                        + ")';[[branch]];symbol = '1';from = 0;formula = '1 - 2*"
                        + root[1]
                        + "'"),
                Map.of()),
            Bounds.ofPeriod(6));
    assertThat(written).hasSize(22);
    Reference.assertSameCycles(
        written,
        Reference.found(
            map(file("[-1, 1]", "formula = '1 - 2*sqrt(abs(x))'"), Map.of()), Bounds.ofPeriod(6)),
        1e-10);
  }

  @Test
  void aSlopeThatTheFormulaGivesAsZeroOverZeroHasItsLimit() {
    Reference.assertSameCycles(
        Reference.found(
            map(file("[-1, 1]", "formula = 'cos(3*acos(x))'"), Map.of()), Bounds.ofPeriod(4)),
        Reference.found(
            map(file("[-1, 1]", "formula = '4*x^3 - 3*x'"), Map.of()), Bounds.ofPeriod(4)),
        1e-8);
  }

  @Test
  void aTurnBetweenTheSamplesAndAPoleAreFound() {
    assertThat(
            cli.csv(
                    "branches --system",
                    file("[0, 1]", "formula = 'mod(2*x - 1e-5*tanh(1e7*(x - 0.30001)), 1)'"))
                .rows())
        .hasSize(4);
    assertThat(cli.csv("branches --system", file("[-3, 3]", "formula = 'x - 1/(x - 0.1)'")).rows())
        .hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          formula = 'mod(1/x, 1)' | countably many branches
          formula = 'sin(1e4*x)' | more than the limit of 500
          formula = 'mod(3.3*x + 6.44*tan(x/x/x), 1)' | more than the limit of 500
          lift = '1001*x' | more than the limit of 500
          lift = 'x + 0.3*x^2' | ends that do not match
          formula = 'min(3*x, 0.8)' | is flat near x = 0.26
          formula = 'min(4*x*(1 - x), 0.9999999)' | is flat near x = 0.4998
          formula = 'floor(3*x)/3' | is flat
          formula = '2*x';[[branch]];symbol = '0';formula = '2*x' | given together with 'branch'
          formula = '2*x';lift = '2*x' | given together with 'formula'
          formula = 'log(x - 0.5)' | has no value near
          formula = 'tan(mod(37, x)^x/0)' | has no value near
          formula = 'x + 5' | every point leaves
          formula = '2*x';cuts = [3] | within the domain
          """)
  void aFaultyMapIsRefusedWithNothingStored(String keys, String message) {
    assertThat(cli.refused("harvest --max-period 3 --system", file("[0, 1]", keys)))
        .contains(message);
  }

  /**
   * Each map has kinks, turns, a jump and a wrap. The plain search knows no branches: it looks for
   * changes of sign of fⁿ(x) − x on a fine grid, and keeps those that are zeros and not jumps.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void aRandomMapHasTheCyclesOfAPlainSearch(int seed) {
    double[] r = new SplittableRandom(seed).doubles(7).toArray();
    double slope = (1.5 + r[0]) * (seed % 2 == 0 ? 1 : -1);
    DoubleUnaryOperator lift =
        x ->
            slope * x
                + 0.6 * r[1] * Math.sin(7 * x + 6 * r[2])
                + Math.abs(x - r[3]) * r[4]
                + 0.2 * Math.signum(x - r[5])
                + r[6];
    String text =
        "%s*x + 0.6*%s*sin(7*x + 6*%s) + abs(x - %s)*%s + 0.2*sign(x - %s) + %s"
            .formatted(slope, r[1], r[2], r[3], r[4], r[5], r[6]);
    Queue<Cycle> cycles = new ConcurrentLinkedQueue<>();
    map(file("[0, 1]", "formula = 'mod(" + text + ", 1)'"), Map.of())
        .find(Bounds.ofPeriod(4), cycles::add);
    for (int length : new int[] {3, 4}) {
      DoubleUnaryOperator orbit =
          x ->
              DoubleStream.iterate(
                      x, y -> lift.applyAsDouble(y) - Math.floor(lift.applyAsDouble(y)))
                  .skip(length)
                  .findFirst()
                  .orElseThrow();
      DoubleStream.Builder zeros = DoubleStream.builder();
      for (int i = 0; i < 5000; i++) {
        findZeros(x -> orbit.applyAsDouble(x) - x, i / 5000.0, (i + 1) / 5000.0, zeros);
      }
      double[] unstable =
          zeros
              .build()
              .map(
                  x ->
                      Math.log(
                          Math.abs(orbit.applyAsDouble(x + 1e-9) - orbit.applyAsDouble(x - 1e-9))
                              / 2e-9))
              .filter(log -> log > 0)
              .sorted()
              .toArray();
      assertThat(unstable).isNotEmpty();
      assertThat(
              cycles.stream()
                  .filter(cycle -> length % cycle.period() == 0)
                  .flatMapToDouble(
                      cycle ->
                          DoubleStream.generate(
                                  () -> cycle.logStability() * length / cycle.period())
                              .limit(cycle.period()))
                  .sorted()
                  .toArray())
          .containsExactly(unstable, within(1e-3));
    }
  }

  /** Halves any part in which the function changes sign or leaps. */
  private static void findZeros(
      DoubleUnaryOperator function, double low, double high, DoubleStream.Builder zeros) {
    double first = function.applyAsDouble(low);
    double last = function.applyAsDouble(high);
    if (high - low > 1e-13 && (first * last < 0 || Math.abs(first - last) > 0.003)) {
      findZeros(function, low, (low + high) / 2, zeros);
      findZeros(function, (low + high) / 2, high, zeros);
    } else if (first * last < 0 && Math.abs(first - last) < 1e-6) {
      zeros.add(low);
    }
  }

  @Test
  void cyclesThatShareAWordAreKeptWithoutSymbols() {
    // The fixed points at 0, 1/2 and 1 are unstable, and on one branch.
    Path file = file("[0, 1]", "formula = 'x + 0.05*sin(4*pi*x)'");
    assertThat(cli.csv("harvest --max-period 3 --system", file).row().number("cycles"))
        .isEqualTo(3);
    assertThat(cli.csv("check").rows()).hasSize(5);
    // This one has a stable fixed point between the two points of an unstable cycle.
    cli.csv(
            "harvest --max-period 2 --system",
            cli.write("n.toml", "name = 'n'\ndomain = [-2, 2]\nformula = '(x - x^3)/4 - x'"))
        .rows();
    assertThat(cli.csv("show --dataset n").rows())
        .extracting(row -> Math.rint(1e9 * row.number("x")))
        .containsExactly(-1e9, 1e9);
  }
}
