package org.cycledb.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.system.Systems;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
    assertThat(Stores.execute(cli.database(), sql)).isPositive();
  }

  @Test
  void soundDatasetsOfEveryKindPass() {
    cli.csv("harvest --system three-disk --max-period 6").rows();
    cli.csv("harvest --system logistic --param a=3.9,5 --max-period 6").rows();
    cli.csv("search --system henon --max-period 8 --steps 1e5").rows();
    cli.csv("import examples/repeller.csv --dataset t").rows();
    List<Cli.Row> rows = cli.csv("check").rows();
    assertThat(rows)
        .hasSize(6 * 5 + 2)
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
          DELETE FROM cycle WHERE symbols = '00+' | period 3 has 7 cycles, not 8 | sums | stops
          UPDATE cycle SET stability = 1.01 * stability WHERE symbols = '00+' | disagree | sums | stops
          UPDATE cycle SET translation = 7 | other numbers when solved again | sums | stops
          UPDATE cycle SET log_stability = -1 WHERE symbols = '00+' | were changed | sums | stops
          UPDATE cycle SET symbols = '0+0' WHERE symbols = '00+' | least rotation | sums | stops
          UPDATE cycle SET symbols = '0+0+' WHERE symbols = '000+' | is a repeat | sums | stops
          UPDATE cycle SET symbols = '0++' WHERE symbols = '00+' | duplicate | sums | stops
          UPDATE block_data SET packed = X'00' | packed copy | stops | sums
          DELETE FROM block | have no block | stops | stops
          UPDATE coverage SET max_period = 8 | period 8 has 0 cycles | sums | sums
          INSERT INTO coverage VALUES (1, 1e4, NULL) | holds 1213 cycles | sums | sums
          """)
  @Tag("long")
  void damageFromAPlainClientIsCaughtAndMended(
      String sql, String message, String fromBlocks, String fromRows) throws SQLException {
    assertThat(cli.csv(EXPAND).row().number("cycles")).isEqualTo(507);
    Cli.Result expected = cli.csv(EXPAND);
    change(sql);
    Cli.Result check = cli.csv("check");
    assertThat(check.code()).isEqualTo(1);
    assertThat(check.out()).contains(message);
    // An expansion gives the cycles as they were harvested, or says why it stops.
    Map.of(EXPAND, fromBlocks, EXPAND + " --where TRUE", fromRows)
        .forEach(
            (command, outcome) -> {
              Cli.Result result = cli.csv(command);
              if (outcome.equals("sums")) {
                assertThat(result).isEqualTo(expected);
              } else {
                assertThat(result.code()).isEqualTo(1);
                assertThat(result.out()).isEmpty();
                assertThat(result.err()).contains("is damaged");
              }
            });

    cli.csv("check --rebuild").rows();
    assertThat(cli.csv(EXPAND + " --harvest").out()).isEqualTo(expected.out());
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE %s SET \"checksum\" = 7 WHERE \"version\" = '1'",
        "UPDATE %s SET \"checksum\" = 7 WHERE \"version\" = '2'",
        "DELETE FROM %s WHERE \"version\" = '1'"
      })
  void aChangedHistoryOfMigrationsIsCaught(String sql) throws SQLException {
    change(sql.formatted("\"flyway_schema_history\""));
    Cli.Result check = cli.csv("check");
    assertThat(check.code()).isEqualTo(1);
    assertThat(check.out().lines().filter(line -> line.contains("damaged")))
        .singleElement()
        .asString()
        .startsWith(",schema,")
        .containsIgnoringCase("migration");
    assertThat(
            CycleDatabase.at(cli.database()).check(Systems.intermittent(0.5), false).get(0).check())
        .isEqualTo("schema");
  }
}
