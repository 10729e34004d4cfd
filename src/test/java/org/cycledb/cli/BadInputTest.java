package org.cycledb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cycledb.cycle.Reporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          harvest --alpha -1 --max-period 3 | greater than -1
          harvest --alpha 0.5,-2 --max-period 3 | alpha is -2
          harvest --alpha NaN --max-period 3 | is 'NaN'
          harvest --alpha 0.5f --max-period 3 | is '0.5f'
          harvest --alpha 0,5 --max-period 3 | with a point
          harvest --alpha 0.5 --max-stability 100,000 | with a point
          harvest --alpha 0.5 | no bound
          harvest --max-period 3 | --alpha A
          harvest --alpha 0.5 --max-stability 0.5 | at least 1
          harvest --alpha 0.5 --max-period 0 | whole number
          harvest --alpha 0.5 --max-period 2.5 | whole number
          harvest --alpha 1:0:0.1 --max-period 2 | never reaches
          harvest --alpha 0:1:1e-9 --max-period 2 | limit
          harvest --alpha 0.5 --max-stability 1e10 | 4.5e8 cycles
          harvest --alpha 0.5 --max-period 1000 | --allow-huge
          harvest --alpha 0.5 --max-stability 1e17 --allow-huge | free
          harvest --alpha 0.5 --max-period 3 --db a;INIT=x | holds a ';'
          harvest --alpha 0.5 --max-period 3 --threads 0 | --threads
          harvest --alpha 0.5 --max-stabilty 10 | Did you mean '--max-stability'
          harvst | Did you mean 'harvest'
          expand --harvest --alpha 0.5 --max-stability 2,1e3 | admits no cycle
          expand --harvest --alpha 0.5 --max-period 3 --where perod=1 | PEROD
          expand --harvest --alpha 0.5 --max-period 3 --average energy | no observable
          expand --harvest --alpha 0.5 --max-period 3 --smooth | --max-stability
          expand --alpha 0.5 --max-period 3 | no database
          estimate --harvest --alpha 0.5 --max-stability 100 | too few cycles
          simulate --alpha 0.5 --trajectories 0 | --trajectories is 0
          simulate --alpha 0.5 --steps 10,-1 | --steps is -1
          datasets | no database
          drop --alpha 0.5 | no database
          sql VALUES(1) | no database
          """)
  void isRefusedBeforeADatabaseIsMade(String command, String message) {
    assertThat(new Cli(folder).refused(command)).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aCutoffPastTheCoverageGetsTheCommandThatMendsIt() {
    Cli cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-stability 1e3").rows();
    String expand = "expand --alpha 0.5 --max-stability 1e4 --max-period 9";
    Cli.Result partial = cli.csv(expand + " --allow-incomplete");
    assertThat(partial.err()).contains("incomplete");
    cli.csv(cli.refused(expand).strip().replaceAll(".*cycledb (harvest .*)", "$1")).rows();
    assertThat(cli.csv(expand).row().number("cycles"))
        .isGreaterThan(partial.row().number("cycles"));
    assertThat(cli.refused("expand --alpha 0.5 --max-stability 3")).contains("admits no cycle");
    assertThat(cli.refused("expand --alpha 0.6 --max-stability 10"))
        .contains("harvest --alpha 0.6 --max-stability 10");
  }

  @Test
  void rangesAreDecimalAndInOrder() {
    assertThat(Sweep.reals("−0.1:0.3:0.1,1e2:1e4:x10,-0.0,2:1:-0.5", "--alpha", Reporter.SILENT))
        .containsExactly(-0.1, 0.0, 0.1, 0.2, 0.3, 1e2, 1e3, 1e4, 0.0, 2.0, 1.5, 1.0);
  }
}
