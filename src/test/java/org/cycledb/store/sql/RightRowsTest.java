package org.cycledb.store.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.system.Systems;
import org.cycledb.testing.PlainSearch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds queries that H2 or a short cut could get wrong to the cycles of a plain search. */
class RightRowsTest {
  @TempDir static Path folder;
  private static Cli cli;

  /** The greatest first. */
  private static List<Double> stabilities;

  @BeforeAll
  static void harvest() {
    cli = new Cli(folder);
    cli.csv("harvest --alpha 1 --max-stability 2e4").rows();
    List<Double> all = new ArrayList<>();
    CycleDatabase.at(cli.database())
        .forEachCycle(Systems.intermittent(1), Bounds.NONE, cycle -> all.add(cycle.stability()));
    stabilities = all.stream().sorted(Comparator.reverseOrder()).toList();
    assertThat(stabilities).hasSameSizeAs(PlainSearch.find(1, 2e4, 999).keySet());
  }

  private static List<Double> numbers(String query) {
    return cli.csv("sql", query).rows().stream().map(row -> row.number("x")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          SELECT stability x FROM cycles ORDER BY x DESC LIMIT 20, 10; 20; 30
          SELECT stability x FROM cycles ORDER BY log_stability DESC OFFSET 7 ROWS FETCH NEXT ROW ONLY; 7; 8
          SELECT stability x FROM cycles QUALIFY ROW_NUMBER() OVER (ORDER BY stability DESC) > 100 ORDER BY x DESC LIMIT 5; 100; 105
          SELECT stability x FROM cycles ORDER BY stability DESC FETCH FIRST 1 PERCENT ROWS ONLY; 0; 23
          SELECT TOP 1 PERCENT stability x FROM public.cycles ORDER BY stability DESC; 0; 23
          SELECT x FROM (SELECT TOP 2 PERCENT stability x FROM cycle ORDER BY 1 DESC) ORDER BY x DESC; 0; 45
          (SELECT stability x FROM cycles) UNION ALL (VALUES 0) ORDER BY 1 DESC OFFSET 4 ROWS FETCH NEXT 1 PERCENT ROWS ONLY; 4; 27
          """)
  void aCutOrderHasItsRows(String query, int from, int to) {
    assertThat(numbers(query)).isEqualTo(stabilities.subList(from, to));
  }

  @Test
  void aViewMayStandOnBothSides() {
    assertThat(
            cli.csv("sql", "TABLE cycles EXCEPT (SELECT * FROM cycles ORDER BY stability LIMIT 3)")
                .rows())
        .hasSize(stabilities.size() - 3);
  }

  @Test
  void aRandomNumberIsDrawnOnceForEachRow() {
    // The chance that fewer than 5 of 2250 lie below 0.03 is 1e-23.
    assertThat(numbers("SELECT RAND() x FROM cycles ORDER BY x LIMIT 5"))
        .hasSize(5)
        .allMatch(x -> x < 0.03);
    // Each period has its own draws, and passes about half the time.
    assertThat(
            numbers("SELECT COUNT(*) x FROM cycles WHERE period < 2000 * FLOOR(2 * RAND())").get(0))
        .isCloseTo(stabilities.size() / 2.0, within(200.0));
  }

  @Test
  void aNumberWithAPointOrAnExponentIsADouble() {
    assertThat(numbers("SELECT COUNT(*) x FROM cycles WHERE ABS(stability) <= 1e5/7e0"))
        .containsExactly((double) stabilities.stream().filter(each -> each <= 1e5 / 7).count());
    assertThat(
            cli.csv("expand --alpha 1 --max-stability 2e4 --where", "stability <= 100000./7.0")
                .row()
                .number("cycles"))
        .isEqualTo((double) stabilities.stream().filter(each -> each <= 1e5 / 7).count());
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT 1.0/3.0 a, 1/.3 b, '1e5' c, period*0.5, 1 x1e5 FROM cycles LIMIT 1e0")
                .out())
        .isEqualTo("a,b,c,period * 0.5,x1e5\n" + 1.0 / 3 + "," + 1 / .3 + ",1e5,0.5,1\n");
  }

  @Test
  void whatH2RefusesComesWithWhatToWrite() {
    assertThat(cli.refused("sql", "SELECT dataset, name FROM cycles NATURAL JOIN parameters"))
        .contains("cycles.dataset");
    assertThat(
            cli.csv("sql", "SELECT cycles.dataset, name FROM cycles NATURAL JOIN parameters")
                .rows())
        .hasSameSizeAs(stabilities);
    assertThat(cli.refused("sql", "SELECT period, COUNT(*) FROM cycles GROUP BY 1"))
        .contains("write GROUP BY period");
  }

  /** H2 counts the rows that it reads of each table. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cycle_details c JOIN cycle_multipliers m ON m.id = c.id",
        "cycles c LEFT JOIN cycle_multipliers m ON m.symbols = c.symbols AND m.dataset = c.dataset",
        "cycle_multipliers m LEFT JOIN cycle_observables o ON o.id = m.id",
        "cycles c LEFT JOIN cycle_observables o ON o.symbols = NULLIF(c.symbols, c.symbols)"
      })
  void aJoinReadsEachRowAFewTimes(String join) {
    Cli own = new Cli(folder.resolve("observed"));
    own.csv("harvest --system logistic --max-period 12").rows();
    assertThat(
            Pattern.compile("scanCount: (\\d+)")
                .matcher(own.csv("sql", "EXPLAIN ANALYZE SELECT COUNT(*) FROM " + join).out())
                .results()
                .map(count -> Long.valueOf(count.group(1))))
        .hasSize(2)
        .allMatch(rows -> rows >= 747 && rows < 5 * 747 * 3);
  }
}
