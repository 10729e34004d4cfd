package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the script asks of Slurm and of the launcher. {@link SlurmTest} runs it on the real ones.
 */
@EnabledOnOs(OS.LINUX)
class SlurmScriptTest {
  @TempDir Path folder;

  @BeforeEach
  void install() throws IOException {
    Cli cli = new Cli(folder);
    Map.of(
            "cycledb-slurm",
            Files.readString(Path.of("src/assembly/cycledb-slurm")),
            "sbatch",
            "#!/bin/sh\necho \"sbatch $*\" >&2; echo 7",
            "scontrol",
            "#!/bin/sh\necho 'MaxArraySize            = 1001'",
            "cycledb",
            "#!/bin/sh\n"
                + "echo \"cycledb ${JAVA_OPTS:-}$*\" >&2; case $* in *lorenx*) exit 2 ;; esac")
        .forEach(
            (name, text) ->
                assertThat(cli.write(name, text).toFile().setExecutable(true)).isTrue());
  }

  private Cli.Result run(String command) throws Exception {
    return Cli.finish(
        new ProcessBuilder("sh", "-c", "unset JAVA_OPTS; PATH=$PWD:$PATH; " + command)
            .directory(folder.toFile())
            .start());
  }

  @Test
  void theArrayFitsTheClusterAndTheMergeHasItsOwnTime() throws Exception {
    List<String> calls =
        run("cycledb-slurm --array=%4 --time=5 --merge-time=60 --exclusive -pfast 3200 run search")
            .err()
            .lines()
            .filter(line -> line.startsWith("sbatch"))
            .toList();
    assertThat(calls.get(0))
        .contains("--array=1-1000%4", "--time=5", "--exclusive", "-pfast")
        .doesNotContain("=60");
    assertThat(calls.get(1))
        .contains("--time=60", "-pfast", "afterany:7")
        .doesNotContain("--time=5", "--array");
  }

  @Test
  void aFaultyJobIsNeverQueued() throws Exception {
    for (String words :
        List.of(
            "4 run search --system lorenx",
            "--array=2 4 run search",
            "--array=1-3%2 4 run search")) {
      Cli.Result result = run("cycledb-slurm " + words);
      assertThat(result.code()).isEqualTo(2);
      assertThat(result.err()).doesNotContain("sbatch");
    }
  }

  @Test
  void aTaskFitsItsAllocationAndDoesItsShardsInTurn() throws Exception {
    assertThat(
            run("SLURM_ARRAY_TASK_ID=2 SLURM_CPUS_ON_NODE=8 SLURM_MEM_PER_CPU=300 cycledb-slurm"
                    + " --as-task cycledb run 5 3 search")
                .err()
                .lines())
        .containsExactly(
            "cycledb -Xmx1600m search --shard 2/5 --threads 8 --db run/shard-2",
            "cycledb -Xmx1600m search --shard 5/5 --threads 8 --db run/shard-5");
    assertThat(run("SLURM_MEM_PER_NODE=900 cycledb-slurm --as-merge cycledb run").err())
        .startsWith("cycledb -Xmx600m merge --require-whole");
  }
}
