package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.store.Store;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.testing.Stores;
import org.h2.mvstore.MVStore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BandPipelineTest {
  @TempDir Path folder;

  private CycleDatabase database(String name) {
    return CycleDatabase.at(folder.resolve(name));
  }

  private static List<Long> digests(CycleDatabase database, DatasetRef dataset, Bounds bounds) {
    List<Long> digests = new ArrayList<>();
    database.forEachCycle(dataset, bounds, cycle -> digests.add(cycle.digest()));
    Collections.sort(digests);
    return digests;
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.6, 0, 0.5})
  @Tag("long")
  void theSplitAndTheThreadsChangeNoBit(double alpha) {
    CycleFinder map = Systems.intermittent(alpha);
    Bounds bounds = Bounds.ofStability(alpha == 0.5 ? 1e6 : 1e5);
    CycleDatabase once = database("once").withThreads(1);
    CycleDatabase split = database("split").withThreads(5);
    long total = once.harvest(map, bounds).added();
    for (Bounds step :
        List.of(Bounds.ofPeriod(8), Bounds.ofStability(1e4), new Bounds(5e4, 11), bounds)) {
      split.harvest(Systems.intermittent(alpha), step);
    }
    assertThat(digests(split, map, bounds))
        .hasSize((int) total)
        .isEqualTo(digests(once, map, bounds));
    assertThat(split.expand(map, bounds))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(once.expand(map, bounds));
  }

  @ParameterizedTest
  @CsvSource({"0.7,3e4,2147483647", "-0.8,Infinity,8", "0,Infinity,8"})
  void bandsThatOverflowLoseNothing(double alpha, double stability, int period) {
    CycleFinder map = Systems.intermittent(alpha);
    Bounds bounds = new Bounds(stability, period);
    try (Store store = Stores.write(DatabaseFile.at(folder.resolve("small")))) {
      assertThat(
              new BandPipeline(new ShardFinder(map, Shard.WHOLE), 2, 100, Reporter.SILENT)
                  .harvest(store, map.identity(), bounds)
                  .dataset()
                  .coverage())
          .isEqualTo(Coverage.of(bounds));
    }
    database("large").harvest(map, bounds);
    assertThat(digests(database("small"), map, Bounds.NONE))
        .isNotEmpty()
        .isEqualTo(digests(database("large"), map, Bounds.NONE));
  }

  @Test
  void aRepeatWritesNothingAndARaiseAddsTheRest() {
    Cli cli = new Cli(folder);
    assertThat(cli.csv("harvest --alpha 0.5 --max-stability 1e3").row().number("added"))
        .isEqualTo(155);
    byte[] before = cli.bytes();
    assertThat(cli.csv("harvest --alpha 5e-1 --max-stability 1000").row().number("added")).isZero();
    assertThat(cli.bytes()).isEqualTo(before);
    assertThat(cli.csv("harvest --alpha .50 --max-stability 1e4").row().cells())
        .containsEntry("cycles", "1213")
        .containsEntry("added", "1058");
  }

  /**
   * H2's checkpoint on Ctrl-C, asked for over and over while a harvest runs. Each copy is what a
   * kill would then leave.
   */
  @Test
  void aCheckpointFromAnotherThreadNeverHoldsHalfATransaction() throws Exception {
    CycleFinder map = Systems.intermittent(0.5);
    DatabaseFile file = DatabaseFile.at(folder.resolve("live"));
    List<Path> copies = new ArrayList<>();
    try (Store store = Stores.write(file)) {
      org.h2.engine.Database engine = Stores.h2(store);
      CompletableFuture<Harvest> harvest =
          CompletableFuture.supplyAsync(
              () ->
                  new BandPipeline(new ShardFinder(map, Shard.WHOLE), 1, Reporter.SILENT)
                      .harvest(store, map.identity(), Bounds.ofStability(1e6)));
      while (!harvest.isDone()) {
        engine.checkpoint();
        if (copies.size() < 30) {
          copies.add(Files.copy(file.path(), folder.resolve("copy" + copies.size() + ".mv.db")));
        }
        Thread.sleep(10);
      }
      assertThat(harvest.get().added()).isPositive();
    }
    assertThat(copies)
        .isNotEmpty()
        .allSatisfy(
            copy -> {
              try (MVStore pages =
                  new MVStore.Builder().fileName(copy.toString()).readOnly().open()) {
                assertThat(pages.getMapNames())
                    .noneMatch(name -> name.startsWith("undoLog") && pages.hasData(name));
              }
            });
  }
}
