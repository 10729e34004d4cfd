package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Dataset;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills every kind of writer at random moments, beside a dataset that must not be harmed. */
@Tag("long")
class ThousandKillsTest {
  private static final int KILLS = Integer.getInteger("kills", 1000);
  private static final String BYSTANDER = "harvest --system three-disk --max-period 8";
  private static final String HARVEST = "harvest --alpha 0.5 --max-stability 3e5";

  @TempDir Path folder;

  /**
   * One command, with the database before it and the datasets before and after.
   *
   * @param atomic whether each dataset must be as it was before or after, with nothing between
   * @param millis how long it held the writer's lock when it was left alone
   */
  private record Job(
      String command,
      boolean atomic,
      byte[] start,
      Map<String, Set<String>> before,
      Map<String, Set<String>> after,
      long millis) {}

  @Test
  void nothingIsLost() throws Exception {
    Cli maker = fresh("parts");
    List<Path> parts =
        IntStream.rangeClosed(1, 3).mapToObj(index -> folder.resolve("part" + index)).toList();
    parts.forEach(
        part ->
            maker.csv(HARVEST + " --shard " + (parts.indexOf(part) + 1) + "/3 --db", part).rows());
    maker.csv(HARVEST).rows();
    maker.csv("export --alpha 0.5 --output", folder.resolve("all.csv")).rows();
    List<Job> jobs =
        List.of(
            job(HARVEST, false, BYSTANDER),
            job("harvest --system lorentz-gas --max-stability 3e5 --shard 2/3", false, BYSTANDER),
            job("search --system henon --max-period 10 --steps 5e4", true, BYSTANDER),
            job(
                "search --system lorenz --max-period 9",
                false,
                BYSTANDER,
                "search --system lorenz --max-period 5"),
            job("import " + folder.resolve("all.csv"), true, BYSTANDER),
            job(
                "merge " + parts.stream().map(Path::toString).collect(Collectors.joining(" ")),
                false,
                BYSTANDER),
            job("drop --alpha 0.5", true, BYSTANDER, HARVEST),
            job("observe --alpha 0.5 square=x^2", true, BYSTANDER, HARVEST),
            job("harvest --alpha 2 --max-period 2", false));
    Map<String, Integer> kills = new ConcurrentHashMap<>();
    IntStream.range(0, KILLS)
        .parallel()
        .forEach(
            trial -> {
              Job job = jobs.get(trial % jobs.size());
              SplittableRandom random = new SplittableRandom(trial);
              // A run that ends before its kill shows nothing, and does not count.
              for (int attempt = 0;
                  !killAndResume(job, fresh(trial + "-" + attempt), random);
                  attempt++) {
                assertThat(attempt)
                    .as("runs of %s that escaped their kill", job.command)
                    .isLessThan(50);
              }
              kills.merge(job.command, 1, Integer::sum);
            });
    System.out.println("Kills that landed, with nothing lost: " + kills);
    assertThat(kills.values().stream().mapToInt(Integer::intValue).sum()).isEqualTo(KILLS);
  }

  private Cli fresh(String name) {
    assertThat(folder.resolve(name).toFile().mkdir()).isTrue();
    return new Cli(folder.resolve(name));
  }

  /**
   * With no commands to prepare it, the database is one that the first release wrote, which a write
   * upgrades.
   */
  private Job job(String command, boolean atomic, String... preparation) throws Exception {
    Cli cli = fresh("unbroken" + command.hashCode());
    if (preparation.length == 0) {
      Stores.unpack("/release-1.0.0/stable-cycles.mv.db.gz", cli.database());
    }
    Stream.of(preparation).forEach(words -> cli.csv(words).rows());
    byte[] start = cli.bytes();
    Map<String, Set<String>> before = contents(cli);
    Process process = startWriting(cli, command);
    long began = System.nanoTime();
    assertThat(process.waitFor()).as(command).isZero();
    long millis = (System.nanoTime() - began) / 1_000_000;
    assertThat(contents(cli)).isNotEqualTo(before);
    return new Job(command, atomic, start, before, contents(cli), millis);
  }

  private static Process startWriting(Cli cli, String command) throws Exception {
    Process process = cli.process(List.of(), command).start();
    Path lock = DatabaseFile.at(cli.database()).companion(".lock");
    Cli.await(() -> Files.exists(lock) || !process.isAlive());
    return process;
  }

  private static boolean killAndResume(Job job, Cli cli, SplittableRandom random) {
    try {
      Files.write(cli.database(), job.start);
      Process process = startWriting(cli, job.command);
      Thread.sleep(random.nextLong(1 + job.millis * 3 / 2));
      // SIGTERM, like Ctrl-C, runs H2's shutdown hook beside the writer.
      if (random.nextBoolean()) {
        process.destroy();
      } else {
        process.destroyForcibly();
      }
      boolean killed = process.waitFor() != 0;
      if (killed) {
        assertResumes(job, cli);
      }
      Files.delete(cli.database());
      return killed;
    } catch (Exception e) {
      throw new AssertionError(job.command + " in " + cli.database(), e);
    }
  }

  private static void assertResumes(Job job, Cli cli) {
    Map<String, Set<String>> left = contents(cli);
    if (job.atomic) {
      assertThat(left.equals(job.before) || left.equals(job.after))
          .as("%s is all or nothing", job.command)
          .isTrue();
    } else {
      job.before.forEach(
          (name, cycles) ->
              assertThat(left.get(name).containsAll(cycles))
                  .as("%s keeps %s", job.command, name)
                  .isTrue());
    }
    // The audit finds the cycles again, so it shows that no coverage claims more than is there.
    assertThat(cli.csv("check").rows())
        .as(job.command)
        .extracting(row -> row.text("status"))
        .isSubsetOf("ok", "skipped");
    cli.csv(job.command.startsWith("drop") && left.equals(job.after) ? "compact" : job.command)
        .rows();
    assertThat(contents(cli).equals(job.after))
        .as("%s resumes to the same cycles", job.command)
        .isTrue();
  }

  /**
   * Each dataset's cycles, by their words and the count of their sums, or failing those their
   * numbers.
   */
  private static Map<String, Set<String>> contents(Cli cli) {
    CycleDatabase database = CycleDatabase.at(cli.database());
    Map<String, Set<String>> contents = new HashMap<>();
    for (Dataset dataset : database.datasets()) {
      Set<String> cycles = new HashSet<>();
      database.forEachCycle(
          dataset,
          Bounds.NONE,
          cycle ->
              cycles.add(
                  cycle.symbols() == null
                      ? Long.toString(cycle.digest())
                      : cycle.symbols() + " " + cycle.observables().length));
      assertThat((long) cycles.size())
          .as("distinct cycles of %s", dataset.datasetName())
          .isEqualTo(dataset.cycles());
      contents.put(dataset.datasetName(), cycles);
    }
    return contents;
  }
}
