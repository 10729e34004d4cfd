package org.cycledb.expansion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReferenceExpansionsTest {
  @TempDir static Path folder;

  static Stream<Cli.Row> quickRows() {
    return Reference.rows("expansions").stream().filter(row -> !large(row));
  }

  static Stream<Cli.Row> largeRows() {
    return Reference.rows("expansions").stream().filter(ReferenceExpansionsTest::large);
  }

  private static boolean large(Cli.Row row) {
    return row.number("cycles") > 1e5;
  }

  @ParameterizedTest
  @MethodSource("quickRows")
  void reproduces(Cli.Row expected) {
    String stability =
        expected.text("max_stability").isEmpty()
            ? ""
            : " --max-stability " + expected.text("max_stability");
    String period =
        expected.text("max_period").isEmpty() ? "" : " --max-period " + expected.text("max_period");
    Cli.Row row =
        new Cli(folder)
            .csv("expand --harvest --alpha " + expected.text("alpha") + stability + period)
            .row();
    assertThat(row.text("cycles")).isEqualTo(expected.text("cycles"));
    assertThat(row.number("lyapunov")).isFinite();
    for (String column : List.of("zeta", "diffusion", "lyapunov")) {
      if (!expected.text(column).isEmpty()) {
        assertThat(row.number(column)).as(column).isCloseTo(expected.number(column), within(1e-9));
      }
    }
    assertThat(row.number("drift")).isZero();
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("largeRows")
  void reproducesPastAMillion(Cli.Row expected) {
    reproduces(expected);
  }
}
