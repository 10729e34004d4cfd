package org.cycledb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AdviceTest {
  private static final String TENT =
      """
      name = "t"
      domain = [0, 1]
      parameters = { a = 3 }
      branch = [{ symbol = "0", formula = "a*x" }, { symbol = "1", formula = "%s*(1 - x)" }]
      """;

  @TempDir Path folder;

  /** Runs the command that ends a message, through a real shell's splitting of words. */
  private static Cli.Result paste(Cli cli, String message) throws Exception {
    String command = message.strip().replaceFirst("(?s).*run: cycledb ", "");
    String words =
        Cli.finish(new ProcessBuilder("sh", "-c", "printf '%s\\n' " + command).start()).out();
    return cli.feed("", words.lines().toArray(String[]::new));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPastedMendActsOnTheUsersDatabaseAlone() throws Exception {
    Cli cli = new Cli(folder);
    Path file = cli.write("my map.toml", TENT.formatted("3"));
    Path scratch = folder.resolve("it's scratch");
    cli.csv("harvest --max-period 3 --system", file).rows();
    byte[] usual = cli.bytes();

    String missing =
        cli.refused("expand --max-period 3 --param a=4 --system", file, "--db", scratch);
    assertThat(paste(cli, missing).out()).contains("t(a=4)");
    cli.csv("harvest --max-period 3 --system", file, "--db", scratch).rows();
    cli.write("my map.toml", TENT.formatted("5"));
    String edited = cli.refused("harvest --max-period 3 --system", file, "--db", scratch);
    assertThat(edited).contains("name").doesNotContain("cycledb drop");
    cli.csv("drop --dataset t(a=3) --db", scratch).rows();
    assertThat(cli.csv("datasets --db", scratch).row().text("dataset")).isEqualTo("t(a=4)");

    assertThat(paste(cli, cli.refused("expand --system henon --max-period 2 --db", scratch)).out())
        .contains("henon");
    Stores.execute(scratch, "UPDATE cycle SET translation = 7");
    Cli.Result damaged =
        cli.run("expand --dataset t(a=4) --max-period 2 --where TRUE --db", scratch);
    Cli.Result check = paste(cli, damaged.err());
    assertThat(check.out()).contains("damaged");
    assertThat(paste(cli, check.err()).err()).contains("was rebuilt");
    assertThat(cli.bytes()).isEqualTo(usual);
  }

  @Test
  void theLibrarySpellsNoCommandAndEachOfItsOptionsIsAFlag() throws IOException {
    Cli cli = new Cli(folder);
    String help =
        cli.commands().stream()
            .map(name -> cli.run(name + " --help").out())
            .collect(Collectors.joining());
    Set<String> named = new TreeSet<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file :
          files
              .filter(
                  each -> each.toString().endsWith(".java") && !each.getParent().endsWith("cli"))
              .toList()) {
        String code =
            Files.readString(file).replaceAll("(?s)/\\*.*?\\*/", "").replaceAll("\"\\s*\\+ \"", "");
        Pattern.compile("`(\\w+)`")
            .matcher(code)
            .results()
            .forEach(name -> named.add(name.group(1)));
        // Bounds.toString() was released as the options that give the bounds, and OtherFormats
        // spells the commands of other programs.
        if (!file.endsWith("Bounds.java") && !file.endsWith("OtherFormats.java")) {
          assertThat(
                  Pattern.compile(
                          "[\" ]--[a-z]+|cycledb ("
                              + String.join("|", cli.commands())
                              + ")\\b(?! \";)")
                      .matcher(code)
                      .results()
                      .map(MatchResult::group))
              .as(file.toString())
              .isEmpty();
        }
      }
    }
    assertThat(named).containsExactlyInAnyOrderElementsOf(Advice.FLAGS.keySet());
    assertThat(help.replace("[no-]", "")).contains(Advice.FLAGS.values());
  }
}
