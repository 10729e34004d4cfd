package org.cycledb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** Runs commands in this process, on a real database file in a folder. */
public final class Cli {
  private final Path folder;

  private final Map<String, String> environment = new HashMap<>();
  private boolean terminal;

  public Cli(Path folder) {
    this.folder = folder;
    environment.put("CYCLEDB_DB", database().toString());
  }

  public Cli with(String variable, Object value) {
    environment.put(variable, value.toString());
    return this;
  }

  public Cli onTerminal() {
    terminal = true;
    return this;
  }

  /** What a command printed. */
  public record Result(int code, String out, String err) {
    public List<Row> rows() {
      assertThat(code).as(err).isZero();
      try {
        return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(out)).stream()
            .map(CSVRecord::toMap)
            .map(Row::new)
            .toList();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public Row row() {
      assertThat(rows()).hasSize(1);
      return rows().get(0);
    }
  }

  /** One row of CSV output. */
  public record Row(Map<String, String> cells) {
    public String text(String column) {
      assertThat(cells).containsKey(column);
      return cells.get(column);
    }

    public double number(String column) {
      return Double.parseDouble(text(column));
    }
  }

  /** Asserts that a column's bar holds the truth, and is narrower than the widest allowed. */
  public static void assertHolds(Row row, String column, double truth, double widest) {
    assertThat(row.number(column))
        .as("%s in %s", column, row)
        .isCloseTo(truth, offset(row.number(column + "_error")));
    assertThat(row.number(column + "_error")).as("the bar of " + column).isLessThan(widest);
  }

  public Path database() {
    return folder.resolve("cycles.mv.db");
  }

  public Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The database's bytes; none if there is no file. */
  public byte[] bytes() {
    try {
      return Files.exists(database()) ? Files.readAllBytes(database()) : new byte[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the space-separated words and then the further arguments, with CSV output. */
  public Result csv(String words, Object... more) {
    return run(words.replaceFirst("^\\S+", "$0 --format csv"), more);
  }

  public Result run(String words, Object... more) {
    return feed(
        "",
        Stream.concat(Arrays.stream(words.split(" ", -1)), Arrays.stream(more).map(String::valueOf))
            .toArray(String[]::new));
  }

  public Result feed(String input, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(session(input, out, err), args);
    return new Result(code, out.toString(), err.toString());
  }

  private Session session(String input, Writer out, Writer err) {
    return new Session(
        new ByteArrayInputStream(input.getBytes(UTF_8)),
        out,
        new PrintWriter(err, true),
        environment,
        false,
        terminal,
        false);
  }

  public Set<String> commands() {
    return Main.commandLine(session("", Writer.nullWriter(), Writer.nullWriter()))
        .getSubcommands()
        .keySet();
  }

  public boolean parses(String... args) {
    return Main.commandLine(session("", Writer.nullWriter(), Writer.nullWriter()))
        .parseArgs(args)
        .errors()
        .isEmpty();
  }

  /**
   * Asserts exit code 2, one line of error, no output and an unchanged database, and returns the
   * message.
   */
  public String refused(String words, Object... more) {
    byte[] before = bytes();
    Result result = run(words, more);
    assertThat(result.code).as(result.toString()).isEqualTo(2);
    assertThat(result.out).isEmpty();
    assertThat(result.err.lines().filter(line -> !line.startsWith("note: ")))
        .singleElement()
        .asString()
        .startsWith("error: ")
        .doesNotContain("Exception");
    assertThat(Arrays.equals(bytes(), before)).as("the database is unchanged").isTrue();
    return result.err;
  }

  /** The same command in a process of its own. */
  public ProcessBuilder process(List<String> javaOptions, String words) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1"));
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words.split(" ", -1)));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("CYCLEDB_DB", database().toString());
    return builder;
  }

  public static Result finish(Process process) throws IOException, InterruptedException {
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Result(process.waitFor(), out, err);
  }

  /** Waits for a condition, and fails if a minute is not enough. */
  public static void await(Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      assertThat(System.nanoTime() - start)
          .as("the wait, in nanoseconds")
          .isLessThan(60_000_000_000L);
      Thread.sleep(2);
    }
  }

  /** A process whose files may not grow past this size, which fails a write as a full disk does. */
  public Result within(long kilobytes, String words) throws IOException, InterruptedException {
    ProcessBuilder limited = process(List.of(), words);
    limited
        .command()
        .addAll(0, List.of("bash", "-c", "ulimit -f " + kilobytes + "; exec \"$@\"", "bash"));
    return finish(limited.start());
  }
}
