package org.cycledb.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.cycledb.cli.Cli;
import org.cycledb.testing.InducedOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The errors of a short simulation must cover what its trajectories have in common. */
class FiniteTimeTest {
  @TempDir Path folder;

  private static void assertCovers(Cli.Row row, String column, double truth, double widest) {
    assertThat(row.number(column))
        .as(column)
        .isCloseTo(truth, within(1.3 * row.number(column + "_error")));
    assertThat(row.number(column + "_error")).as("the error of " + column).isLessThan(widest);
  }

  @Test
  void aSpiralThatKeepsItsPhase() {
    Cli.Row row = new Cli(folder).csv("simulate --system rossler --average x --time 100").row();
    assertCovers(row, "mean_x", 0.1771, 0.04);
    assertCovers(row, "lyapunov_3", -5.394, 0.03);
  }

  @Test
  void aCycleOnWhichMostTrajectoriesAreInPhase() {
    // The two points of the stable cycle add up to 1 + 1/a.
    assertCovers(
        new Cli(folder)
            .csv("simulate --system logistic --param a=3.2 --average x --steps 1000")
            .row(),
        "mean_x",
        (1 + 1 / 3.2) / 2,
        2e-4);
  }

  @Test
  void aSlowTail() {
    Cli.Row row = new Cli(folder).csv("simulate --alpha 0.8 --steps 3000").row();
    InducedOperator truth = InducedOperator.solve(0.8);
    assertCovers(row, "lyapunov", truth.lyapunov(), 0.2);
    assertCovers(row, "diffusion", truth.diffusion(), 0.03);
  }
}
