package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.store.file.Schema;
import org.cycledb.support.Resources;
import org.cycledb.system.Systems;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseFileTest {
  private static final String HARVEST = "harvest --alpha 0.5 --max-stability 2e5";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void harvest() {
    cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-stability 1e5").rows();
  }

  @Test
  void readingChangesNoByteAndNeedsNoRightToWrite() throws IOException {
    byte[] before = cli.bytes();
    assertThat(cli.database().toFile().setReadOnly()).isTrue();
    for (String command :
        List.of(
            "expand --alpha 0.5 --max-stability 1e5 --where period>1",
            "check",
            "query shadowing",
            "harvest --alpha 0.5 --max-stability 1e4")) {
      assertThat(cli.csv(command).rows()).isNotEmpty();
    }
    assertThat(cli.bytes()).isEqualTo(before);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(cli.database());
    }
  }

  @Test
  void aTruncatedFileIsNeverTakenForAnOlderOne() throws IOException {
    byte[] whole = cli.bytes();
    for (int length :
        new int[] {
          0, 100, 8192, 12_288, 50_000, whole.length / 2, whole.length - 8192, whole.length - 1
        }) {
      for (String command : List.of("datasets", HARVEST)) {
        // A new file each time: H2 keeps its lock on one in which it found no user at all.
        Files.delete(cli.database());
        Files.write(cli.database(), Arrays.copyOf(whole, length));
        assertThat(cli.refused(command))
            .as("cut to %d", length)
            .contains("truncated", "left untouched");
      }
    }
  }

  @Test
  void aFileThatIsNoDatabaseOfOursIsLeftUntouched() throws Exception {
    Files.writeString(cli.database(), "notes\n".repeat(9000));
    assertThat(cli.refused(HARVEST)).contains("not a cycledb database");
    Files.delete(cli.database());
    Stores.execute(cli.database(), "CREATE TABLE other (x INT)");
    assertThat(cli.refused(HARVEST)).contains("not a cycledb database");
  }

  @Test
  void aNewerSchemaIsLeftUntouched() throws SQLException {
    Stores.execute(
        cli.database(),
        "INSERT INTO \"flyway_schema_history\" VALUES (9, '12', 'later', 'SQL', 'V12__later.sql',"
            + " 0, 'SA', NOW(), 0, TRUE)");
    assertThat(cli.refused(HARVEST)).contains("schema version 12", "Upgrade");
    assertThat(cli.refused("datasets")).contains("newer cycledb");
  }

  @Test
  void theVersionIsThatOfTheLastMigration() {
    assertThat(
            Resources.read("org/cycledb/migrations", ".sql").keySet().stream()
                .mapToInt(name -> Integer.parseInt(name.replaceAll("V(\\d+)__.*", "$1")))
                .max())
        .hasValue(Schema.VERSION);
  }

  @Test
  void dropGivesTheSpaceBackAndKeepsTheRest() throws IOException {
    String kept = cli.csv("expand --harvest --alpha 1 --max-period 4").out();
    long before = Files.size(cli.database());
    assertThat(cli.refused("drop --alpha 0.5,0.7")).contains("no dataset");
    assertThat(cli.csv("drop --alpha 0.5").row().number("dropped")).isEqualTo(9527);
    assertThat(Files.size(cli.database())).isLessThan(before / 10);
    assertThat(cli.csv("expand --alpha 1 --max-period 4").out()).isEqualTo(kept);
    assertThat(cli.csv("sql", "SELECT COUNT(*) n FROM cycle").row().number("n")).isEqualTo(31);
  }

  @Test
  void oddPathsStayPaths() {
    for (String name : List.of("a b/c'd$é", "mem:x", "~/x", "with.mv.db", "q?x=1&y")) {
      Path path = folder.resolve(name);
      CycleDatabase.at(path).harvest(Systems.intermittent(1), Bounds.ofPeriod(2));
      assertThat(Path.of(path.toString().replace(".mv.db", "") + ".mv.db")).isRegularFile();
    }
  }

  @Test
  void anIndexThatAUserAddsIsKeptUp() throws SQLException {
    Cli own = new Cli(folder.resolve("indexed"));
    own.csv("harvest --system logistic --max-period 2").rows();
    Stores.execute(own.database(), "CREATE INDEX by_period ON cycle (period)");
    own.csv("harvest --system logistic --max-period 4").rows();
    assertThat(
            own.csv("sql", "SELECT COUNT(*) n FROM cycle USE INDEX (by_period) WHERE period = 4")
                .row()
                .number("n"))
        .isEqualTo(3);
  }
}
