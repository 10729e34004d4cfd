package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.support.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefineTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  /** Each has two digits of a cycle whose values are published, or have a closed form. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rossler --point 0,6.1,1.3 --duration 5.9 | 1 | 5.881088456 | -2.403954
          lorenz --point=-14,-20,27 --duration 1.6 | AB | 1.558652211 | 4.712947
          lorenz --point=-13.76,-19.58,27 --period 4 | AB | 1.558652211 | 4.712947
          henon --point 0.6,0.6 --period 3 | '' | 1 | -1.923739
          logistic --param a=4 --point 0.35 --period 2 | 01 | 2 | -4
          three-disk --point 0.52,-0.5 --period 1 | 1 | 4.267949192 | -11.771455
          intermittent --param alpha=0 --point 0.5 --period 1 | + | 1 | 3
          driven-gas --param field=0 --point 1,0.01,0 --period 2 | 06 | 0.472 | 3.851119
          """)
  void twoDigitsAreEnough(String guess, String word, double duration, double stability) {
    Cli.Row row = cli.csv("refine --system " + guess).row();
    assertThat(List.of(row.text("status"), row.text("symbols"))).containsExactly("new", word);
    assertThat(row.number("duration")).isCloseTo(duration, within(1e-9));
    assertThat(row.number("stability")).isCloseTo(stability, within(1e-6));
    assertThat(cli.csv("refine --system " + guess).row().cells())
        .containsEntry("status", "known")
        .containsEntry("id", row.text("id"));
    assertThat(cli.csv("sql", "SELECT id FROM cycle_details").row().text("id"))
        .isEqualTo(row.text("id"));
    assertThat(
            cli.csv("show --id " + row.text("id") + " --dataset", row.text("dataset"))
                .rows()
                .get(0)
                .text("stability"))
        .isEqualTo(row.text("stability"));
  }

  @Test
  void aPointAnywhereAlongAnOrbitGivesTheCycleThatASearchFinds() {
    for (String system : List.of("lorenz", "three-hills")) {
      Path other = folder.resolve(system);
      cli.csv("search --max-period 3 --system " + system + " --db", other).rows();
      List<Cli.Row> samples =
          cli.csv(
                  "show --samples 7 --system "
                      + system
                      + (system.equals("lorenz") ? " AAB" : " 1")
                      + " --db",
                  other)
              .rows();
      List<String> names =
          system.equals("lorenz") ? List.of("x", "y", "z") : List.of("x", "y", "px", "py");
      StringBuilder table = new StringBuilder("T;" + String.join(";", names) + "\n");
      for (Cli.Row sample : samples) {
        table.append(Numbers.rounded(7 * samples.get(1).number("time"), 2));
        names.forEach(name -> table.append(';').append(Numbers.rounded(sample.number(name), 3)));
        table.append('\n');
      }
      List<Cli.Row> rows =
          cli.csv(
                  "refine --system " + system,
                  cli.write("g.csv", table.toString().replace('.', ',')))
              .rows();
      assertThat(rows)
          .extracting(row -> row.text("status"))
          .containsExactly("new", "known", "known", "known", "known", "known", "known");
      assertThat(cli.csv("search --max-period 3 --system " + system).row().number("added"))
          .isEqualTo(system.equals("lorenz") ? 2 : 4);
    }
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("status"))
        .isSubsetOf("ok", "skipped");
  }

  @Test
  void aVariableIsFoundInAnyCaseAndWithAUnit() {
    Path guesses = cli.write("g.csv", "PERIOD,Y (cm),X\n2,-0.48,0.98\n");
    // The 2-cycle has the trace 4(1 - b)² + 2b - 4a and the determinant b².
    double half = (4 * 0.49 + 0.6 - 5.6) / 2;
    Cli.Row row = cli.csv("refine --system henon", guesses).row();
    assertThat(row.number("stability"))
        .isCloseTo(half - Math.sqrt(half * half - 0.09), within(1e-12));
    assertThat(row.number("moved")).isLessThan(0.01);
  }

  @Test
  void whatIsNotStoredSaysWhy() {
    Path guesses = cli.write("g.txt", "1 -1.1 -1.1\n1 50 50\n");
    assertThat(cli.csv("refine --system henon --columns period=1,point=2-3", guesses).rows())
        .extracting(row -> row.text("status") + ": " + row.text("reason"))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("failed: it lies off the attractor"),
            second -> assertThat(second).startsWith("failed"));
    assertThat(
            cli.csv("refine --system henon --param a=0.6 --point 1.4,-0.22 --period 2")
                .row()
                .cells())
        .containsEntry("status", "stable")
        .hasEntrySatisfying("reason", reason -> assertThat(reason).contains("-0.601986"));
    assertThat(cli.refused("refine --system henon --point 1,2,3 --period 1"))
        .contains("has 3 numbers", "x, y");
    assertThat(cli.refused("refine --system henon --point 1,2")).contains("--period");
    assertThat(cli.refused("refine --system henon", guesses)).contains("--columns point=");
    assertThat(cli.database()).doesNotExist();
  }

  @Test
  void aHarvestTakesInWhatWasRefinedPastIt() {
    cli.csv("harvest --system logistic --param a=4 --max-period 2").rows();
    assertThat(
            cli.csv("refine --system logistic --param a=4 --point 0.117 --period 3")
                .row()
                .text("status"))
        .isEqualTo("new");
    assertThat(cli.csv("harvest --system logistic --param a=4 --max-period 3").row().cells())
        .containsEntry("cycles", "5")
        .containsEntry("added", "1");
    assertThat(cli.refused("show --system logistic --param a=4 --id 7"))
        .contains("no cycle whose --id is 7");
  }
}
