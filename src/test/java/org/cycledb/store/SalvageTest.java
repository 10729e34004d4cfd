package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that were cut short. */
class SalvageTest {
  private static final String HARVEST = "harvest --alpha 0.5 --max-stability 2e5";
  private static final String ROWS =
      "SELECT dataset, symbols, stability, observables, point FROM cycle_details";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Set<String> rows(String query) {
    return cli.csv("sql", query).out().lines().skip(1).collect(Collectors.toSet());
  }

  /** H2 keeps its lock on a file in which it found no user at all, so this is a new file. */
  private byte[] cut(byte[] whole, int length) throws IOException {
    Files.deleteIfExists(cli.database());
    Files.write(cli.database(), Arrays.copyOf(whole, length));
    return cli.bytes();
  }

  @ParameterizedTest
  @ValueSource(ints = {4096, 600_000})
  void aHarvestKeepsWhatIsWholeAndGoesOn(int lost) throws IOException {
    cli.csv("search --system henon --max-period 6 --steps 1e5").rows();
    double all = cli.csv(HARVEST).row().number("cycles");
    Set<String> before = rows(ROWS);
    int length = cli.bytes().length;
    byte[] damaged = cut(cli.bytes(), length - lost);
    assertThat(cli.refused("datasets")).contains("cycledb check --rebuild");

    Cli.Result saved = cli.csv("check --rebuild --thorough");
    assertThat(saved.rows()).extracting(row -> row.text("status")).isSubsetOf("ok", "skipped");
    assertThat(saved.err())
        .contains("is lost", "henon(a=1.4,b=0.3) keeps 5 cycles", "intermittent(alpha=0.5) keeps");
    assertThat(Path.of(saved.err().replaceFirst("(?s).*damaged file is now (\\S+)\\.\n.*", "$1")))
        .hasBinaryContent(damaged);
    // A row takes over 30 bytes, and a page that is cut has under 100 rows.
    assertThat(rows(ROWS)).isSubsetOf(before).hasSizeGreaterThan((int) all - lost / 30 - 100);

    assertThat(cli.csv(HARVEST).row().number("cycles")).isEqualTo(all);
    assertThat(rows(ROWS)).isEqualTo(before);
    assertThat(folder).isDirectoryNotContaining("glob:**/.*");
  }

  /** Such a file is one snapshot, so H2 finds nothing in it. */
  @Test
  void soDoesACompactedFile() throws IOException {
    Stores.unpack("/release-cc08653/cycles.mv.db.gz", cli.database());
    String numbers = "SELECT ROW(symbols, stability, observables, point) FROM cycle_details";
    Set<String> before = rows(numbers);
    cut(cli.bytes(), cli.bytes().length - 4096);
    assertThat(cli.csv("check --rebuild").rows())
        .extracting(row -> row.text("status"))
        .isSubsetOf("ok", "skipped");
    assertThat(rows(numbers)).isEqualTo(before);
    assertThat(cli.csv("datasets --system lorenz").row().text("caveat")).isEqualTo("incomplete");
    assertThat(cli.csv("harvest --alpha 0.5 --max-stability 1e3").row().number("added")).isZero();
    assertThat(cli.csv("search --system lorenz --max-period 5").row().number("added")).isZero();
  }

  @Test
  void noCutGivesAWrongRowOrAFalseClaim() throws IOException {
    cli.csv("harvest --system logistic --max-period 9").rows();
    cli.csv("observe --system logistic cube=x^3").rows();
    cli.csv("harvest --system logistic --max-period 11").rows();
    String numbers = "SELECT symbols, stability FROM cycles";
    Set<String> before = rows(numbers);
    byte[] whole = cli.bytes();
    int saved = 0;
    for (int length = whole.length - 1000; length > 0; length -= whole.length / 12) {
      byte[] damaged = cut(whole, length);
      Cli.Result result = cli.csv("check --rebuild --thorough");
      if (result.code() == 0) {
        assertThat(rows(numbers)).isSubsetOf(before).isNotEmpty();
        saved++;
      } else {
        assertThat(result.err()).contains("holds no whole cycle");
        assertThat(cli.bytes()).isEqualTo(damaged);
      }
    }
    assertThat(saved).isGreaterThan(2);
  }

  @Test
  void anotherProgramsFileIsLeftAlone() throws SQLException {
    Stores.execute(cli.database(), "CREATE TABLE other AS SELECT * FROM SYSTEM_RANGE(1, 100)");
    assertThat(cli.refused("check --rebuild")).contains("not a cycledb database");
  }
}
