package org.cycledb.system.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search by words must say when its symbols do not tell orbits apart. */
class PartitionTest {
  /** Rucklidge's model of convection. Its return map has a small hook at |y| = 3.896. */
  private static final String HOOKED =
      """
      flow = ['-2*x + 6.7*y - y*z', 'x', '-z + y^2']
      symmetry = ['-x', '-y', 'z']
      section = 'z - y^2'
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Path file(String text) {
    return cli.write("flow.toml", FlowTest.HEAD + text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FlowTest.LORENZ + "section = '27 - z'\npartition = 'x'\ncuts = [0]",
        """
        flow = ['-y - z', 'x + 0.2*y', '0.2 + z*(x - 5.7)']
        section = 'x'
        partition = '-y'
        cuts = [6.78]
        """
      })
  void aPoorPartitionLeavesALastingCaveat(String text) {
    Path flow = file(text);
    assertThat(cli.csv("search --max-period 4 --system", flow).err())
        .contains("does not tell orbits apart");
    assertThat(cli.csv("datasets").row().text("caveat")).isEqualTo("incomplete");
  }

  @Test
  void aFoldWithNoCutShowsInTheSigns() {
    Path flow = file(HOOKED + "partition = 'y'\ncuts = [0]");
    assertThat(cli.csv("search --max-period 10 --system", flow).err())
        .contains("the sign of Λ does not follow from the symbols");
    assertThat(cli.csv("estimate --no-fit --system", flow).row().text("caveat"))
        .isEqualTo("incomplete");
  }

  @Test
  void cutsAtTheFoldsFindBothCyclesOfAWordAndTheirImages() {
    Path flow = file(HOOKED + "partition = 'y'\ncuts = [-3.896276, 0, 3.896276]");
    assertThat(cli.csv("search --max-period 6 --system", flow).err())
        .doesNotContain("the sign of Λ");
    // A search by near recurrences, which uses no symbols, finds these four too.
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT ROUND(stability, 2) s FROM cycles WHERE period = 6 AND duration > 21.5"
                        + " ORDER BY 1")
                .rows())
        .extracting(row -> row.number("s"))
        .containsExactly(-580.08, -580.08, 250.5, 250.5);
  }
}
