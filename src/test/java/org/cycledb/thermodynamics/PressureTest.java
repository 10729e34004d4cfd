package org.cycledb.thermodynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Words;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** The pressure and what follows from it, against closed forms and values made without cycles. */
class PressureTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  static void assertHolds(Cli.Row row, String column, double truth, double worst) {
    double error = Math.abs(row.number(column) - truth);
    assertThat(error).as("%s in %s", column, row).isLessThanOrEqualTo(worst);
    // The reference values have twelve digits, and those of three disks ten.
    assertThat(error).as("%s in %s", column, row).isLessThan(row.number(column + "_error") + 2e-11);
  }

  private List<Cli.Row> pressure(String options) {
    return cli.csv("pressure --harvest --no-check " + options).rows();
  }

  @ParameterizedTest
  @CsvSource({
    // From collocation of the transfer operator, and for three disks from all open paths.
    "logistic --max-period 12, -2, 3.11351530921, 1.367586662392, 0.7968319898421, 0.6575043504366,"
        + " 0.6676886305983, 0.6371357901132",
    "logistic --max-stability 1e7, 1, -0.361509669842, 1.030095185597, 0.6685855157548,"
        + " 0.6490521702297, 0.6490521702297, 0.6490521702297",
    "three-disk --max-period 8, 3, -1.565369691241, 0.5774778691312, 0.1671772339712,"
        + " 0.2894899127912, 0.2894573215303, 0.2893921390084"
  })
  void smoothRepellersHaveNineDigits(ArgumentsAccessor row) {
    Cli.Row result = pressure("--system " + row.getString(0) + " --q=" + row.getString(1)).get(0);
    List<String> columns =
        List.of("pressure", "exponent", "renyi_entropy", "dimension", "singularity", "spectrum");
    for (int i = 0; i < columns.size(); i++) {
      assertHolds(result, columns.get(i), row.getDouble(2 + i), 1e-9);
    }
    assertThat(result.text("caveat")).isEmpty();
  }

  @Test
  void aTableOfRandomSlopesHasItsClosedForm() {
    SplittableRandom random = new SplittableRandom(26);
    double first = random.nextDouble(2.2, 4);
    double second = random.nextDouble(2.2, 9);
    StringBuilder table = new StringBuilder("symbols,stability\n");
    for (int bits = 2; bits < 1 << 7; bits++) {
      String word = Integer.toBinaryString(bits).substring(1);
      if (Words.root(word).equals(word) && Words.leastShift(word) == 0) {
        long ones = Integer.bitCount(bits) - 1L;
        table.append(
            word
                + ","
                + Math.pow(first, (double) (word.length() - ones)) * Math.pow(second, (double) ones)
                + "\n");
      }
    }
    cli.csv("import --dataset t --complete-period 6", cli.write("t.csv", table.toString())).rows();
    List<Cli.Row> rows = cli.csv("pressure --dataset t --q=-30,-3:5:0.8,40").rows();
    assertThat(rows).hasSize(13);
    for (Cli.Row row : rows) {
      double q = row.number("q");
      assertHolds(row, "pressure", Math.log(Math.pow(first, -q) + Math.pow(second, -q)), 1e-9);
      double tau = (q - 1) * row.number("dimension");
      double kept = 1 / first + 1 / second;
      assertThat(
              Math.pow(first * kept, -q) * Math.pow(first, tau)
                  + Math.pow(second * kept, -q) * Math.pow(second, tau))
          .isCloseTo(1, within(1e-9));
      assertThat(row.text("caveat")).isEmpty();
    }
  }

  @Test
  void aMarginalPointFreezesThePressure() {
    List<Cli.Row> rows = pressure("--alpha 0.5 --max-stability 1e5 --q=-2:2:0.05");
    // From collocation of the induced operator. A dense curve is mostly interpolated.
    Map.of(0, 3.474702538428, 40, Math.log(3), 45, 0.8138641973398, 58, 0.101399071434)
        .forEach((place, truth) -> assertHolds(rows.get(place), "pressure", truth, 1e-3));
    assertHolds(rows.get(60), "exponent", 0.967397644193, 1e-4);
    for (Cli.Row row : rows) {
      boolean frozen = row.number("q") >= 1;
      assertThat(row.text("caveat").contains("phase-transition")).isEqualTo(frozen);
      assertThat(row.number("pressure") == 0 && row.number("pressure_error") == 0)
          .isEqualTo(frozen);
    }
  }

  @Test
  void aKinkIsFoundEvenFromBeyondIt() {
    String logistic = "--system logistic --max-period 12 --q=-3,-1.1,-1,-0.9,0,2 --param a=";
    for (Cli.Row row : pressure(logistic + 4)) {
      double q = row.number("q");
      assertHolds(row, "pressure", Math.log(2) * Math.max(1 - q, -2 * q), 0.02);
      assertThat(row.text("caveat")).isEqualTo(q <= -1 ? "phase-transition" : "");
    }
    assertThat(
            pressure("--system logistic --max-period 12 --q=-3 --param a=4").get(0).text("caveat"))
        .isEqualTo("phase-transition");
    assertThat(pressure(logistic + "4.02,4.2"))
        .hasSize(12)
        .allMatch(row -> row.text("caveat").isEmpty());
  }

  @Test
  void stepsThatStretchWithoutBoundLeaveLowPowersEmpty() {
    Cli.Result steep =
        cli.csv("pressure --harvest --no-check --alpha -0.5 --max-stability 1e5 --q=-1,0,0.2");
    assertThat(steep.rows().subList(0, 2)).allMatch(row -> row.text("pressure").isEmpty());
    assertThat(steep.err()).contains("stretch without bound", "steeper than the cutoff");
    // By length, no cycle is left out.
    List<Cli.Row> byLength = pressure("--alpha -0.5 --max-period 8 --q=0,0.2");
    assertHolds(byLength.get(0), "pressure", Math.log(3), 1e-9);
    assertHolds(steep.rows().get(2), "pressure", byLength.get(1).number("pressure"), 0.01);
  }

  @Test
  void anEquilibriumOutweighsTheLorenzCyclesBelowZero() {
    Cli.Result result =
        cli.csv("pressure --harvest --no-check --system lorenz --max-period 9 --q=-0.5,0");
    assertThat(result.rows().get(0).text("pressure")).isEmpty();
    assertThat(result.err()).contains("equilibrium");
    // The dimension of Viswanath, doi:10.1016/j.physd.2003.10.006.
    assertHolds(result.rows().get(1), "dimension", 2.0627160, 1e-3);
  }

  @Test
  @Tag("long")
  void searchedAttractorsHaveBarsThatHold() {
    // From populations that are weighed and resampled.
    Cli.Row henon = pressure("--system henon --max-period 20 --q 0").get(0);
    assertHolds(henon, "pressure", 0.46493, 1e-3);
    assertHolds(henon, "dimension", 1.27435, 1e-3);
    cli.csv("search --system lozi --max-period 20 --steps 2e6").rows();
    assertHolds(cli.csv("pressure --system lozi --q 0").row(), "pressure", 0.500023, 0.01);
    assertHolds(
        pressure("--system lorentz-gas-reduced --max-stability 1e6 --q 1.5").get(0),
        "pressure",
        -0.8047,
        0.003);
  }

  @Test
  @Tag("long")
  void aJuliaSetHasItsDimension() {
    Path julia =
        cli.write(
            "j.toml",
            """
            name = 'j'
            variables = ['x', 'y']
            map = ['x^2 - y^2', '2*x*y + 0.25']
            box = [[-2.5, 2.5], [-2.5, 2.5]]
            """);
    Cli.Row row =
        cli.csv("estimate --harvest --max-period 12 --dimension --no-conserved --system", julia)
            .row();
    assertHolds(row, "dimension", 1.02319929, 1e-7);
    assertThat(row.text("checked")).isEqualTo("iteration");
  }

  @Test
  void aConformalTableHasItsDimension() {
    // Four copies at a third of the size, each turned.
    Path table =
        cli.write(
            "c.csv",
            """
            symbols,multiplier_1,multiplier_2
            a,3i,-3i
            b,3i,-3i
            c,3i,-3i
            d,3i,-3i
            """);
    cli.csv("import --dataset c --complete-period 1", table).rows();
    assertThat(cli.csv("expand --dataset c --max-period 1 --dimension").row().number("dimension"))
        .isCloseTo(Math.log(4) / Math.log(3), within(1e-12));
  }

  @Test
  void figuresMarkTheTransition() throws IOException {
    Path svg = folder.resolve("p.svg");
    cli.csv("plot pressure --harvest --system logistic --param a=4 --max-period 10 --output", svg)
        .rows();
    assertThat(Files.readString(svg)).contains("P(q)", "at or past a phase transition");
    cli.csv("plot spectrum --harvest --system logistic --max-period 8 --output", svg).rows();
    assertThat(Files.readString(svg)).contains("f(").doesNotContain("transition");
    cli.csv("plot rate --system logistic --average square --output", svg).rows();
    assertThat(Files.readString(svg)).contains("mean of square");
    assertThat(cli.refused("plot rate --system logistic --q 1")).contains("no use for --q");
  }

  @Test
  void valuesOutOfRangeAreRefused() {
    assertThat(cli.refused("pressure --system logistic --harvest --max-period 4 --q 1e4"))
        .contains("10000");
    assertThat(cli.refused("fluctuations --system logistic --order 9")).contains("from 1 to 8");
    assertThat(cli.refused("fluctuations --system logistic --order 2 --beta 1"))
        .contains("not both");
  }
}
