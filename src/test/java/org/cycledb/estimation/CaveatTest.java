package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems whose expansions are impossible, or are not the physical values. */
class CaveatTest {
  private static final String LOGISTIC = " --system examples/logistic.toml --param a=";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Cli.Result on(String text, String words) {
    return cli.csv(words + " --system", cli.write("m.toml", "name = 'm'\n" + text));
  }

  static void assertHolds(Cli.Row row, String column, double truth, double widest) {
    assertThat(row.number(column + "_error")).isLessThanOrEqualTo(widest);
    assertThat(row.number(column)).isCloseTo(truth, within(row.number(column + "_error")));
  }

  @Test
  void twoAttractorsHaveNoMean() {
    String map = "domain = [-1, 1]\nobservables = { pos = 'x' }\nformula = '2.5*x*(1 - x^2)'";
    for (String command : List.of("expand", "estimate")) {
      Cli.Row row = on(map, command + " --harvest --max-period 8 --average pos").row();
      assertThat(row.text("caveat")).contains("double-zero");
      assertThat(row.cells().getOrDefault("mean_pos", "") + row.text("lyapunov")).isEmpty();
    }
  }

  @Test
  void aStableCycleIsNamedOnEveryRun() {
    cli.csv("harvest --max-period 8" + LOGISTIC + 3.83).rows();
    Cli.Result expanded = cli.csv("expand --max-period 8" + LOGISTIC + 3.83);
    assertThat(expanded.row().text("caveat")).isEqualTo("stable-cycle");
    assertThat(expanded.err()).contains("stable cycle of period 3");
    assertThat(cli.csv("datasets").row().text("caveat")).isEqualTo("stable-cycle");
    assertThat(cli.csv("estimate" + LOGISTIC + 3.83).row().text("lyapunov")).isEmpty();
    assertThat(cli.csv("estimate --no-conserved" + LOGISTIC + 3.83).row().text("caveat"))
        .isEqualTo("stable-cycle");
  }

  @Test
  void theCuspCannotLeak() {
    String map = "domain = [-1, 1]\nformula = '1 - 2*sqrt(abs(x))'";
    assertThat(on(map, "expand --harvest --max-period 12").row().text("caveat"))
        .contains("spurious-escape", "marginal-cycle");
    Cli.Row row = on(map, "estimate").row();
    assertHolds(row, "escape_rate", 0, 0);
    assertHolds(row, "lyapunov", 0.5, 0.5);
  }

  @Test
  void closeDisksNeedTheZetaFunction() {
    String disks =
        " --harvest --system three-disk --param separation=2.1 --max-period 9 --dimension";
    assertThat(cli.csv("expand --function determinant" + disks).row().text("caveat"))
        .isEqualTo("negative-escape out-of-range");
    assertHolds(cli.csv("estimate" + disks).row(), "escape_rate", 0.4368, 0.01);
  }

  @Test
  void iterationWidensTheBarsOfHyperchaos() {
    String map =
        """
        variables = ['x', 'y', 'z']
        map = ['1.76 - y^2 - 0.1*z', 'x', 'y']
        start = [0.1, 0.1, 0.1]
        """;
    on(map, "search --max-period 12 --steps 1e6").rows();
    Cli.Row row = on(map, "estimate --no-fit").row();
    assertHolds(row, "lyapunov_1", 0.224, 0.15);
    assertHolds(row, "lyapunov_2", 0.187, 0.15);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1", "0.8, 1.75", "1.5, 2"})
  void aMarginalPointThatMovesGivesAnExponentAndNoD(double order, double exponent) {
    String map =
        "domain = [0, 1]\n"
            + "branch = [{ symbol = 'a', formula = 'x*(1 + (2*x)^S)', to = 0.5, jump = 1 }, {"
            + " symbol = 'b', formula = '1 - (1 - x)*(1 + (2 - 2*x)^S)', from = 0.5, jump = -1 }]";
    Cli.Row row =
        on(map.replace("S", Double.toString(order)), "estimate --harvest --max-stability 1e4")
            .row();
    assertThat(row.text("diffusion")).isEmpty();
    assertThat(row.text("caveat")).contains("moving-marginal-cycle");
    assertHolds(row, "msd_exponent", exponent, 1e-12);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void aTableThatLacksATenthShowsIt(long seed) {
    CycleFinder disks = (CycleFinder) Systems.of("three-disk", Map.of("separation", 3.0 + seed));
    SplittableRandom random = new SplittableRandom(seed);
    String heading = "symbols,duration,stability\n";
    StringBuilder whole = new StringBuilder(heading);
    StringBuilder part = new StringBuilder(heading);
    CycleDatabase source = CycleDatabase.at(folder.resolve("source"));
    source.harvest(disks, Bounds.ofPeriod(10));
    source.forEachCycle(
        disks,
        Bounds.NONE,
        cycle -> {
          String line = cycle.symbols() + "," + cycle.duration() + "," + cycle.stability() + "\n";
          whole.append(line);
          part.append(random.nextInt(10) == 0 ? "" : line);
        });
    cli.csv("import --dataset whole", cli.write("whole.csv", whole.toString())).rows();
    cli.csv("import --dataset part", cli.write("part.csv", part.toString())).rows();
    Cli.Row complete = cli.csv("estimate --dataset whole").row();
    Cli.Row lacking = cli.csv("estimate --dataset part").row();
    assertThat(complete.number("escape_rate_error")).isLessThan(1e-8);
    assertThat(lacking.number("escape_rate_error"))
        .isGreaterThan(100 * complete.number("escape_rate_error"));
  }
}
