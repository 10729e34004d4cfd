package org.cycledb.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.cycledb.cycle.Reporter;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatorTest {
  private static List<Simulation> run(double alpha, int threads, Long... steps) {
    return new Simulator(threads, Reporter.SILENT)
            .measure(
                Systems.intermittent(alpha),
                SimulateOptions.defaults().trajectories(8000).steps(List.of(steps)).seed(7))
            .stream()
            .map(Measurement::simulation)
            .toList();
  }

  @ParameterizedTest
  @CsvSource({"-0.5,0.681020179755", "0,0.333333333333", "0.3,0.235093874867"})
  void agreesWithTheTrueDiffusionConstant(double alpha, double diffusion) {
    Simulation result = run(alpha, 2, 3000L).get(0);
    assertThat(result.diffusion()).isCloseTo(diffusion, within(1.3 * result.diffusionError()));
    // For a Gaussian, the relative error of a variance is √(2/M), and a bar is 2.6 of those.
    assertThat(result.diffusionError() / diffusion)
        .isCloseTo(2.6 * Math.sqrt(2.0 / 8000), withinPercentage(10));
  }

  @Test
  void agreesWithTheAnomalousAmplitude() {
    Simulation result = run(2, 2, 10_000L).get(0);
    assertThat(result.msd()).isCloseTo(0.747387760241 * 100, within(1.3 * result.msdError()));
  }

  @Test
  void dependsOnNeitherTheThreadsNorTheOtherSteps() {
    assertThat(run(0.5, 5, 1500L, 10L).get(0)).isEqualTo(run(0.5, 1, 1500L).get(0));
  }
}
