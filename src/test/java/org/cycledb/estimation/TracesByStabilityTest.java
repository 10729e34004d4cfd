package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TracesByStabilityTest {
  private static final String TRACES =
      "estimate --no-check --method traces-by-stability --harvest ";

  @TempDir Path folder;

  /** The exponent is Jenkinson and Pollicott's. */
  @Test
  void theLanfordMapHasItsPublishedExponent() {
    Cli.Row row = new Cli(folder).csv(TRACES + "--system lanford --max-stability 1e4").row();
    assertThat(row.number("lyapunov"))
        .isCloseTo(0.6576617800, within(row.number("lyapunov_error")));
    assertThat(row.number("lyapunov_error")).isLessThan(0.01);
  }

  @Test
  void theGasHasItsExactMeanFreeTime() {
    Cli.Row row =
        new Cli(folder)
            .csv(TRACES + "--system lorentz-gas-reduced --param gap=0.2 --max-stability 2e4")
            .row();
    assertThat(row.number("mean_free_time"))
        .isCloseTo(
            (Math.sqrt(3) * 2.2 * 2.2 / 2 - Math.PI) / 2,
            within(row.number("mean_free_time_error")));
    assertThat(row.number("mean_free_time_error")).isLessThan(0.03);
  }

  @Test
  void aRepellerHasNoSuchEstimate() {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system logistic --max-stability 1e4").row();
    assertThat(cli.refused(TRACES + "--system logistic --max-stability 1e4"))
        .contains("does not apply");
  }
}
