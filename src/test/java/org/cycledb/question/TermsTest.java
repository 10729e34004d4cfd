package org.cycledb.question;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Looks inside a sum, and inside a cycle. */
class TermsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--alpha 1 --max-stability 300",
        "--alpha 0.5 --max-stability 500 --smooth",
        "--alpha 0.3 --max-period 5",
        "--system logistic --max-period 7 --function determinant",
        "--system three-disk --max-period 6",
        "--system lorentz-gas --max-stability 300"
      })
  void theWeightsAddUpToTheSum(String options) {
    Cli cli = new Cli(folder);
    double zeta = cli.csv("expand --harvest " + options).row().number("zeta");
    List<Cli.Row> terms = cli.csv("expand --terms " + options).rows();
    assertThat(1 + terms.stream().mapToDouble(row -> row.number("weight")).sum())
        .isCloseTo(zeta, within(1e-12));
    assertThat(terms).extracting(row -> Math.abs(row.number("stability"))).isSorted();
  }

  @Test
  void aPseudoCycleIsTheProductOfItsParts() {
    Cli cli = new Cli(folder);
    // The two fixed points have Λ = 5 at α = 1.
    assertThat(cli.csv("expand --harvest --alpha 1 --max-stability 26 --terms").rows())
        .filteredOn(row -> row.text("parts").contains(" "))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.text("parts").split(" ", -1)).containsExactlyInAnyOrder("-", "+");
              assertThat(row.number("weight")).isCloseTo(1.0 / 25, within(1e-15));
              assertThat(row.number("period")).isEqualTo(2);
              assertThat(row.number("translation")).isZero();
            });
  }

  @Test
  void samplesOfAFlowAreEvenAndObeyItsEquations() {
    Cli cli = new Cli(folder);
    cli.csv("search --system lorenz --max-period 3").rows();
    List<Cli.Row> rows = cli.csv("show --system lorenz AB --samples 400").rows();
    // Viswanath's period of this orbit.
    double step = 1.5586522107162 / 400;
    assertThat(rows).hasSize(400);
    for (int i = 0; i < 400; i++) {
      Cli.Row row = rows.get(i);
      double rate =
          (rows.get((i + 1) % 400).number("x") - rows.get((i + 399) % 400).number("x"))
              / (2 * step);
      assertThat(row.number("time")).isCloseTo(i * step, within(1e-10));
      assertThat(rate).isCloseTo(10 * (row.number("y") - row.number("x")), within(0.1));
    }
  }
}
