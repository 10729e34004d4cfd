package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cycledb.cli.Cli.assertHolds;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cycledb.cli.Cli;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;
import org.cycledb.system.Observables;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps on which truncations level off at a wrong value, or give none. */
class SecondOpinionTest {
  private static final String HOLE =
      """
      domain = [0, 1]
      branch = [
        { symbol = 'a', formula = '2*x', to = 0.3 },
        { symbol = 'b', formula = '2*x', from = 0.301, to = 0.5 },
        { symbol = 'c', formula = '2*x - 1', from = 0.5 },
      ]
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private Path file(String text) {
    return cli.write("m.toml", "name = 'm'\n" + text.replace(';', '\n'));
  }

  private Cli.Result estimate(String text, String options) {
    return cli.csv("estimate --harvest " + options + " --system", file(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        // A lift with flights both ways has no drift, by symmetry.
        "domain = [0, 1]; lift = 'x + 2^1.8*(min(x, 0.5)^1.8 - (1 - max(x, 0.5))^1.8)' | drift | 0"
            + " | 1e-8",
        // The map of Dettmann and Cvitanović at α = 0.5, with a kink in its formula, and then with
        // needless cuts.
        "domain = [-0.5, 0.5]; lift = 'sign(x)*(abs(x) + (2*abs(x))^1.5)' | diffusion | 0.181445933"
            + " | 1e-3",
        "domain = [-0.5, 0.5]; lift = 'x*(1 + 2*abs(2*x)^0.5)'; cuts = [0, 0.1, 0.41] | diffusion |"
            + " 0.181445933 | 1e-3",
        // This cusp map has the density (1 − x)/2.
        "domain = [-1, 1]; formula = '1 - 2*sqrt(abs(x))' | lyapunov | 0.5 | 1e-3",
        "domain = [-1, 1]; formula = '1 - 2*sqrt(abs(x))' | mean_x | -0.333333333333 | 1e-3"
      })
  @Tag("long")
  void marginalPointsAreResummedHoweverTheyAreWritten(
      String text, String column, double truth, double widest) {
    Cli.Row row = estimate(text, "--max-stability 2e4 --average x").row();
    assertHolds(row, column, truth, widest);
    assertThat(row.text("method") + " " + row.text("checked")).isEqualTo("resummation iteration");
  }

  @Test
  void aDisagreementKeepsTheCyclesValueAndWidensItsBar() {
    String window = "domain = [-1, 1]; formula = '1 - 1.7499*x^2'";
    Cli.Row alone = estimate(window, "--max-period 14 --average x --no-fit --no-check").row();
    Cli.Result checked = estimate(window, "--max-period 14 --average x --no-fit");
    assertThat(alone.text("caveat") + alone.text("checked") + checked.row().text("checked"))
        .isEmpty();
    assertThat(checked.row().text("caveat")).isEqualTo("disagrees");
    assertThat(checked.row().text("lyapunov")).isEqualTo(alone.text("lyapunov"));
    assertThat(checked.err())
        .containsPattern("lyapunov is 0.44 .* by the cycles and 0.18.* by iteration");
    // From 1e9 iterations.
    assertHolds(checked.row(), "lyapunov", 0.1864, 0.3);
    assertHolds(checked.row(), "mean_x", 0.1624, 0.1);
  }

  @Test
  void theEndsOfTheBranchesShowWhatNoShortCycleDoes() {
    // The rate is that of the Markov matrix.
    assertHolds(
        estimate(HOLE, "--max-period 8 --no-check").row(), "escape_rate", 0.00100970974, 0.005);
    assertThat(estimate(HOLE, "--max-period 8").row().text("checked")).isEqualTo("operator");
    assertThat(estimate(HOLE, "--max-period 8 --conserved").err()).contains("0.001009709742");
  }

  @Test
  void noCycleThatMovesIsNoProofOfRest() {
    Cli.Row row =
        estimate(
                "domain = [-0.5, 0.5]; lift = '2.02*x'; jumps_at_edge = true",
                "--max-period 6 --no-check")
            .row();
    assertThat(row.text("diffusion")).isEmpty();
    assertHolds(row, "lyapunov", Math.log(2.02), 1e-10);
  }

  @Test
  void theOperatorGivesKnownValues() {
    // The dimension of Jenkinson and Pollicott, and the diffusion constant (Λ − 1)(Λ − 2)/24 of a
    // lift of even slope.
    assertThat(
            byOperator(
                    "domain = [0, 1]; branch = [{symbol = '1', formula = '1/x - 1'}, {symbol = '2',"
                        + " formula = '1/x - 2'}]")
                .get(Quantity.DIMENSION)
                .value())
        .isCloseTo(0.5312805062772051, within(1e-13));
    assertThat(
            byOperator("domain = [-0.5, 0.5]; lift = '4*x'; jumps_at_edge = true")
                .get(Quantity.DIFFUSION)
                .value())
        .isCloseTo(0.25, within(1e-12));
    // Parry's density of x → βx mod 1 steps down along the orbit of 1.
    double mass = 0;
    double moment = 0;
    for (double x = 1, height = 1; height > 1e-17; x = 1.7 * x % 1, height /= 1.7) {
      mass += height * x;
      moment += height * x * x / 2;
    }
    Uncertain mean =
        byOperator("domain = [0, 1]; formula = 'mod(1.7*x, 1)'").get(Quantity.mean("x"));
    assertThat(mean.value()).isCloseTo(moment / mass, within(mean.error()));
    assertThat(mean.error()).isLessThan(1e-11);
  }

  private Map<Quantity, Uncertain> byOperator(String text) {
    Estimable map = (Estimable) Systems.of(file(text).toString(), Map.of());
    return map.byOperator(Observables.of(Map.of("x", "x"), map), true);
  }

  @Test
  void cyclesOnTheEdgeOfATorusLeaveABarThatHolds() {
    Path cat =
        file(
            "variables = ['x', 'y']; map = ['mod(x + y, 1)', 'mod(x + 2*y, 1)']; start = [0.1234,"
                + " 0.4321]");
    cli.csv("search --max-period 7 --steps 5e5 --system", cat).rows();
    Cli.Row row = cli.csv("estimate --system", cat).row();
    assertHolds(row, "diffusion", 1.0 / 24, 0.02);
    assertHolds(row, "drift", 0.5, 0.1);
  }

  @Test
  void twoAttractorsAreNeverAveragedAcross() {
    String allee = "domain = [0, 1]; formula = '6.5*x^2*(1 - x)'";
    Cli.Result cycles = estimate(allee, "--max-period 12");
    Cli.Result direct = cli.csv("simulate --trajectories 600 --steps 3000 --system", file(allee));
    assertThat(List.of(cycles.err(), direct.err()))
        .allMatch(notes -> notes.matches("(?s).*two (separate )?attractors.*"));
    assertHolds(cycles.row(), "lyapunov", 0.6263, 0.2);
    assertThat(direct.row().number("lyapunov")).isCloseTo(0.6263, within(0.002));

    Cli.Result twins =
        cli.csv(
            "simulate --average x --trajectories 300 --steps 1000 --system",
            file("domain = [-1, 1]; formula = '2.5*x*(1 - x^2)'"));
    assertThat(twins.err()).contains("two separate attractors");
    assertThat(twins.row().text("mean_x")).isEmpty();
  }

  @Test
  void aMapWithOnlyASinkNamesIt() {
    assertThat(
            cli.refused(
                "estimate --harvest --max-period 16 --system",
                file("domain = [0, 1]; formula = '0.4*(1 - 2*abs(x - 0.5))'")))
        .contains("stable fixed point", "Λ = 0.8", "No bound helps");
  }

  @Test
  @Tag("long")
  void theWholeGaussMapNeedsOnlyAStabilityBound() {
    String gauss = "domain = [0, 1]; formula = 'mod(1/x, 1)'";
    Cli.Row row = estimate(gauss, "--max-stability 1e6 --average x").row();
    assertHolds(row, "lyapunov", Math.PI * Math.PI / 6 / Math.log(2), 0.03 * 2.373);
    assertHolds(row, "mean_x", 1 / Math.log(2) - 1, 0.01);
    // The fixed point with the digit n has |Λ| = ((n + √(n² + 4))/2)², which admits n < 1000.
    assertThat(cli.csv("sql", "SELECT COUNT(*) n FROM cycles WHERE period = 1").row().number("n"))
        .isEqualTo(999);
    assertThat(cli.refused("harvest --max-period 2 --system", file(gauss)))
        .contains("countably many", "--max-stability");
  }

  @Test
  void aSweepGoesOnPastAMissingDataset() {
    cli.csv("harvest --system logistic --param a=5 --max-period 7").rows();
    Cli.Result sweep = cli.csv("estimate --system logistic --param a=4.8,5");
    assertThat(sweep.rows()).extracting(row -> row.text("checked")).containsExactly("", "operator");
    assertThat(sweep.err()).contains("logistic(a=4.8) has no answer");
  }

  @Test
  @Tag("long")
  void theLorenzExponentHidesFewDigits() {
    cli.csv("search --system lorenz --max-period 13").rows();
    // Viswanath's value.
    assertHolds(cli.csv("estimate --system lorenz").row(), "lyapunov", 0.90563, 0.003);
  }
}
