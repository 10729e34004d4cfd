package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamingTest {
  @TempDir Path folder;

  @Tag("long")
  @Test
  void resultsLargerThanTheHeapStreamAndAClosedPipeEndsQuietly() throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-stability 2e6").rows();
    long cycles = (long) cli.csv("datasets").row().number("cycles");
    for (String query :
        List.of(
            "SELECT * FROM cycles",
            "SELECT * FROM cycles WHERE period > (SELECT 0) ORDER BY symbols")) {
      Cli.Result result =
          Cli.finish(
              cli.process(
                      List.of("-Xmx64m"), "sql --format csv --file " + cli.write("q.sql", query))
                  .start());
      assertThat(result.err()).isEmpty();
      assertThat(result.out().lines().count()).isEqualTo(cycles + 1);
    }
    Process process = cli.process(List.of(), "sql --format csv TABLE/**/cycles").start();
    assertThat(process.getInputStream().read()).isEqualTo('d');
    process.getInputStream().close();
    assertThat(process.waitFor()).isZero();
    assertThat(process.getErrorStream()).isEmpty();
  }

  @Test
  void soDoTheSamplesOfAnOrbit() throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("search --system lorenz --max-period 2").rows();
    Cli.Result result =
        Cli.finish(
            cli.process(List.of("-Xmx48m"), "show --system lorenz --samples 2e5 --format csv")
                .start());
    assertThat(result.err()).isEmpty();
    assertThat(result.out().lines().count()).isEqualTo(200_001);
  }
}
