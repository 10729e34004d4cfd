package org.cycledb.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cycledb.cli.Cli.assertHolds;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fitted weights, and the questions that they answer, against closed forms and published values.
 */
class WeightsTest {
  private static final String TOTAL =
      "SELECT COUNT(*) n, SUM(weight) total, MIN(weight) least FROM cycle_weights";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private Path system(String keys) {
    return cli.write("m.toml", "name = 'm'\n" + keys.replace(';', '\n'));
  }

  private static DoubleStream logistic(double a, int steps) {
    return DoubleStream.iterate(0.3123, x -> a * x * (1 - x)).skip(100).limit(steps);
  }

  private static double mean(DoubleStream values, DoubleUnaryOperator function) {
    return values.map(function).average().orElseThrow();
  }

  @Test
  void aPrunedMapGetsThreeDigits() {
    String command =
        "estimate --harvest --system logistic --param a=3.8 --max-period 12 --average xx=x^2";
    Cli.Result result = cli.csv(command);
    assertThat(result.row().text("method")).isEqualTo("least-squares");
    assertThat(result.err()).contains("fitted to a trajectory", "--no-fit");
    assertHolds(
        result.row(),
        "lyapunov",
        mean(logistic(3.8, 20_000_000), x -> Math.log(Math.abs(3.8 - 7.6 * x))),
        0.002);
    assertHolds(result.row(), "mean_xx", mean(logistic(3.8, 20_000_000), x -> x * x), 0.001);
    assertThat(cli.csv(command + " --threads 1").row()).isEqualTo(result.row());
    assertThat(cli.csv(command + " --no-fit").row().text("method")).isNotEqualTo("least-squares");
    assertThat(cli.refused(command + " --no-fit --method least-squares")).contains("turned off");
  }

  /** On every cycle of the logistic map, the mean of x − 3.8x(1 − x) is 0. */
  @Test
  void anExactMeanDoesNotKeepTheOthersWide() {
    Cli.Row row =
        cli.csv(
                "estimate --harvest --system logistic --param a=3.8 --max-period 12 --average"
                    + " zero=x-a*x*(1-x)")
            .row();
    assertHolds(row, "mean_zero", 0, 1e-10);
    assertHolds(row, "lyapunov", 0.4321, 0.002);
  }

  @Test
  void theBandsOfOneAttractorAreAllSampled() {
    Cli.Row row =
        cli.csv(
                "estimate --harvest --system logistic --param a=3.8545 --max-period 15 --average x"
                    + " --method least-squares")
            .row();
    assertHolds(row, "mean_x", mean(logistic(3.8545, 5_000_000), x -> x), 0.005);
  }

  @Test
  void sharpCyclesAreNotFitted() {
    Cli.Row row = cli.csv("estimate --harvest --system lanford --max-period 10").row();
    assertThat(row.text("method")).isNotEqualTo("least-squares");
    assertThat(row.number("lyapunov_error")).isLessThan(1e-6);
  }

  /** Bounces have the density cos θ/2, and come once in the mean free time. */
  @Test
  void aBilliardHasTheMeansOfItsUniformMeasure() {
    Cli.Row row =
        cli.csv(
                "estimate --harvest --system lorentz-gas --max-period 4 --method least-squares"
                    + " --average c=cos_incidence")
            .row();
    assertHolds(row, "mean_c", Math.PI / 4 / ((Math.sqrt(3) * 2.3 * 2.3 / 2 - Math.PI) / 2), 0.01);
  }

