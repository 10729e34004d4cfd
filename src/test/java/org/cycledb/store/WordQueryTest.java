package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordQueryTest {
  @TempDir static Path folder;
  private static Cli cli;

  @BeforeAll
  static void harvest() {
    cli = new Cli(folder);
    cli.csv("harvest --alpha 0.25,0.5,2 --max-stability 2e3").rows();
    // "Ab" and "BC" have the same hash.
    cli.csv("import --dataset t", cli.write("t", "word,Lambda\nAa,3\nAb,4\nBC,5\n+,6")).rows();
    cli.csv("import --dataset wordless", cli.write("t", "Lambda\n3")).rows();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.dataset, b.* FROM cycles a JOIN cycles b ON # WHERE a.alpha = 0.5",
        "SELECT a.symbols, b.id FROM cycle_details a LEFT JOIN cycle_details b ON # AND b.alpha = 2"
            + " WHERE a.dataset IN ('t', 'wordless', 'intermittent(alpha=2)')",
        "SELECT b.alpha, COUNT(*) FROM cycles a, cycles b WHERE # AND a.alpha < b.alpha AND b.alpha"
            + " BETWEEN 0.3 AND 2 GROUP BY b.alpha",
        "SELECT a.symbols, d.kind FROM cycles a JOIN dataset d ON d.name = a.dataset WHERE NOT"
            + " EXISTS (SELECT 1 FROM cycles b WHERE # AND b.alpha IS NULL)",
        "WITH a AS (SELECT * FROM cycles WHERE period < 4) SELECT DISTINCT a.symbols, b.alpha FROM"
            + " a JOIN cycles b ON # WHERE b.alpha IN (2, 0.25)"
      })
  void anIndexedJoinGivesWhatAPlainOneDoes(String form) {
    String indexed = form.replace("#", "a.symbols = b.symbols") + " ORDER BY 1, 2";
    List<Cli.Row> plain =
        cli.csv(
                "sql",
                form.replace("#", "(a.symbols || '') = (b.symbols || '')") + " ORDER BY 1, 2")
            .rows();
    assertThat(cli.csv("sql", indexed).rows())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(plain);
    assertThat(cli.csv("sql", "EXPLAIN " + indexed).out())
        .containsPattern("(BY_BLOCKS:|AND) SYMBOLS (=|IS NOT DISTINCT FROM) ")
        .hasLineCount(cli.csv("sql", "EXPLAIN " + indexed).rows().size() + 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "symbols <> 01",
        "01 = symbols",
        "symbols IN ('0', 01)",
        "cycles.symbols NOT LIKE 01"
      })
  void aWordNeedsQuotes(String condition) {
    assertThat(cli.refused("expand --alpha 0.5 --max-stability 100 --where", condition))
        .contains("Write it as '01'");
    assertThat(cli.refused("sql", "SELECT * FROM cycles WHERE " + condition))
        .contains("Write it as '01'");
  }

  @Test
  void aWordMatchesAsItIsPrinted() {
    assertThat(
            cli.csv(
                    "sql",
                    "-- a comment\n"
                        + "SELECT period AS \"Λ\", 0.123456 AS rel_error FROM cycles WHERE symbols"
                        + " = '0^{9}+' AND alpha = 2")
                .out()
                .lines())
        .containsExactly("Λ,rel_error", "10,0.123456");
  }

  @Test
  void savedQueriesCompareDatasets() {
    assertThat(cli.csv("query cycle-by-parameter symbols=+").rows())
        .extracting(row -> row.number("stability"))
        .containsExactly(3.5, 4.0, 7.0, 6.0);
    assertThat(cli.csv("query missing-from dataset=t other=intermittent(alpha=2)").rows())
        .extracting(row -> row.text("symbols"))
        .containsExactly("Aa", "Ab", "BC");
    assertThat(cli.refused("query missing-from dataset=t other=tt")).contains("tt");
  }
}
