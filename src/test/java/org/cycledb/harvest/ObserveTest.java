package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObserveTest {
  private static final String TENT =
      """
      name = "skew"
      domain = [0, 1]
      parameters = { p = 0.3 }
      formula = "min(x/p, (1 - x)/(1 - p))"
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  /** The true values are from collocation of the induced transfer operator, good to 1e-10. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.083333333333, 0.25",
    "0.25, 0.077983454320, 0.237137735706",
    "0.5, 0.068610944553, 0.212747045231",
    "0.8, 0.044011996376, 0.141458647905"
  })
  @Tag("long")
  void theBarsOfResummedMeansHold(double alpha, double square, double size) {
    Cli.Row row =
        cli.csv(
                "estimate --harvest --max-stability 1e5 --average square=x^2 --average size=abs(x)"
                    + " --alpha",
                alpha)
            .row();
    assertThat(row.number("mean_square"))
        .isCloseTo(square, within(row.number("mean_square_error") + 1e-10));
    assertThat(row.number("mean_size"))
        .isCloseTo(size, within(row.number("mean_size_error") + 1e-10));
    assertThat(row.number("mean_size_error")).isLessThan(1e-3);
  }

  @Test
  void anAverageWritesNothingAndMayUseParameters() {
    Path file = cli.write("skew.toml", TENT);
    cli.csv("harvest --max-period 12 --system", file).rows();
    byte[] before = cli.bytes();
    // The density is flat.
    assertThat(
            cli.csv(
                    "expand --max-period 12 --function determinant --average c=p*x^3 --system",
                    file)
                .row()
                .number("mean_c"))
        .isCloseTo(0.3 / 4, within(1e-8));
    assertThat(cli.bytes()).isEqualTo(before);
  }

  /**
   * Each formula is a derivative, or a difference along the orbit, plus a constant: so its mean on
   * every cycle is that.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "harvest --max-period 7 | --alpha 0 | 2+cos(2*pi*x)-cos(6*pi*x)",
        "harvest --max-period 8 | --system logistic | 2+a*x*(1-x)-x",
        "search --max-period 8 --steps 1e5 | --system henon | 2+x^2-y^2",
        "search --max-period 7 | --system lorenz | 2+x*y-b*z",
        "search --max-period 4 | --system rossler | 2+y+z",
        "harvest --max-period 5 | --system three-disk | 2*flight*(sin_incidence^2+cos_incidence^2)",
        "harvest --max-period 3 | --system lorentz-gas | 2*flight",
        "harvest --max-period 3 | --system lorentz-gas-reduced | 2*flight"
      })
  @Tag("long")
  void storedSumsObeyTheDynamicsAndLaterCyclesGetThem(String fill, String system, String formula) {
    cli.csv(fill.replaceFirst("period \\d", "period 2") + " " + system).rows();
    assertThat(cli.csv("observe " + system, "two=" + formula).row().text("observable"))
        .isEqualTo("two");
    Cli.Row grown = cli.csv(fill + " " + system).row();
    assertThat(grown.number("added")).isPositive();
    assertThat(cli.csv("sql", "SELECT mean FROM cycle_observables WHERE name = 'two'").rows())
        .hasSize((int) grown.number("cycles"))
        .allSatisfy(row -> assertThat(row.number("mean")).isCloseTo(2, within(1e-7)));
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("check") + " " + row.text("status"))
        .contains("observables ok");
  }

  @Test
  void aBilliardsMeanAgreesWithItsSimulationAndItsMeasure() {
    String gas = " --system lorentz-gas-reduced --average c=cos_incidence";
    Cli.Row cycles = cli.csv("estimate --harvest --max-stability 1e5" + gas).row();
    Cli.Row direct = cli.csv("simulate --trajectories 100 --steps 3000" + gas).row();
    // The sine of the incidence is uniform, so the cosine's mean at a bounce is π/4.
    double truth = Math.PI / 4 / ((Math.sqrt(3) * 2.3 * 2.3 / 2 - Math.PI) / 2);
    assertThat(cycles.number("mean_c")).isCloseTo(truth, within(cycles.number("mean_c_error")));
    assertThat(direct.number("mean_c")).isCloseTo(truth, within(4 * direct.number("mean_c_error")));
  }

  @Test
  @Tag("long")
  void onlyTheDynamicsOfAFileCount() {
    Path file = cli.write("skew.toml", TENT);
    cli.csv("harvest --max-period 9 --system", file).rows();
    cli.write("skew.toml", "# A note.\nobservables = { half = 'x' }\n" + TENT.replace(" - ", "-"));
    assertThat(
            cli.csv("expand --max-period 9 --function determinant --average half --system", file)
                .row()
                .number("mean_half"))
        .isCloseTo(0.5, within(1e-6));
    assertThat(cli.csv("observe --system", file).row().text("observable")).isEqualTo("half");
    assertThat(cli.csv("harvest --max-period 10 --system", file).row().number("added"))
        .isEqualTo(99);
    cli.write("skew.toml", TENT.replace("x/p", "1.1*x/p"));
    assertThat(cli.refused("harvest --max-period 3 --system", file))
        .contains("name")
        .doesNotContain("drop");
  }

  @Test
  void aFormulaThatIsNotFiniteNamesItsCycleAndStoresNothing() {
    cli.csv("harvest --system logistic --max-period 4").rows();
    assertThat(cli.run("observe --system logistic fine=x bad=log(x)").err())
        .contains("bad", "cycle '0'");
    assertThat(cli.csv("datasets").row().text("observables")).isEqualTo("square");
    assertThat(cli.csv("sql", "SELECT action FROM history").row().text("action"))
        .isEqualTo("harvest");
    assertThat(cli.refused("observe --system logistic bad=y")).contains("y");
    assertThat(cli.refused("observe --system logistic --remove cube")).contains("cube");
  }

  @Test
  void sumsTravelByExportAndMergeAndCanBeRemoved() {
    String harvest = "harvest --alpha 0.5 --max-stability 1e3";
    String total = "SELECT COUNT(*) n, CAST(SUM(total) AS DOUBLE) s FROM cycle_observables";
    cli.csv(harvest).rows();
    cli.csv("observe --alpha 0.5 square=x^2").rows();
    Cli.Row whole = cli.csv("sql", total).row();
    Path export = folder.resolve("all.csv");
    cli.csv("export --alpha 0.5 --output", export).rows();
    cli.csv("import", export, "--db", folder.resolve("copy")).rows();
    assertThat(cli.csv("sql", total, "--db", folder.resolve("copy")).row()).isEqualTo(whole);

    // Only one of the shards was observed, and either may come first.
    cli.csv(harvest + " --shard 1/2 --db", folder.resolve("a")).rows();
    cli.csv(harvest + " --shard 2/2 --db", folder.resolve("b")).rows();
    cli.csv("observe --alpha 0.5 square=x^2 --db", folder.resolve("b")).rows();
    for (String order : List.of("ab", "ba")) {
      cli.csv(
              "merge",
              folder.resolve(order.substring(0, 1)),
              folder.resolve(order.substring(1)),
              "--db",
              folder.resolve(order))
          .rows();
      Cli.Row merged = cli.csv("sql", total, "--db", folder.resolve(order)).row();
      assertThat(merged.text("n")).isEqualTo(whole.text("n"));
      assertThat(merged.number("s")).isCloseTo(whole.number("s"), within(1e-10));
    }
    cli.csv("observe --alpha 0.5 --remove square").rows();
    assertThat(cli.csv("sql", total).row().text("n")).isEqualTo("0");
  }

  @Test
  void checkFindsASumThatWasChanged() throws Exception {
    cli.csv("harvest --alpha 1 --max-stability 100").rows();
    cli.csv("observe --alpha 1 square=x^2").rows();
    Stores.execute(cli.database(), "UPDATE dataset SET formulas = ARRAY['x^4']");
    assertThat(cli.csv("check").out()).contains("observables,damaged");
  }

  @Test
  void aFigureCanShowAMean() {
    Path figure = folder.resolve("mean.svg");
    cli.csv(
            "plot diffusion --harvest --alpha 0.1,0.3 --max-stability 1e3 --average square=x^2"
                + " --output",
            figure)
        .rows();
    assertThat(figure).content().contains("square");
  }
}
