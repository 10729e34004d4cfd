package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Metadata;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.store.file.Schema;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** From schema 1, as release 1.0.0 wrote it, to the current one. */
class UpgradeTest {
  private static final String WRITE = "harvest --alpha 2 --max-period 2";
  private static final String ROWS = "SELECT * FROM cycle_details WHERE alpha IS DISTINCT FROM 2";
  private static final String HISTORY = "\"flyway_schema_history\"";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void unpack() throws IOException {
    cli = new Cli(folder);
    Stores.unpack("/release-1.0.0/stable-cycles.mv.db.gz", cli.database());
  }

  /** Of the file itself, and not of a reader's copy. */
  private int version() {
    try (Engine engine = Engine.open(DatabaseFile.at(cli.database()), false)) {
      return Schema.version(engine);
    }
  }

  private List<String> excluded(String dataset) {
    return Stores.metadata(cli.database(), dataset).excluded().stream()
        .map(
            cycle ->
                (cycle.stable() ? "stable " : "marginal ")
                    + cycle.period()
                    + " "
                    + cycle.translation())
        .toList();
  }

  @Test
  void anOldFileIsReadThroughACopy() {
    byte[] before = cli.bytes();
    assertThat(cli.database().toFile().setReadOnly()).isTrue();
    for (String command :
        List.of(
            "check",
            "expand --alpha 0.5 --max-period 2 --harvest",
            "export --dataset cusp --output " + folder.resolve("cusp.csv"))) {
      assertThat(cli.csv(command).rows()).isNotEmpty();
    }
    assertThat(cli.bytes()).isEqualTo(before);
    assertThat(folder.resolve("cusp.csv"))
        .content()
        .contains("# excluded: marginal 1 [0] [-0.99999");
  }

  @Test
  void theFirstWriteUpgradesItAndFindsItsStableAndMarginalCycles() {
    String rows = cli.csv("sql", ROWS).out();
    assertThat(cli.csv(WRITE).err()).contains("upgrading");
    assertThat(version()).isEqualTo(Schema.VERSION);
    assertThat(cli.csv("sql", ROWS).out()).hasLineCount(43).isEqualTo(rows);
    assertThat(cli.csv("check").rows()).hasSize(7 * 5 + 2);
    // The period-3 window, the first doubling, and the two accelerator modes.
    assertThat(excluded("logistic(a=3.83)")).containsExactly("stable 3 [0.0]");
    assertThat(excluded("logistic(a=3.2)")).containsExactly("stable 2 [0.0]");
    assertThat(excluded("climbing-sine(a=1.02)"))
        .containsExactly("stable 1 [1.0]", "stable 1 [-1.0]");
    assertThat(excluded("cusp")).containsExactly("marginal 1 [0.0]");
    assertThat(excluded("intermittent(alpha=0.5)")).containsExactly("marginal 1 [0.0]");
    assertThat(Stores.metadata(cli.database(), "standard(k=0.971635)").searches())
        .singleElement()
        .extracting(Metadata.Searched::maxPeriod)
        .isEqualTo(6);
    assertThat(cli.csv("harvest --alpha 2 --max-period 3").err()).isEmpty();
  }

  @Test
  void anOldExportGetsThemToo() throws Exception {
    cli.csv(
            "import --dataset copy",
            Path.of(getClass().getResource("/release-1.0.0/window.csv").toURI()))
        .rows();
    assertThat(excluded("copy")).containsExactly("stable 3 [0.0]");
  }

  @Test
  void aFileWhoseHistoryWasChangedIsLeftUntouched() throws SQLException {
    Stores.execute(cli.database(), "UPDATE " + HISTORY + " SET \"checksum\" = 7");
    byte[] before = cli.bytes();
    assertThat(cli.run(WRITE).err()).contains("cannot be upgraded", "checksum");
    assertThat(cli.csv("datasets").rows()).hasSize(6);
    assertThat(cli.bytes()).isEqualTo(before);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aKillOrAFullDiskLosesNothing() throws Exception {
    interrupt(1);
  }

  @Tag("long")
  @Test
  @EnabledOnOs(OS.LINUX)
  void norDoSixtyOfEach() throws Exception {
    interrupt(60);
  }

  private void interrupt(int trials) throws Exception {
    String rows = cli.csv("sql", ROWS).out();
    byte[] old = cli.bytes();
    Path draft = DatabaseFile.at(cli.database()).draft().path();
    SplittableRandom random = new SplittableRandom(9);
    int amidUpgrade = 0;
    int full = 0;
    for (int trial = 0; trial < trials; trial++) {
      Files.write(cli.database(), old);
      Process process = cli.process(List.of(), WRITE).start();
      Cli.await(() -> Files.exists(draft) || !process.isAlive());
      Thread.sleep(trial == 0 ? 0 : random.nextLong(1500));
      if (trial % 2 == 0) {
        process.destroyForcibly();
      } else {
        process.destroy();
      }
      process.waitFor();
      amidUpgrade += Files.exists(draft) ? 1 : 0;
      assertWhole(old, rows);

      Files.write(cli.database(), old);
      Cli.Result result = cli.within(trial == 0 ? 12 : random.nextLong(1, 200), WRITE);
      if (result.code() != 0) {
        assertThat(result.err()).contains("free some space").doesNotContain("draft");
        full++;
      }
      assertWhole(old, rows);
    }
    assertThat(amidUpgrade).isGreaterThanOrEqualTo(Math.max(1, trials / 3));
    assertThat(full).isGreaterThanOrEqualTo(Math.max(1, trials / 3));
  }

  private void assertWhole(byte[] old, String rows) {
    if (version() == 1) {
      assertThat(cli.bytes()).isEqualTo(old);
    }
    cli.csv("harvest --alpha 2 --max-period 3").rows();
    assertThat(cli.csv("sql", ROWS).out()).isEqualTo(rows);
    assertThat(excluded("logistic(a=3.83)")).containsExactly("stable 3 [0.0]");
    assertThat(folder).isDirectoryNotContaining("glob:**/.*");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aReadersCopyIsGoneWhenItEnds(@TempDir Path temporary) throws Exception {
    Cli.Result result =
        Cli.finish(
            cli.process(List.of("-Djava.io.tmpdir=" + temporary), "datasets --format csv").start());
    assertThat(result.rows()).hasSize(6);
    assertThat(result.err()).containsOnlyOnce("temporary copy").contains("cycledb compact");
    assertThat(temporary).isEmptyDirectory();
  }
}
