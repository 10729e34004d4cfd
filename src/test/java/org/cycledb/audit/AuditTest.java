package org.cycledb.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuditTest {
  private static final String EXPAND = "expand --alpha 0.5 --max-period 7";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void harvest() {
    cli = new Cli(folder);
    cli.csv("harvest --alpha 0.5 --max-period 7").rows();
  }

  private void change(String sql) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:h2:" + folder.resolve("cycles"), "sa", "");
        Statement statement = connection.createStatement()) {
      assertThat(statement.executeUpdate(sql)).isPositive();
    }
  }

  @Test
  void soundDatasetsOfEveryKindPass() {
    cli.csv("harvest --system three-disk --max-period 6").rows();
    cli.csv("harvest --system logistic --param a=3.9,5 --max-period 6").rows();
    cli.csv("search --system henon --max-period 8 --steps 1e5").rows();
    cli.csv("import examples/repeller.csv --dataset t").rows();
    List<Cli.Row> rows = cli.csv("check").rows();
    assertThat(rows)
        .hasSize(6 * 5)
        .filteredOn(row -> row.text("check").equals("necklaces"))
        .extracting(row -> row.text("status"))
        .containsExactly("ok", "ok", "skipped", "ok", "skipped", "skipped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          DELETE FROM cycle WHERE symbols = '00+' | period 3 has 7 cycles, not 8
          UPDATE cycle SET stability = 1.01 * stability WHERE symbols = '00+' | disagree
          UPDATE cycle SET translation = 7 | other numbers when solved again
          UPDATE cycle SET log_stability = -1 WHERE symbols = '00+' | were changed
          UPDATE cycle SET symbols = '0+0' WHERE symbols = '00+' | least rotation
          UPDATE cycle SET symbols = '0+0+' WHERE symbols = '000+' | is a repeat
          UPDATE cycle SET symbols = '0++' WHERE symbols = '00+' | duplicate
          UPDATE block_data SET packed = X'00' | packed copy
          DELETE FROM block | have no block
          UPDATE coverage SET max_period = 8 | period 8 has 0 cycles
          INSERT INTO coverage VALUES (1, 1e4, NULL) | holds 1213 cycles
          """)
  void damageFromAPlainClientIsCaughtAndMended(String sql, String message) throws SQLException {
    String expected = cli.csv(EXPAND).out();
    change(sql);
    Cli.Result check = cli.csv("check");
    assertThat(check.code()).isEqualTo(1);
    assertThat(check.out()).contains(message);
    // An expansion gives the cycles as they were harvested, or nothing.
    assertThat(cli.csv(EXPAND).out()).isIn(expected, "");
    assertThat(cli.csv(EXPAND + " --where TRUE").out()).isIn(expected, "");
    cli.csv("check --rebuild").rows();
    assertThat(cli.csv(EXPAND + " --harvest").out()).isEqualTo(expected);
    cli.csv("check").rows();
  }

  @Test
  void aTableKeepsItsEditsThroughARebuild() throws SQLException {
    cli.csv("import examples/repeller.csv --dataset t --complete-period 3").rows();
    change("DELETE FROM cycle WHERE symbols = '1'");
    cli.csv("check --rebuild --dataset t").rows();
    assertThat(cli.csv("datasets --dataset t").row().cells())
        .containsEntry("cycles", "4")
        .containsEntry("complete_period", "");
    assertThat(cli.csv("expand --dataset t --max-period 1").row().number("escape_rate"))
        .isCloseTo(Math.log(3), within(1e-14));
  }
}
