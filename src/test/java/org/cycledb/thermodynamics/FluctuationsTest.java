package org.cycledb.thermodynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cycledb.thermodynamics.PressureTest.assertHolds;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.hipparchus.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cumulants and rate functions, against closed forms and values made without cycles. */
class FluctuationsTest {
  @TempDir Path folder;

  private Cli.Result run(String options) {
    return new Cli(folder).csv("fluctuations --harvest --no-check " + options);
  }

  @Test
  void lanfordsMapHasItsCumulantsAndItsRate() {
    // From collocation of the transfer operator.
    double[] truths = {0.3839158723817, 0.3601094861992, 0.5343573484374, 0.7353575374868};
    String lanford = "--system lanford --max-period 12 --average square";
    List<Cli.Row> rows = run(lanford).rows();
    assertThat(rows).hasSameSizeAs(truths);
    IntStream.range(0, truths.length)
        .forEach(i -> assertHolds(rows.get(i), "cumulant", truths[i], 1e-7));
    Cli.Row tilted = run(lanford + " --beta=-2").row();
    assertHolds(tilted, "generating", -0.4148710974488, 1e-9);
    assertHolds(tilted, "mean", 0.119733107223, 1e-9);
    assertHolds(tilted, "rate", 0.1754048830028, 1e-9);
  }

  @Test
  void independentHopsHaveTheCumulantsOfOneHop() {
    SplittableRandom random = new SplittableRandom(26);
    double left = random.nextDouble(0.1, 0.4);
    double right = random.nextDouble(0.1, 0.4);
    String chain = "--system diffusive --max-period 7 --param left=" + left + ",right=" + right;
    List<Cli.Row> rows = run(chain + " --order 6").rows();
    double[] cumulants = new double[7];
    IntToDoubleFunction moment = k -> right + (k % 2 == 0 ? left : -left);
    for (int n = 1; n <= 6; n++) {
      cumulants[n] = moment.applyAsDouble(n);
      for (int k = 1; k < n; k++) {
        cumulants[n] -=
            CombinatoricsUtils.binomialCoefficientDouble(n - 1, k - 1)
                * cumulants[k]
                * moment.applyAsDouble(n - k);
      }
      assertHolds(rows.get(n - 1), "cumulant", cumulants[n], n <= 4 ? 1e-9 : 1e-5);
    }
    for (Cli.Row row : run(chain + " --beta=-6:6:1.5").rows()) {
      double beta = row.number("beta");
      assertHolds(
          row,
          "generating",
          Math.log1p(right * Math.expm1(beta) + left * Math.expm1(-beta)),
          1e-10);
    }
  }

  @Test
  void laminarRunsMakeCumulantsDivergeAndFreezeTheRate() {
    String map = "--alpha 0.5 --max-stability 1e5";
    Cli.Result cumulants = run(map);
    assertHolds(cumulants.rows().get(1), "cumulant", 2 * 0.181445933, 1e-4);
    assertThat(cumulants.rows().get(3).text("cumulant")).isEmpty();
    assertThat(cumulants.err()).contains("order = 4, the cumulant diverges");
    // From collocation of the induced operator.
    assertHolds(run(map + " --beta 1").row(), "rate", 0.2225029421351, 1e-3);
    List<Cli.Row> square = run(map + " --average x^2 --beta=-0.01,0.01,1").rows();
    assertThat(square.get(0).text("generating") + " " + square.get(0).text("caveat"))
        .isEqualTo("0 marginal-cycle phase-transition");
    assertThat(square.subList(1, 3)).allMatch(row -> row.text("caveat").equals("marginal-cycle"));
  }

  @Test
  void aDatasetThatCannotMoveAsksForAnObservable() {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system three-disk --max-period 6").rows();
    assertThat(cli.refused("fluctuations --system three-disk"))
        .contains("no translation", "--average");
    // The flights add up to the time, which has no fluctuations of its own.
    List<Cli.Row> rows =
        cli.csv("fluctuations --no-check --system three-disk --average flight").rows();
    assertHolds(rows.get(0), "cumulant", 1, 1e-9);
    assertHolds(rows.get(3), "cumulant", 0, 1e-9);
  }
}
