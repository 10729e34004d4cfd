package org.cycledb.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the docs to the program. With {@code -Ddocs.update=true} it rewrites what is generated. */
class DocsTest {
  private static final Pattern CONSOLE = Pattern.compile("(?s)```console\n(.*?)```");
  private static final Pattern SHELL = Pattern.compile("(?s)```sh\n(.*?)```");
  private static final Pattern JAVA =
      Pattern.compile("(?s)(<!-- JavaApiTest: (\\w+) -->\n```java\n).*?```");
  private static final Pattern SAVED =
      Pattern.compile("(?s) as `([\\w.-]+)`:\n\n```\\w+\n(.*?)```");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");
  private static final Path EXAMPLES = Path.of("src/test/java/org/cycledb/docs/JavaApiTest.java");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> pages = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
              pages.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  /**
   * Each page's {@code console} blocks run in order on a new database, and print what the page
   * shows.
   */
  @ParameterizedTest
  @MethodSource("pages")
  void commandsPrintWhatIsShown(Path page) throws IOException {
    String examples = Files.readString(EXAMPLES);
    saveFiles(page);
    String text =
        CONSOLE
            .matcher(Files.readString(page))
            .replaceAll(
                block ->
                    Matcher.quoteReplacement("```console\n" + transcript(block.group(1)) + "```"));
    text =
        JAVA.matcher(text)
            .replaceAll(
                block ->
                    Matcher.quoteReplacement(
                        block.group(1)
                            + examples
                                .replaceFirst(
                                    "(?s).*// from: " + block.group(2) + "\n(.*?)\\s*// to: .*",
                                    "$1")
                                .stripIndent()
                            + "\n```"));
    expect(page, text);
  }

  /** Writes the files that a page tells its reader to save. */
  private void saveFiles(Path page) throws IOException {
    SAVED
        .matcher(Files.readString(page))
        .results()
        .forEach(block -> new Cli(folder).write(block.group(1), block.group(2)));
  }

  /** The commands in some blocks, without their prompts, comments and redirections. */
  private static List<String> commands(Pattern blocks, String text) {
    return blocks
        .matcher(text)
        .results()
        .flatMap(block -> block.group(1).lines())
        .filter(line -> line.matches("(\\$ )?(\\./)?cycledb .*") && !line.endsWith("# refused"))
        .map(line -> line.replaceFirst("^\\$ ", "").replaceFirst(" +> [\\w.]+$", ""))
        .toList();
  }

  /** The commands of {@code sh} blocks are slow, so here they are only parsed. */
  @ParameterizedTest
  @MethodSource("pages")
  void otherCommandsParseAndLinksLead(Path page) throws IOException {
    String text = Files.readString(page);
    for (String line : commands(SHELL, text)) {
      assertThat(new Cli(folder).parses(words(line))).as(line).isTrue();
    }
    for (MatchResult link :
        Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)").matcher(text).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("the headings of %s", target).contains(link.group(2));
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.matches("#+ .*"))
        .map(
            line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("pages")
  void everyCommandRunsInOrderFromAnEmptyFolder(Path page) throws IOException {
    saveFiles(page);
    Pattern either = Pattern.compile("(?s)```(?:console|sh)\n(.*?)```");
    for (String line : commands(either, Files.readString(page))) {
      assertThat(line).doesNotContain("examples/");
      transcript("$ " + line);
    }
  }

  @Test
  void theCommandReferenceIsCurrentAndItsExamplesRun() throws IOException {
    Path page = Path.of("docs", "commands.md");
    Cli cli = new Cli(folder);
    StringBuilder text =
        new StringBuilder(
            Files.readString(page).replaceFirst("(?s)(<!-- generated.*?-->\n).*", "$1"));
    for (String command : cli.commands()) {
      String help = cli.run(command + " --help").out().replaceAll(" +\n", "\n");
      text.append("\n## ")
          .append(command)
          .append("\n\n```text\n")
          .append(
              help.replaceFirst("(?s) +--db=PATH.*Shows this help.\n", "")
                  .replaceFirst(
                      "(?s)--alpha=A.*?--dataset=NAME.*?repeated.", "[the choice of system]"))
          .append("```\n");
      String example = help.substring(help.indexOf("Example:") + "Example:".length()).strip();
      assertThat(example).contains("cycledb " + command);
      if (!command.matches("paper|completion|merge")) {
        transcript("$ " + example);
      }
    }
    expect(page, text.toString());
    assertThat(cli.run("completion").out()).contains("--max-stability", "complete -F");
  }

  private String transcript(String block) {
    StringBuilder transcript = new StringBuilder();
    for (String line : block.lines().filter(each -> each.startsWith("$ ")).toList()) {
      Cli.Result result = new Cli(folder).onTerminal().feed("", words(line.substring(2)));
      assertThat(result.code())
          .as("%s: %s", line, result.err())
          .isEqualTo(line.endsWith("# refused") ? 2 : 0);
      String printed =
          (result.err() + result.out())
              .replace(" --db " + new Cli(folder).database(), "")
              .replaceAll(Pattern.quote(folder + File.separator), "");
      transcript.append(line).append('\n').append(printed);
    }
    return transcript.toString();
  }

  /**
   * The arguments after the program's name, with the files that a command makes moved to the
   * scratch folder.
   */
  private String[] words(String line) {
    List<String> words =
        WORD.matcher(line.replace("# refused", ""))
            .results()
            .skip(1)
            .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
            .collect(Collectors.toCollection(ArrayList::new));
    for (int i = 1; i < words.size(); i++) {
      if ((words.get(i - 1).matches("--output|--db|import")
              || words.get(0).equals("merge")
              || words.get(i).endsWith(".toml"))
          && !words.get(i).startsWith("examples/")) {
        words.set(i, folder.resolve(words.get(i)).toString());
      }
    }
    return words.toArray(String[]::new);
  }

  private static void expect(Path page, String text) throws IOException {
    if (Boolean.getBoolean("docs.update")) {
      Files.writeString(page, text);
    }
    assertThat(page)
        .as("to rewrite it, run mvn test -Dtest=DocsTest -Ddocs.update=true")
        .content(UTF_8)
        .isEqualTo(text);
  }
}
