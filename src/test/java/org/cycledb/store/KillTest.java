package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.audit.Finding;
import org.cycledb.cli.Cli;
import org.cycledb.cli.Main;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.harvest.Harvest;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.h2.Pages;
import org.cycledb.support.Hash;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.table.ImportOptions;
import org.cycledb.testing.Reference;
import org.cycledb.testing.Stores;
import org.h2.mvstore.MVStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills real processes at random moments. */
class KillTest {
  private static final CycleFinder MAP = Systems.intermittent(0.5);
  private static final Bounds BOUNDS = Bounds.ofStability(1e6);
  private static final String HARVEST = "harvest --alpha 0.5 --max-stability 1e6";

  @TempDir Path folder;

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aKilledWriterLeavesASoundDatabase() throws Exception {
    kill(2, 2);
  }

  private void kill(int harvests, int imports) throws Exception {
    Path export = folder.resolve("export.csv");
    CycleDatabase unbroken = CycleDatabase.at(folder.resolve("whole"));
    long total = unbroken.harvest(MAP, BOUNDS).added();
    unbroken.export(MAP, Bounds.NONE, null, export);
    long fullSize = Files.size(folder.resolve("whole.mv.db"));
    SplittableRandom random = new SplittableRandom(6);
    Map<String, Integer> amidWriting = new TreeMap<>();
    for (int trial = 0; trial < harvests + imports; trial++) {
      boolean harvesting = trial < harvests;
      Cli cli = new Cli(Files.createDirectory(folder.resolve("trial" + trial)));
      Process process = cli.process(List.of(), harvesting ? HARVEST : "import " + export).start();
      // The moment goes by the bytes written, so that it does not depend on the machine's load. One
      // trial in five is killed while the database is first being made.
      long bytes =
          trial % 5 == 0
              ? random.nextLong(1, 20_000)
              : random.nextLong(fullSize / 10, fullSize * 3 / 4);
      while (process.isAlive() && written(cli) < bytes) {
        Thread.sleep(2);
      }
      Thread.sleep(random.nextLong(trial % 5 == 0 ? 300 : 20));
      // SIGTERM, like Ctrl-C, runs H2's shutdown hook beside the writer.
      if (trial % 2 == 1) {
        process.destroy();
      } else {
        process.destroyForcibly();
      }
      boolean killed = process.waitFor() != 0;
      CycleDatabase database = CycleDatabase.at(cli.database());
      long held = Files.exists(cli.database()) ? soundCycles(database) : -1;
      long rows = held < 0 ? 0 : count(database, "cycle");
      if (killed && rows > 0 && held < total) {
        amidWriting.merge(harvesting ? "harvests" : "imports", 1, Integer::sum);
      }
      if (!harvesting) {
        assertThat(held).isIn(-1L, 0L, total);
      }
      Harvest resumed =
          harvesting
              ? database.harvest(MAP, BOUNDS)
              : database.importFile(export, null, ImportOptions.defaults());
      assertThat(resumed.added()).isEqualTo(total - Math.max(0, held));
      assertThat(digest(database)).isEqualTo(digest(unbroken));
      if (resumed.added() > 0) {
        assertThat(folder.resolve("trial" + trial)).isDirectoryNotContaining("glob:**/.*");
      }
      Files.delete(cli.database());
    }
    // A kill before the first row or after the last would show nothing.
    assertThat(amidWriting.getOrDefault("harvests", 0))
        .as("harvests killed amid writing")
        .isGreaterThanOrEqualTo(harvests / 2);
    assertThat(amidWriting.getOrDefault("imports", 0))
        .as("imports killed amid writing")
        .isGreaterThanOrEqualTo(imports / 2);
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void aFullDiskLosesNothingThatWasCommitted() throws Exception {
    Cli cli = new Cli(folder);
    assertThat(cli.within(20, HARVEST).err()).contains("free some space");
    assertThat(folder).isEmptyDirectory();
    Cli.Result result = cli.within(3000, HARVEST);
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err().lines()).singleElement().asString().contains("free some space");
    CycleDatabase database = CycleDatabase.at(cli.database());
    long held = soundCycles(database);
    assertThat(held).isPositive();
    assertThat(database.harvest(MAP, BOUNDS).added())
        .isEqualTo(Reference.found(MAP, BOUNDS).size() - held);
  }

