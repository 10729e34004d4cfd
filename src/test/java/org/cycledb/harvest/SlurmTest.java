package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the archive's script on a real Slurm. It needs {@code mvn package} first, and the one-node
 * cluster beside the checkout.
 */
@Tag("long")
class SlurmTest {
  private static final Path WITH_SLURM = Path.of("../shared/cluster/with-slurm").toAbsolutePath();

  /** Requeues the first task once its shard has grown, and waits for the merge. */
  private static final String SESSION =
      """
      set -eu
      tar -xzf "$1"
      set -- $(cycledb-*/bin/cycledb-slurm --cpus-per-task=1 4 'my run' harvest --system lorentz-gas --max-stability 1e7)
      until [ "$(stat -c %s 'my run/shard-1.mv.db' 2>/dev/null || echo 0)" -gt 8000000 ]; do sleep 0.1; done
      scontrol requeue "$1"_1
      until [ "$(squeue -h -j "$1"_1 -o %T)" = PENDING ]; do sleep 0.5; done
      scontrol update JobId="$1"_1 StartTime=now
      while squeue -h -o %i | grep -q .; do sleep 1; done
      """;

  @TempDir Path folder;

  @Test
  @Timeout(600)
  void anArrayWithARequeuedTaskMergesToTheWhole() throws Exception {
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("target").toAbsolutePath())) {
      archive =
          built
              .filter(file -> file.toString().endsWith("-bin.tar.gz"))
              .findAny()
              .orElse(folder.resolve("none"));
    }
    assumeTrue(
        Files.isExecutable(WITH_SLURM)
            && Files.exists(archive)
            && Files.exists(Path.of("/usr/sbin/slurmctld")));
    Cli.Result session =
        Cli.finish(
            new ProcessBuilder(WITH_SLURM.toString(), "sh", "-c", SESSION, "sh", archive.toString())
                .directory(folder.toFile())
                .start());
    assertThat(session.code()).as(session.err()).isZero();

    Path run = folder.resolve("my run");
    String log = Files.readString(run.resolve("shard-1.log"));
    Matcher counts = Pattern.compile("gap=0.3\\) +(\\d+) +(\\d+)").matcher(log);
    assertThat(log).contains("REQUEUE");
    assertThat(counts.find()).as(log).isTrue();
    assertThat(Long.parseLong(counts.group(2)))
        .as("the cycles added after the requeue")
        .isBetween(1L, Long.parseLong(counts.group(1)) - 1);
    Cli.Row merged = new Cli(run).csv("datasets").row();
    assertThat(merged.number("cycles")).isEqualTo(665_114);
    assertThat(merged.number("complete_stability")).isEqualTo(1e7);
  }
}
