package org.cycledb.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cycledb.cli.Cli.assertHolds;

import java.nio.file.Path;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that are too short, too leaky or too sticky to be taken at their word. */
class LongTimeTest {
  private static final String IKEDA = "0.4 - 6/(1 + x^2 + y^2)";

  @TempDir Path folder;

  private Cli.Result run(String command, String keys) {
    Cli cli = new Cli(folder);
    return cli.csv(
        command + " --system", cli.write("m.toml", "name = 'm'\n" + keys.replace(';', '\n')));
  }

  /** In x + y and x − y it is two tents, with the slopes 4 and 3. */
  @Test
  void theTangentsOfARepellerPart() {
    String tents =
        "variables = ['x', 'y']; box = [[-0.5, 0.5], [-0.5, 0.5]];"
            + " map = ['1 - 2*abs(x + y) - 1.5*abs(x - y)', '1.5*abs(x - y) - 2*abs(x + y)']";
    Cli.Row row = run("simulate --trajectories 2000 --steps 1000", tents).row();
    assertHolds(row, "lyapunov_1", Math.log(4), 0.003);
    assertHolds(row, "lyapunov_2", Math.log(3), 0.003);
    assertHolds(row, "escape_rate", Math.log(3), 0.05);
    Cli.Row estimate = run("estimate --harvest --max-period 4", tents).row();
    assertHolds(estimate, "lyapunov", Math.log(12), 1e-11);
    assertThat(estimate.text("caveat") + estimate.text("checked")).isEmpty();
  }

  @Test
  void aLongTransientIsNamed() {
    Cli.Result result =
        run(
            "simulate --trajectories 200",
            "variables = ['x', 'y']; start = [0.1, 0.1]; map = ['1 + 0.87*(x*cos(%s) - y*sin(%1$s))', '0.87*(x*sin(%1$s) + y*cos(%1$s))']"
                .formatted(IKEDA));
    assertThat(result.err())
        .contains(
            "is a transient of about", "stable cycle of period 12 with the exponent -0.098428");
    assertThat(result.row().number("lyapunov_1")).isCloseTo(-0.098428, within(1e-6));
  }

  @Test
  void aTransientThatAllStartsShareIsOutrun() {
    Cli.Result result =
        run(
            "simulate --trajectories 1000",
            "variables = ['q', 'p']; start = [0.05, 0.02]; wrap = { q = '2*pi', p = '2*pi' }; map ="
                + " ['q + p + 1.03*sin(q)', 'p + 1.03*sin(q)']");
    assertHolds(result.row(), "lyapunov", 0.117, 0.02);
    assertThat(result.err()).contains("ran for");
  }

  /**
   * Two tents whose tips reach a little way into each other's halves, with the starts not yet
   * shared out.
   */
  @Test
  void aSlowExchangeIsWaitedFor() {
    // Each half is left at the rate 1 − 2/slope, so the left one has three quarters of the time.
    Cli.Row row =
        run(
                "simulate --trajectories 2000 --steps 500 --average side=floor(2*x)",
                "domain = [0, 1]; branch = [{symbol = 'a', formula = '2.001*x', to = 0.25}, {symbol"
                    + " = 'b', formula = '2.001*(0.5 - x)', from = 0.25, to = 0.5}, {symbol = 'c',"
                    + " formula = '1 - 2.003*(x - 0.5)', from = 0.5, to = 0.75}, {symbol = 'd',"
                    + " formula = '1 - 2.003*(1 - x)', from = 0.75}]")
            .row();
    assertThat(row.number("mean_side"))
        .isCloseTo(0.25, within(1.5 * row.number("mean_side_error")));
    assertThat(row.number("mean_side_error")).isLessThan(0.12);
  }

  @Test
  void aBluntCheckConfirmsNothing() {
    String pendulum =
        "variables = ['q', 'w']; flow = ['w', '-0.22*w - sin(q) + 2.7*sin(t)']; forcing_period ="
            + " '2*pi'; wrap = { q = '2*pi' }; start = [0.2, 0]";
    assertHolds(run("simulate --trajectories 64", pendulum).row(), "diffusion", 0.46, 0.2);
    Cli.Row row = run("estimate --harvest --max-period 5", pendulum).row();
    assertThat(
            row.text("diffusion").isEmpty()
                || Math.abs(row.number("diffusion") - 0.46) < row.number("diffusion_error"))
        .isTrue();
  }

  @Test
  void truncationsThatAgreeByChanceSetNoBar() {
    Cli.Row row =
        run("estimate --harvest --max-period 8", "domain = [-1, 1]; formula = '3*x - 4*x^3'").row();
    assertHolds(row, "lyapunov", Math.log(3), 1e-7);
    assertThat(row.text("regime")).isEqualTo("critical");
  }

  @Test
  void laminarRunsAreSummedOnAnyCell() {
    Cli.Row row =
        run(
                "estimate --harvest --max-stability 1e5",
                "domain = [0, 1]; lift = 'x + (2*min(x, 0.5))^1.5 - (2*(1 - max(x, 0.5)))^1.5 -"
                    + " sign(x - 0.5)'")
            .row();
    assertHolds(row, "diffusion", 0.181445933, 1e-3);
  }

  /**
   * The operator of x → 3x − 4x³ has the eigenvalue 1, which its determinant to length 6 misses.
   */
  @Test
  void theMissAtZeroMeasuresTheErrorOfResonances() {
    Cli.Row leading =
        run(
                "resonances --harvest --max-period 6 --all",
                "domain = [-1, 1]; formula = '3*x - 4*x^3'")
            .rows()
            .get(0);
    assertThat(Math.abs(leading.number("real")))
        .isPositive()
        .isLessThan(leading.number("error") / 2);
  }

  @Test
  void theWholeDimensionIsGiven() {
    Cli.Row row =
        new Cli(folder)
            .csv("estimate --harvest --system three-disk --max-period 8 --dimension")
            .row();
    assertThat(row.number("dimension_total")).isCloseTo(1 + 2 * 0.289537648, within(1e-8));
  }

  @Test
  @Tag("long")
  void theSaddleOfAShearFlowIsReadOverALongTime() {
    Cli.Row row =
        new Cli(folder)
            .csv(
                "simulate --system",
                Path.of("src/test/resources/shear-saddle.toml").toAbsolutePath())
            .row();
    assertThat(row.number("lyapunov_1"))
        .isCloseTo(0.0143, within(row.number("lyapunov_1_error") + 4e-4));
    assertThat(row.number("lyapunov"))
        .isCloseTo(0.0187, within(row.number("lyapunov_error") + 4e-4));
    assertThat(row.number("lyapunov_error")).isLessThan(0.002);
  }
}
