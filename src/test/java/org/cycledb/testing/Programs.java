package org.cycledb.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.cycledb.cli.Cli;

/** Other people's programs, which the long tests use where they are installed. */
public final class Programs {
  private Programs() {}

  /** Skips the test unless this command succeeds. */
  public static void assume(String... command) throws InterruptedException {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      assumeTrue(Cli.finish(process).code() == 0, String.join(" ", command) + " fails");
    } catch (IOException e) {
      assumeTrue(false, command[0] + " is not installed");
    }
  }

  /** What a command prints. It must succeed. */
  public static String run(Path folder, String... command)
      throws IOException, InterruptedException {
    Cli.Result result =
        Cli.finish(
            new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start());
    assertThat(result.code()).as(result.out()).isZero();
    return result.out();
  }
}
