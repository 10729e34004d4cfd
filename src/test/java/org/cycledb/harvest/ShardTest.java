package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardTest {
  private static final String HARVEST = "harvest --alpha 0.5 --max-stability 1e4";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Path part(String command, int index, int count) {
    Path part = folder.resolve(command.hashCode() + "-" + index + "-of-" + count);
    cli.csv(command + " --shard " + index + "/" + count + " --db", part).rows();
    return part;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          harvest; --alpha 0.5 --max-stability 2e4; 0
          harvest; --system examples/logistic.toml --max-period 11; 0
          harvest; --system lorentz-gas --max-stability 1e3; 0
          search; --system lorenz --max-period 7; 1e-10
          search; --system henon --max-period 7; 1e-10
          """)
  void theMergedShardsAreTheSingleRun(String verb, String options, double tolerance) {
    String command = verb + " " + options + (options.contains("henon") ? " --steps 9e4" : "");
    Path whole = folder.resolve("whole");
    double cycles = cli.csv(command + " --db", whole).row().number("cycles");
    List<Path> parts =
        IntStream.rangeClosed(1, 3).mapToObj(index -> part(command, index, 3)).toList();

    assertThat(cli.csv("merge", parts.get(2), parts.get(0), parts.get(2)).err())
        .contains("shard 2 of 3 is missing");
    Cli.Row partial = cli.csv("datasets").row();
    assertThat(partial.text("coverage")).isEmpty();
    assertThat(partial.text("missing_shards")).isEqualTo("2");
    assertThat(cli.csv("expand " + options).err()).contains("shard 2 of 3");

    Path export = folder.resolve("second.csv");
    cli.csv("export --dataset", partial.text("dataset"), "--db", parts.get(1), "--output", export)
        .rows();
    assertThat(cli.csv("merge", export).row().number("cycles")).isEqualTo(cycles);
    assertThat(cli.csv("merge", parts.get(1)).row().number("added")).isZero();
    assertThat(cli.csv("datasets").out()).isEqualTo(cli.csv("datasets --db", whole).out());
    String words = "SELECT symbols, period FROM cycles ORDER BY 1, 2";
    assertThat(cli.csv("sql", words).out()).isEqualTo(cli.csv("sql", words, "--db", whole).out());
    for (String column : List.of("zeta", "lyapunov")) {
      assertThat(cli.csv("expand " + options).row().number(column))
          .isCloseTo(
              cli.csv("expand " + options + " --db", whole).row().number(column),
              within(tolerance));
    }
  }

  @Test
  void aShardGoesOnFromWhereItWas() {
    Path first = part(HARVEST, 1, 2);
    Path second = part(HARVEST, 2, 2);
    String further = HARVEST.replace("1e4", "1e5");
    assertThat(cli.csv(HARVEST + " --shard 1/2 --db", first).row().number("added")).isZero();
    cli.csv(further + " --shard 1/2 --db", first).rows();
    assertThat(cli.refused("merge", first, second))
        .contains("2 shards to |Λ| ≤ 1e5", "2 shards to |Λ| ≤ 1e4");
    cli.csv(further + " --shard 2/2 --db", second).rows();
    assertThat(cli.csv("merge", first, second).row().number("cycles")).isEqualTo(9527);
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("check") + " " + row.text("status"))
        .contains("coverage ok", "words ok");
  }

  @Test
  void shardsThatDoNotBelongTogetherAreRefused() {
    Path first = part(HARVEST, 1, 2);
    assertThat(cli.refused("merge", first, part(HARVEST.replace("0.5", "0.6"), 2, 2)))
        .contains("different systems");
    assertThat(cli.refused("merge", first, part(HARVEST, 2, 3))).contains("3 shards");
    assertThat(cli.refused("merge", first, folder.resolve("absent")))
        .contains("no database or export");
    assertThat(cli.refused("merge examples/repeller.csv")).contains("Import a table");
    assertThat(cli.refused("merge", first, "--db", first)).contains("takes the parts");
    assertThat(cli.refused(HARVEST + " --shard 2/3 --db", first)).contains("in 2 shards");
    for (String shard : List.of("0/4", "5/4", "4", "slurm")) {
      assertThat(cli.refused(HARVEST + " --shard " + shard)).contains("K/N");
    }
  }

  @Test
  void aTaskFindsItsPlaceInAnyRange() {
    Map.of("ID", 4, "MIN", 0, "MAX", 6, "STEP", 2, "COUNT", 4)
        .forEach((name, value) -> cli.with("SLURM_ARRAY_TASK_" + name, value));
    cli.csv(HARVEST + " --shard slurm").rows();
    assertThat(cli.csv("datasets").row().text("missing_shards")).isEqualTo("1 2 4");
    assertThat(cli.with("SLURM_ARRAY_TASK_MAX", 9).refused(HARVEST + " --shard slurm"))
        .contains("gaps");
  }

  @Test
  void cyclesWithNoSymbolsAreMergedOnce() {
    Path table = folder.resolve("table");
    cli.csv(
            "import --dataset twins",
            cli.write("twins.csv", "duration,stability\n1.5,3\n1.5,3\n2,-7\n"),
            "--db",
            table)
        .rows();
    assertThat(cli.csv("merge", table, table).row().number("cycles")).isEqualTo(3);
  }

  @Test
  void aTaskThatIsSubmittedAgainAloneDoesNotDoTheWholeJob() {
    Map.of("ID", 2, "MIN", 2, "MAX", 2, "COUNT", 1)
        .forEach((name, value) -> cli.with("SLURM_ARRAY_TASK_" + name, value));
    assertThat(cli.refused(HARVEST + " --shard slurm")).contains("--shard K/N");
  }

  @Test
  void aShardThatAFailedNodeLeftTruncatedStartsAgain() throws IOException {
    for (String job : List.of(HARVEST, "search --system henon --max-period 5 --steps 1e5")) {
      Files.deleteIfExists(cli.database());
      double cycles = cli.csv(job + " --shard 1/2").row().number("cycles");
      Files.write(cli.database(), Arrays.copyOf(cli.bytes(), 3 * 4096));
      Path copy = Files.copy(cli.database(), folder.resolve(job.hashCode() + ".mv.db"));
      assertThat(cli.refused(job + " --db", copy)).contains("truncated");
      Cli.Result again = cli.csv(job + " --shard 1/2");
      assertThat(again.row().number("added")).isEqualTo(cycles);
      assertThat(Path.of(again.err().replaceFirst("(?s).*old file is now (\\S+)\\.\n.*", "$1")))
          .hasSize(3 * 4096);
    }
  }

  @Test
  void aJobCanBeJudgedBeforeItIsQueuedAndItsMergeCanFail() {
    assertThat(cli.run(HARVEST + " --dry-run --shard 1/2").code()).isZero();
    assertThat(cli.run("search --system lorenz --max-period 30 --dry-run").code()).isZero();
    assertThat(cli.refused("search --system lorenz --max-period 3 --steps 9 --dry-run"))
        .contains("--steps");
    assertThat(cli.refused("harvest --system lorenz --max-period 3 --dry-run"))
        .contains("cannot be harvested");
    assertThat(cli.database()).doesNotExist();
    assertThat(cli.run("merge --require-whole", part(HARVEST, 1, 2)).code()).isEqualTo(1);
    assertThat(cli.run("merge --require-whole", part(HARVEST, 2, 2)).code()).isZero();
  }
}
