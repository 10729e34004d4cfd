package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cycledb.CycleDatabase;
import org.cycledb.ExpandOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Readers and writers on one file, in this process and in others. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharingTest {
  private static final CycleFinder MAP = Systems.intermittent(0.5);

  @TempDir Path folder;
  private Cli cli;
  private CycleDatabase database;

  @BeforeEach
  void harvest() {
    cli = new Cli(folder);
    database = CycleDatabase.at(cli.database());
    database.harvest(MAP, Bounds.ofStability(1e5));
  }

  @Test
  @Tag("long")
  void aReaderGetsInDuringAHarvestWhichWaitsForItAndSaysSo() throws Exception {
    long size = Files.size(cli.database());
    Path errors = folder.resolve("errors");
    Process harvest =
        cli.process(List.of(), "harvest --alpha 0.5 --max-stability 1e7")
            .redirectError(errors.toFile())
            .start();
    Cli.await(() -> Files.size(cli.database()) > 2 * size);
    try (Store pager = Stores.read(cli.database())) {
      long seen = pager.datasets().get(0).cycles();
      assertThat(seen).isStrictlyBetween(9527L, 664_774L);
      Cli.await(() -> Files.readString(errors).contains("waiting for a reader"));
      assertThat(
              Cli.finish(
                      cli.process(List.of(), "sql --format csv SELECT(COUNT(*))FROM(cycles)")
                          .start())
                  .out())
          .endsWith("\n" + seen + "\n");
      // Longer than anyone waits for a writer.
      assertThat(harvest.waitFor(5, TimeUnit.SECONDS)).isFalse();
    }
    assertThat(harvest.waitFor()).isZero();
    assertThat(database.dataset(MAP).cycles()).isEqualTo(664_774);
    assertThat(folder).isDirectoryNotContaining("glob:**/.*");
  }

  @Test
  @Tag("long")
  void anIdleWriterAdmitsReadersButNoOtherWriterByAnyPath() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder);
    Path alias = Files.createSymbolicLink(folder.resolve("alias.mv.db"), cli.database());
    try (Store writing = Stores.write(DatabaseFile.at(cli.database()))) {
      DatasetWriter writer = writing.writer(Identity.ofTable("staged"), Layout.PLAIN);
      // One more than a batch, so that rows are written before the commit.
      Collections.nCopies(DatasetWriter.BATCH + 1, Cycle.builder().stability(3).build())
          .forEach(writer::add);
      Process other =
          cli.process(List.of(), "harvest --alpha 1 --max-period 2 --db " + alias).start();
      CompletableFuture<Cli.Result> thread =
          CompletableFuture.supplyAsync(
              () ->
                  cli.run("import examples/repeller.csv --dataset t --db", link.resolve("cycles")));
      assertThat(cli.csv("datasets").row().number("cycles")).isEqualTo(9527);
      for (Cli.Result refused : List.of(Cli.finish(other), thread.get())) {
        assertThat(refused.code()).isEqualTo(1);
        assertThat(refused.err()).contains("is in use", "Wait for");
      }
      writer.commit(Coverage.NONE, Metadata.NONE);
    }
    assertThat(
            cli.csv("sql", "SELECT DISTINCT stability FROM cycles WHERE dataset = 'staged'")
                .row()
                .number("stability"))
        .isEqualTo(3);
  }

  @Test
  void aWriterNoticesAChangeMadeWhileItHadLentTheFileOut() throws Exception {
    Store writing = Stores.write(DatabaseFile.at(cli.database()));
    database.datasets();
    Stores.execute(cli.database(), "DELETE FROM cycle WHERE period = 1");
    assertThatThrownBy(writing::datasets).hasMessageContaining("another program changed");
    assertThatThrownBy(writing::close).isInstanceOf(StoreException.class);
    assertThat(folder).isDirectoryNotContaining("glob:**/.*");
  }

  @Test
  void aWriterThatWouldWaitForItsOwnThreadFailsAtOnce() {
    assertThatThrownBy(
            () -> database.forEachCycle(MAP, Bounds.ofPeriod(1), cycle -> database.drop(MAP)))
        .hasMessageContaining("is in use");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  @Tag("long")
  void dropGivesTheSpaceBackWhileAnotherProcessReadsWithoutPause() throws Exception {
    database.harvest(MAP, Bounds.ofStability(1e6));
    database.harvest(Systems.intermittent(1), Bounds.ofPeriod(3));
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rw-r-----");
    Files.setPosixFilePermissions(cli.database(), mode);
    long before = Files.size(cli.database());
    Process drop = cli.process(List.of(), "drop --alpha 0.5").start();
    while (drop.isAlive()) {
      assertThat(database.dataset(Systems.intermittent(1)).cycles()).isEqualTo(13);
    }
    assertThat(Cli.finish(drop).code()).isZero();
    assertThat(Files.size(cli.database())).isLessThan(before / 50);
    assertThat(Files.getPosixFilePermissions(cli.database())).isEqualTo(mode);
  }

  @Test
  void aFileThatHasGrownShrinks() throws Exception {
    String kept = cli.csv("expand --harvest --alpha 1 --max-period 4").out();
    // What a drop that was killed after its commit leaves.
    Stores.execute(cli.database(), "DELETE FROM dataset WHERE alpha = 0.5");
    long before = Files.size(cli.database());
    assertThat(cli.csv("compact").row().number("bytes_freed"))
        .isEqualTo((double) (before - Files.size(cli.database())))
        .isGreaterThan(0.9 * before);
    assertThat(cli.csv("expand --alpha 1 --max-period 4").out()).isEqualTo(kept);
  }

  @Test
  void theCallersOwnConnectionStaysAsItWas() throws Exception {
    try (Connection own = Stores.connect(cli.database(), "");
        Statement statement = own.createStatement()) {
      database.sql("SELECT 1", cells -> {});
      database.expand(MAP, List.of(Bounds.ofStability(10)), ExpandOptions.defaults().where("TRUE"));
      database.harvest(MAP, Bounds.ofPeriod(10));
      assertThatThrownBy(database::compact).hasMessageContaining("is in use");
      assertThat(own.isReadOnly()).isFalse();
      statement.execute("CREATE TABLE mine AS SELECT 7 AS x");
    }
    assertThat(cli.csv("sql", "TABLE mine").row().number("x")).isEqualTo(7);
    try (Connection own = Stores.connect(cli.database(), ";ACCESS_MODE_DATA=r")) {
      database.sql("SELECT 1", cells -> database.sql("SELECT 2", inner -> {}));
      assertThat(own.isReadOnly()).isTrue();
    }
    try (Connection own = Stores.connect(cli.database(), "")) {
      database.drop(MAP);
      assertThat(own.isValid(1)).isFalse();
    }
    assertThat(database.datasets()).isEmpty();
  }
}