  /**
   * The means of the Lorenz flow are from long simulations, and ⟨xy⟩ = b⟨z⟩ = ⟨x²⟩ by its
   * equations.
   */
  @Test
  void storedWeightsServeLaterMeansUntilTheyAreStale() {
    cli.csv("search --system lorenz --max-period 8").rows();
    assertThat(cli.csv("weigh --system lorenz --keep 30").row().number("cycles"))
        .isBetween(5.0, 30.0);
    Cli.Row stored = cli.csv("sql", TOTAL).row();
    assertThat(stored.number("total")).isCloseTo(1, within(1e-12));
    assertThat(stored.number("least")).isPositive();

    Cli.Result later = cli.csv("estimate --system lorenz --average xx=x^2");
    assertThat(later.err()).doesNotContain("completeness");
    assertHolds(later.row(), "lyapunov", 0.90564, 0.004);
    assertHolds(later.row(), "mean_xx", 23.54984 * 8 / 3, 0.1);

    cli.csv("observe --system lorenz xx=x^2").rows();
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT SUM(weight*mean) xx FROM cycle_weights w JOIN cycle_observables o ON"
                        + " o.id = w.id WHERE name = 'xx'")
                .row()
                .number("xx"))
        .isCloseTo(23.54984 * 8 / 3, within(0.1));
    assertThat(weightsCheck().text("status")).isEqualTo("ok");

    Path export = folder.resolve("lorenz.csv");
    cli.csv("export --system lorenz --output", export).rows();
    Cli imported = new Cli(folder).with("CYCLEDB_DB", folder.resolve("imported"));
    imported.csv("import", export).rows();
    Cli merged = new Cli(folder).with("CYCLEDB_DB", folder.resolve("merged"));
    merged.csv("merge", cli.database()).rows();
    for (Cli copy : List.of(imported, merged)) {
      assertThat(copy.csv("sql", TOTAL).row()).isEqualTo(stored);
      assertHolds(
          copy.csv("estimate --system lorenz").row(),
          "lyapunov",
          later.row().number("lyapunov"),
          0.004);
    }

    cli.csv("search --system lorenz --max-period 9").rows();
    assertThat(cli.csv("sql", TOTAL).row().number("n")).isZero();
    assertThat(weightsCheck().text("detail")).contains("stale");
    assertThat(cli.csv("estimate --system lorenz").err()).contains("stale");
  }

  private Cli.Row weightsCheck() {
    return cli.csv("check").rows().stream()
        .filter(row -> row.text("check").equals("weights"))
        .findFirst()
        .orElseThrow();
  }

  /**
   * The cycles of the logistic map at 4 are sin²(πk/(2ⁿ ± 1)), and its mean of cos x is cos
   * ½·J₀(½).
   */
  @Test
  void aTableIsWeighedAgainstItsOwnersSeries() {
    StringBuilder table = new StringBuilder("period,stability,x1,x2,x3,x4,other\n");
    for (int period = 2; period <= 7; period++) {
      for (int whole : new int[] {(1 << period) - 1, (1 << period) + 1}) {
        for (int k = 1; 2 * k < whole; k++) {
          int[] orbit =
              IntStream.iterate(k, i -> Math.min(2 * i, whole - 2 * i)).limit(period).toArray();
          if (IntStream.of(orbit).skip(1).allMatch(i -> i > orbit[0])) {
            table.append(period).append(',').append((whole < 1 << period ? 1 : -1) << period);
            for (int column = 1; column <= 5; column++) {
              int power = column;
              table
                  .append(',')
                  .append(
                      mean(
                          IntStream.of(orbit)
                              .mapToDouble(i -> Math.pow(Math.sin(Math.PI * i / whole), 2)),
                          x -> power < 5 ? Math.pow(x, power) : Math.cos(x)));
            }
            table.append('\n');
          }
        }
      }
    }
    Path file = cli.write("mine.csv", table.toString());
    Path series =
        cli.write(
            "series.csv",
            logistic(4, 50_000)
                .mapToObj(x -> x + "," + x * x + "," + x * x * x + "," + x * x * x * x)
                .collect(Collectors.joining("\n", "x1,x2,x3,x4\n", "\n")));
    cli.csv("import --dataset mine --mean x1 --mean x2 --mean x3 --mean x4 --mean other", file)
        .rows();
    assertThat(cli.refused("weigh --dataset mine")).contains("--trajectory");
    assertThat(cli.refused("weigh --dataset mine --trajectory", cli.write("bad.csv", "y\n1\n2\n")))
        .contains("x1");
    assertThat(cli.csv("weigh --dataset mine --trajectory", series).row().number("time"))
        .isEqualTo(49_999);
    assertThat(cli.csv("sql", TOTAL).row().number("n")).isEqualTo(1 + 2 + 3 + 6 + 9 + 18);
    assertHolds(
        cli.csv("estimate --dataset mine --average other").row(),
        "mean_other",
        Math.cos(0.5) * 0.938469807240813,
        0.004);

    cli.csv("import --dataset sums --observable x1", file).rows();
    assertThat(cli.refused("weigh --dataset sums --trajectory", series)).contains("--mean");
  }

  private static void assertDensity(List<Cli.Row> rows, DoubleUnaryOperator below, double widest) {
    double mass = 0;
    double bars = 0;
    int misses = 0;
    for (Cli.Row row : rows) {
      double width = row.number("to") - row.number("from");
      double truth =
          (below.applyAsDouble(row.number("to")) - below.applyAsDouble(row.number("from"))) / width;
      misses += Math.abs(row.number("density") - truth) > row.number("density_error") ? 1 : 0;
      mass += width * row.number("density");
      bars += width * row.number("density_error");
    }
    assertThat(misses).isLessThanOrEqualTo(rows.size() / 40);
    assertThat(mass).isCloseTo(1, within(1e-9));
    assertThat(bars).isLessThan(widest);
  }

  @Test
  void densitiesAreTheExactOnes() {
    List<Cli.Row> rows =
        cli.csv("density --of x --harvest --system logistic --param a=4 --max-period 15").rows();
    assertThat(rows).hasSize(40);
    assertDensity(rows, x -> 2 / Math.PI * Math.asin(Math.sqrt(x)), 0.05);
    assertDensity(
        cli.csv(
                "density --of x --bins 10 --harvest --max-stability 1e4 --system",
                system("domain = [0, 1]; formula = '1/x - floor(1/x)'"))
            .rows(),
        x -> Math.log1p(x) / Math.log(2),
        0.08);
    assertThat(cli.refused("density --of x --bins 0 --system logistic")).contains("--bins");
  }

  /** Counts of points in a bin agree by chance from one length to the next. */
  @Test
  void theMeanOfAStepHasABarThatHolds() {
    for (double from : new double[] {0.1, 0.2, 0.275, 0.35, 0.775}) {
      Cli.Row row =
          cli.csv(
                  "estimate --harvest --system logistic --param a=4 --max-period 12 --no-fit"
                      + " --no-check --average",
                  "bin=(sign(x - " + from + ") - sign(x - 0.025 - " + from + "))/2")
              .row();
      assertHolds(
          row,
          "mean_bin",
          2 / Math.PI * (Math.asin(Math.sqrt(from + 0.025)) - Math.asin(Math.sqrt(from))),
          0.02);
    }
  }

  /** A tent with its tip at a has the uniform density, and the covariance (2a − 1)ⁿ/12. */
  @Test
  void theCorrelationOfASkewTentFallsGeometrically() {
    Path tent =
        system(
            "domain = [0, 1]; branch = [{symbol = 'a', formula = 'x/0.7', to = 0.7}, {symbol = 'b',"
                + " formula = '(1 - x)/0.3', from = 0.7}]");
    List<Cli.Row> rows =
        cli.csv("correlate --of x --lags 0,1,2,3,9000 --harvest --max-period 11 --system", tent)
            .rows();
    for (int lag = 0; lag < 4; lag++) {
      assertHolds(rows.get(lag), "correlation", Math.pow(0.4, lag) / 12, 0.005);
    }
    assertThat(rows.get(4).text("correlation")).isEmpty();
    assertThat(cli.refused("correlate --of x --lags 0.5 --system", tent)).contains("whole numbers");
  }

  @Test
  void aTrajectoryOfAFlowFollowsItsCyclesMostOfTheTime() {
    cli.csv("search --system lorenz --max-period 7").rows();
    double followed = 0;
    double last = 0;
    for (Cli.Row row : cli.csv("shadow --system lorenz --time 60").rows()) {
      double duration =
          cli.csv(
                  "sql",
                  "SELECT duration FROM cycle_details WHERE symbols = '"
                      + row.text("symbols")
                      + "' AND id = "
                      + row.text("id"))
              .row()
              .number("duration");
      assertThat(row.number("start")).isGreaterThanOrEqualTo(last);
      last = row.number("end");
      assertThat(last - row.number("start")).isGreaterThan(0.95 * duration);
      assertThat(row.number("distance")).isBetween(0.0, 0.15);
      followed += last - row.number("start");
    }
    assertThat(followed).isBetween(30.0, 60.0);
  }

  @Test
  void whatCannotBeWeighedGivesItsCause() {
    cli.csv("search --system henon --max-period 4").rows();
    assertThat(cli.refused("weigh --system henon")).contains("too few");
    cli.csv("harvest --system gauss --max-period 7").rows();
    assertThat(cli.refused("weigh --system gauss")).contains("escape");
    cli.csv("harvest --system logistic --param a=3.835 --max-period 12").rows();
    assertThat(cli.refused("weigh --system logistic --param a=3.835")).contains("not chaotic");

    Path wells = system("domain = [-1, 1]; formula = '2.5*x*(1 - x^2)'");
    cli.csv("harvest --max-period 9 --system", wells).rows();
    assertThat(cli.refused("weigh --system", wells)).contains("two separate attractors");
    assertThat(cli.csv("estimate --average x --system", wells).row().text("caveat"))
        .isEqualTo("double-zero");
  }

  @Test
  void twoAttractorsInOneBoxAreNotMixed() {
    Cli.Result result =
        cli.csv(
            "estimate --harvest --max-period 10 --average x --system",
            system(
                "variables = ['x', 'y']; box = [[-1, 1], [-0.1, 0.1]]; map = ['2.5*x*(1 - x^2) +"
                    + " 0.01*y', '0.1*x']"));
    assertThat(result.row().text("mean_x")).isEmpty();
    assertThat(result.err()).contains("two separate attractors");
  }
}
