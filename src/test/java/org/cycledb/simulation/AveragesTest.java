package org.cycledb.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Reporter;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AveragesTest {
  @TempDir Path folder;

  /** The values are from 1e9 steps of plain iteration, and 4e8 for the climbing sine. */
  @ParameterizedTest
  @CsvSource({
    "logistic --param a=3.8 --average square,lyapunov,0.432104,mean_square,0.473087",
    "logistic --param a=3.9 --average square,lyapunov,0.496016,mean_square,0.440573",
    "henon --average x,lyapunov,0.419210,mean_x,0.256930",
    "lozi,lyapunov,0.470219,lyapunov_2,-1.163366",
    "climbing-sine,lyapunov,1.245416,diffusion,0.1270",
    "lsv --average pos,lyapunov,0.6185178408505,mean_pos,0.3927553121817",
    "intermittent --param alpha=0.3 --average x,lyapunov,1.05672614496,mean_x,0",
    "intermittent --param alpha=-0.8,lyapunov,0.730006959984,drift,0"
  })
  void agreeWithLongRunsAndExactValues(
      String system, String first, double firstValue, String second, double secondValue) {
    Cli.Row row =
        new Cli(folder).csv("simulate --trajectories 2000 --steps 4000 --system " + system).row();
    assertThat(row.number(first)).isCloseTo(firstValue, within(1.3 * row.number(first + "_error")));
    assertThat(row.number(second))
        .isCloseTo(secondValue, within(1.3 * row.number(second + "_error")));
    assertThat(row.number(first + "_error")).isLessThan(2e-3);
  }

  @Test
  void theBarsFollowTheScatterBetweenSeeds() {
    Simulator simulator = new Simulator(2, Reporter.SILENT);
    // The repeller's exponent is its spectral determinant's.
    for (Map.Entry<Double, Double> truth : Map.of(3.8, 0.432104, 4.5, 1.030095186).entrySet()) {
      DynamicalSystem map = Systems.of("logistic", Map.of("a", truth.getKey()));
      double meanSquare =
          LongStream.range(0, 60)
              .mapToObj(
                  seed ->
                      simulator
                          .measure(
                              map,
                              SimulateOptions.defaults()
                                  .trajectories(2000)
                                  .steps(List.of(200L))
                                  .seed(seed))
                          .get(0)
                          .lyapunov())
              .mapToDouble(
                  rate -> Math.pow(2.6 * (rate.value() - truth.getValue()) / rate.error(), 2))
              .average()
              .orElseThrow();
      assertThat(meanSquare).isBetween(0.3, 1.6);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"4*x", "4*x + 1 - 4 + 3", "(4*x + 1000) - 1000", "4*(x + 1e5) - 4e5"})
  void theNoiseSurvivesTheFormulasRounding(String formula) {
    Cli cli = new Cli(folder);
    // Four equally likely, independent jumps of 0 to 3 cells.
    Cli.Row row =
        cli.csv(
                "simulate --steps 500 --trajectories 2e4 --system",
                cli.write("m.toml", "name = 'm'\ndomain = [0, 1]\nlift = '" + formula + "'"))
            .row();
    assertThat(row.number("drift")).isCloseTo(1.5, within(1.4 * row.number("drift_error")));
    assertThat(row.number("diffusion"))
        .isCloseTo(0.625, within(1.4 * row.number("diffusion_error")));
    Cli.Row plane =
        cli.csv(
                "simulate --steps 500 --trajectories 2e3 --system",
                cli.write(
                    "n.toml",
                    "name = 'n'\nvariables = ['x', 'y']\nstart = [0.5, 0]\nmap = ['mod("
                        + formula
                        + ", 1)', '0*y + x']"))
            .row();
    assertThat(plane.number("drift")).isCloseTo(1.5, within(1.4 * plane.number("drift_error")));
    assertThat(plane.number("lyapunov")).isCloseTo(Math.log(4), within(1e-12));
    assertThat(plane.number("lyapunov_2")).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void theSpectrumHasEveryExponentOnAnyNumberOfThreads() {
    Cli cli = new Cli(folder);
    Path file =
        cli.write(
            "m.toml",
"""
name = 'm'
variables = ['x', 'y', 'z']
map = ['1.76 - y^2 - 0.1*z', 'x', 'y']
start = [0.1, 0.1, 0.1]
""");
    Cli.Row row =
        cli.csv("simulate --trajectories 500 --steps 3000 --threads 1 --system", file).row();
    assertThat(row.number("lyapunov_1")).isCloseTo(0.224, within(2e-3));
    assertThat(row.number("lyapunov_2")).isCloseTo(0.187, within(2e-3));
    assertThat(row.number("lyapunov") + row.number("lyapunov_3"))
        .isCloseTo(Math.log(0.1), within(1e-11));
    assertThat(cli.csv("simulate --trajectories 500 --steps 3000 --threads 3 --system", file).row())
        .isEqualTo(row);
    assertThat(cli.refused("simulate --average w --system", file))
        .contains("no observable or variable is named 'w'");
  }
}
