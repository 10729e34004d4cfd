package org.cycledb.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowValuesTest {
  @TempDir static Path folder;
  private static Cli cli;

  @BeforeAll
  static void harvest() {
    cli = new Cli(folder);
    cli.csv("harvest --system logistic --max-period 4").rows();
  }

  private static List<String> words(String condition) {
    return cli
        .csv("sql", "SELECT symbols FROM cycles WHERE " + condition + " ORDER BY 1")
        .rows()
        .stream()
        .map(row -> row.text("symbols"))
        .toList();
  }

  @Test
  void aListOfRowsComparesEachFieldInItsOwnType() {
    assertThat(words("(duration, symbols) IN ((4,'001'),(3,'0011'))")).isEmpty();
    assertThat(words("(duration, symbols) IN ((3,'001'),(period,'0011'))"))
        .containsExactly("001", "0011");
    assertThat(
            cli.csv(
                    "expand --system logistic --max-period 4 --where",
                    "(duration, symbols) NOT IN ((4,'001'),(3,'011'))")
                .row()
                .number("cycles"))
        .isEqualTo(7);
  }

  @Test
  void randomRowsGiveWhatTheirFieldsDo() {
    SplittableRandom random = new SplittableRandom(5);
    List<String> all = words("TRUE");
    for (int trial = 0; trial < 12; trial++) {
      String column = random.nextBoolean() ? "duration" : "period";
      List<String> rows = new ArrayList<>();
      List<String> fields = new ArrayList<>();
      for (int i = 0; i < 5; i++) {
        String number = random.nextInt(1, 5) + (random.nextBoolean() ? ".0" : "");
        String word = "'" + all.get(random.nextInt(all.size())) + "'";
        rows.add((random.nextBoolean() ? "ROW(" : "(") + number + ", " + word + ")");
        fields.add(column + " = " + number + " AND symbols = " + word);
      }
      String own = "(" + column + ", symbols)";
      List<String> expected = words(String.join(" OR ", fields));
      assertThat(words(own + " IN (" + String.join(", ", rows) + ")")).isEqualTo(expected);
      assertThat(words(own + " = " + String.join(" OR " + own + " = ", rows))).isEqualTo(expected);
      assertThat(words("NOT (" + own + " <> " + String.join(" AND " + own + " != ", rows) + ")"))
          .isEqualTo(expected);
    }
  }

  @Test
  void aChoiceBetweenRowsIsRefusedAndOtherBracketsAreLeftAlone() {
    for (String query :
        List.of(
            "SELECT COALESCE((4,'001'),(4.5,'x'))",
            "SELECT CASE WHEN TRUE THEN (1,'01') ELSE (1.5,'1') END",
            "SELECT ARRAY[(1,'01'),(1.5,'1')]",
            "SELECT (1,'01') UNION SELECT (1.5,'1')")) {
      assertThat(cli.refused("sql", query)).contains("each of its fields");
    }
    assertThat(
            words(
                "COALESCE(period, 0) IN (2, 9) AND (period, symbols) < (3, '0') AND (period, 1) IN"
                    + " (SELECT 2, 1 UNION VALUES (5, 5), (6, 6))"))
        .containsExactly("01");
  }
}
