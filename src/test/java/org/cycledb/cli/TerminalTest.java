package org.cycledb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;
import org.cycledb.output.ScreenPrinter;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalTest {
  @TempDir Path folder;

  @Test
  void everyResultFitsAHundredColumnsAndKeepsItsNumbers() {
    new Cli(folder).csv("harvest --alpha 0.5 --max-stability 1e4").rows();
    for (String command :
        List.of(
            "estimate --alpha 0.5",
            "expand --alpha 0.5 --max-stability 1e2:1e4:x10 --aitken --dimension",
            "simulate --system lozi --steps 10,20 --trajectories 9",
            "show --alpha 0.5 0^9+",
            "datasets",
            "check",
            "query",
            "--help")) {
      String screen = new Cli(folder).onTerminal().run(command).out();
      assertThat(screen.lines()).as(command).isNotEmpty().allMatch(line -> line.length() <= 100);
      if (!screen.contains("±")) {
        Pattern.compile("\\d\\.\\d{3,}")
            .matcher(new Cli(folder).run(command).out())
            .results()
            .forEach(number -> assertThat(screen).contains(number.group()));
      }
    }
    assertThat(new Cli(folder).onTerminal().run("estimate --alpha 0.5").out())
        .containsPattern("diffusion +0\\.18\\d+ ± \\d");
    assertThat(new Cli(folder).run("--help").out())
        .containsSubsequence(
            "Find:", "harvest", "Ask:", "expand", "Look:", "show", "Keep:", "export");
  }

  @Test
  void aValueIsRoundedToItsBarAndWhatIsZeroByConstructionIsLeftOut() {
    String estimate = "estimate --harvest --max-stability 1e5 --alpha ";
    assertThat(new Cli(folder).onTerminal().run(estimate + "0.5").out())
        .contains(" 0.181441 ± 0.000034\n")
        .doesNotContain("escape_rate", "drift");
    // This 0 is a result.
    assertThat(new Cli(folder).onTerminal().run(estimate + "2").out())
        .containsPattern("diffusion +0\n");
    Cli.Row row = new Cli(folder).onTerminal().csv(estimate + "0.5").row();
    assertThat(row.text("diffusion")).startsWith("0.1814406838");
    assertThat(row.number("escape_rate")).isZero();
    assertThat(row.text("dataset")).isEqualTo("intermittent(alpha=0.5)");
    // Where one row has an escape rate, each row shows its own.
    assertThat(
            new Cli(folder)
                .onTerminal()
                .run("estimate --harvest --system logistic --param a=4,5 --max-period 8")
                .out())
        .contains("escape_rate")
        .doesNotContain("drift");
  }

  @ParameterizedTest
  @CsvSource({
    "1234.5678, 21.7, 1235 ± 22", "-0.99996, 0.000996, -1.0000 ± 0.0010",
        "98765, 1234, 98800 ± 1200", "0, 0.5, 0 ± 0.50",
    "0.41033840741104, 1.44e-11, 0.410338407411 ± 1.4e-11",
        "3.14159e-12, 2e-14, 3.142e-12 ± 2.0e-14", "6.02214e23, 3.1e19, 6.02214e23 ± 3.1e19",
        "2.5, 0, 2.5"
  })
  void roundsAsAPhysicistWould(double value, double error, String quoted) {
    StringWriter screen = new StringWriter();
    Rows.of(new Row().set("x", value, error)).print(new ScreenPrinter(screen));
    assertThat(screen.toString().lines().map(String::strip)).containsExactly("x", quoted);
  }

  @Test
  void aNameMayLeaveOutTheParametersThatHaveTheirDefaults() {
    Cli cli = new Cli(folder);
    cli.csv("search --system henon --param a=1.39,1.4 --max-period 2 --steps 1e4").rows();
    String tent =
        """
        name = 'tent'
        domain = [0, 1]
        formula = 'min(a*x, b*(1 - x))'
        parameters = { a = %s, b = '2*a' }
        """;
    Path file = cli.write("tent.toml", tent.formatted(3));
    cli.csv("harvest --max-period 2 --param a=3,4 --system", file).rows();
    cli.csv("harvest --max-period 2 --param b=7 --system", file).rows();
    Map<String, String> names =
        Map.of(
            "henon",
            "henon(a=1.4,b=0.3)",
            "henon(a=1.39)",
            "henon(a=1.39,b=0.3)",
            "henon(b=.30, a=1.4)",
            "henon(a=1.4,b=0.3)",
            "tent",
            "tent(a=3,b=6)",
            "tent(a=4)",
            "tent(a=4,b=8)",
            "tent(b=7)",
            "tent(a=3,b=7)");
    names.forEach(
        (name, stored) ->
            assertThat(cli.csv("show --dataset", name).rows().get(0).text("dataset"))
                .isEqualTo(stored));
    assertThat(new Cli(folder).onTerminal().run("datasets").out())
        .containsPattern("(?s)henon\\(a=1.39\\) .*henon .*tent .*tent\\(a=4\\) .*tent\\(b=7\\) ");
    assertThat(cli.refused("show --dataset tent(b=8)")).contains("has no dataset");

    Path export = folder.resolve("tent.csv");
    cli.csv("export --dataset tent(a=4) --output", export).rows();
    cli.csv("import --db", folder.resolve("other"), export).rows();
    assertThat(
            cli.csv("datasets --dataset tent(a=4) --db", folder.resolve("other"))
                .row()
                .number("cycles"))
        .isEqualTo(3);

    cli.csv("harvest --max-period 2 --system", cli.write("tent.toml", tent.formatted(5))).rows();
    assertThat(cli.refused("drop --dataset tent")).contains("tent(a=3,b=6) or tent(a=5,b=10)");
  }

  @Test
  void soMayThatOfABuiltInSystemInAnOlderFile() throws IOException {
    Cli cli = new Cli(folder);
    Stores.unpack("/release-f5ae505/cycles.mv.db.gz", cli.database());
    for (String name : List.of("lorenz", "lorenz(r=28)", "three-disk")) {
      assertThat(cli.csv("datasets --dataset", name).row().number("cycles")).isEqualTo(12);
    }
    assertThat(cli.refused("datasets --dataset logistic"))
        .contains("Did you mean 'logistic(a=3.83)'");
  }
}