  /**
   * The thorough audit finds the cycles again, so it shows that the coverage claims no more than is
   * there.
   */
  private static long soundCycles(CycleDatabase database) {
    long visible = count(database, "cycles");
    for (Dataset dataset : database.datasets()) {
      assertThat(database.check(dataset, true))
          .noneMatch(finding -> finding.status() == Finding.Status.DAMAGED);
    }
    assertThat(database.datasets().stream().mapToLong(Dataset::cycles).sum()).isEqualTo(visible);
    return visible;
  }

  private static long count(CycleDatabase database, String table) {
    AtomicLong count = new AtomicLong();
    database.sql("SELECT COUNT(*) FROM " + table, cells -> count.set((Long) cells.get(0)));
    return count.get();
  }

  private static long digest(CycleDatabase database) {
    AtomicLong digest = new AtomicLong();
    database.forEachCycle(
        MAP, Bounds.NONE, cycle -> digest.set(Hash.mix(digest.get(), cycle.digest())));
    return digest.get();
  }

  private static long written(Cli cli) throws IOException {
    try (Stream<Path> files = Files.list(cli.database().getParent())) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /**
   * A young file only grows, so each of its beginnings that ends with a snapshot is what some kill
   * leaves. A small commit on the heels of a large one is ready while the large one is still on its
   * way to the disk.
   */
  @Test
  void everySnapshotThatReachesTheDiskIsWhole() throws Exception {
    DatabaseFile file = DatabaseFile.at(folder.resolve("live"));
    byte[] header;
    try (Store store = Stores.write(file)) {
      DatasetWriter writer = store.writer(Identity.of("counted", ""), Layout.PLAIN);
      writer.commit(Coverage.NONE, Metadata.NONE);
      store.call(engine -> engine.jdbc().createStatement().execute("CHECKPOINT SYNC"));
      header = Arrays.copyOf(Files.readAllBytes(file.path()), 2 * Pages.BLOCK_BYTES);
      for (int commit = 0; commit < 24; commit++) {
        Cycle cycle = Cycle.builder().stability(2 + commit).point(new double[40]).build();
        Collections.nCopies(commit % 2 == 0 ? DatasetWriter.BATCH : 1, cycle).forEach(writer::add);
        writer.commit(Coverage.NONE, Metadata.NONE);
      }
    }
    byte[] whole = Files.readAllBytes(file.path());
    System.arraycopy(header, 0, whole, 0, header.length);
    Set<Long> counts = new TreeSet<>();
    for (int end = 100 * Pages.BLOCK_BYTES; end < whole.length; end += Pages.BLOCK_BYTES) {
      if (new String(whole, end, 6, StandardCharsets.ISO_8859_1).equals("chunk:")) {
        CycleDatabase left =
            CycleDatabase.at(Files.write(folder.resolve("left.mv.db"), Arrays.copyOf(whole, end)));
        counts.add(count(left, "cycle WHERE stability > 0"));
      }
    }
    assertThat(counts).hasSizeGreaterThan(20);
  }

  /** Ends as Ctrl-C does, with a change that no commit has saved. */
  static final class Interrupted {
    public static void main(String[] arguments) {
      Store store = Stores.write(DatabaseFile.at(Path.of(arguments[0])));
      Stores.h2(store).getStore().getMvStore().openMap("unsaved").put(1, 1);
      System.exit(0);
    }
  }

  /** Such a snapshot could overtake a large one, and would then lack its pages. */
  @Test
  void noSnapshotIsTakenAsJavaEnds() throws Exception {
    Cli cli = new Cli(folder);
    ProcessBuilder writer = cli.process(List.of(), cli.database().toString());
    Collections.replaceAll(writer.command(), Main.class.getName(), Interrupted.class.getName());
    assertThat(Cli.finish(writer.start()).code()).isZero();
    try (MVStore left = new MVStore.Builder().fileName("" + cli.database()).readOnly().open()) {
      assertThat(left.getMapNames()).isNotEmpty().doesNotContain("unsaved");
    }
  }

  /**
   * In a file that is old enough for H2 to use its space again, a kill may leave whatever a
   * snapshot writes over in ruins.
   */
  @Test
  void aSnapshotNeverWritesOverWhatTheLastNeeds() throws Exception {
    DatabaseFile file = DatabaseFile.at(folder.resolve("live"));
    int overwritten = 0;
    for (int commit = 0; commit < 40; commit += 5) {
      try (Store store = Stores.write(file)) {
        MVStore pages = Stores.h2(store).getStore().getMvStore();
        pages.setRetentionTime(0);
        DatasetWriter writer = store.writer(Identity.of("counted", ""), Layout.PLAIN);
        for (int held = commit; held < commit + 5; held++) {
          pages.executeFilestoreOperation(() -> {});
          byte[] torn = Files.readAllBytes(file.path());
          writer.add(Cycle.builder().stability(2 + held).build());
          writer.commit(Coverage.NONE, Metadata.NONE);
          pages.executeFilestoreOperation(() -> {});
          byte[] after = Arrays.copyOf(Files.readAllBytes(file.path()), torn.length);
          for (int at = 2 * Pages.BLOCK_BYTES, end = at + Pages.BLOCK_BYTES;
              at < torn.length;
              at = end, end += Pages.BLOCK_BYTES) {
            if (!Arrays.equals(torn, at, end, after, at, end)) {
              Arrays.fill(torn, at, end, (byte) 0);
              overwritten++;
            }
          }
          // H2 may miss the killed command's last commits, which a second run makes again, but no
          // earlier command's.
          assertThat(
                  count(
                      CycleDatabase.at(Files.write(folder.resolve("left.mv.db"), torn)), "cycles"))
              .isBetween((long) commit, (long) held);
        }
      }
    }
    assertThat(overwritten).isPositive();
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aKilledObserveLeavesTheCyclesAsTheyWere() throws Exception {
    Cli cli = new Cli(folder);
    cli.csv(HARVEST).rows();
    CycleDatabase database = CycleDatabase.at(cli.database());
    long before = digest(database);
    long size = written(cli);
    Process process = cli.process(List.of(), "observe --alpha 0.5 square=x^2").start();
    Cli.await(() -> written(cli) > size * 1.2 || !process.isAlive());
    assertThat(process.destroyForcibly().waitFor()).isNotZero();
    assertThat(digest(database)).isEqualTo(before);
    assertThat(database.observables(MAP)).isEmpty();
    database.observe(MAP, List.of("square=x^2"));
    assertThat(count(database, "cycle_observables"))
        .isEqualTo(soundCycles(database))
        .isEqualTo(count(database, "cycle"));
  }

  @EnabledOnOs(OS.LINUX)
  @ParameterizedTest
  @ValueSource(
      strings = {"observe --alpha 0.5 square=x^2", "merge other.mv.db", "import other.csv"})
  void aWriteThatFillsTheDiskGivesTheRoomBack(String command) throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-stability 1e5").rows();
    CycleDatabase other = CycleDatabase.at(folder.resolve("other"));
    other.harvest(Systems.intermittent(1), Bounds.ofStability(1e5));
    other.export(Systems.intermittent(1), Bounds.NONE, null, folder.resolve("other.csv"));
    CycleDatabase database = CycleDatabase.at(cli.database());
    long before = digest(database);
    long size = Files.size(cli.database());
    assertThat(cli.within(size / 1024 * 3 / 2, command).err().lines())
        .singleElement()
        .asString()
        .contains("File too large", "free some space");
    assertThat(Files.size(cli.database())).isBetween(size, size + 4 * Pages.BLOCK_BYTES);
    assertThat(digest(database)).isEqualTo(before);
    assertThat(cli.csv(command.replace("other", folder.resolve("other").toString())).rows())
        .hasSize(1);
    assertThat(soundCycles(database)).isEqualTo(count(database, "cycle"));
  }

  /**
   * A reader makes the writer close the file and open it again, which must not cost it its way
   * back.
   */
  @Test
  void soDoesOneThatFailsAfterAReaderGotIn() throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-stability 1e4").rows();
    CycleDatabase database = CycleDatabase.at(cli.database());
    long before = digest(database);
    long size = Files.size(cli.database());
    try (Store store = Stores.write(DatabaseFile.at(cli.database()))) {
      DatasetWriter writer = store.writer(Identity.of("counted", ""), Layout.PLAIN);
      Runnable work =
          () -> {
            for (int round = 0; round < 2; round++) {
              Collections.nCopies(5 * DatasetWriter.BATCH, Cycle.builder().stability(2).build())
                  .forEach(writer::add);
              assertThat(CompletableFuture.supplyAsync(() -> digest(database)).join())
                  .isEqualTo(before);
            }
            throw new InputException("given up");
          };
      assertThatThrownBy(() -> store.allOrNothing(work)).hasMessage("given up");
    }
    assertThat(Files.size(cli.database())).isBetween(size, size + 4 * Pages.BLOCK_BYTES);
    assertThat(soundCycles(database)).isEqualTo(count(database, "cycle"));
  }
}
