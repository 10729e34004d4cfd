package org.cycledb.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.Arguments;
import org.cycledb.output.Column;
import org.cycledb.output.Quantity;
import org.cycledb.output.ResultSink;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Iterated;
import org.cycledb.system.Systems;
import org.cycledb.table.Format;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The options that follow any command, and what they set up. */
abstract class BaseCommand extends OptionGroup implements Callable<Integer> {
  private final Argument<@Nullable Path> path =
      option("--db", "PATH", Path.class, "The database. Default: $CYCLEDB_DB, else db/cycles.");
  private final Argument<Format> format =
      withDefault(
          "--format",
          "FORMAT",
          Format.TABLE,
          "table (the default), csv, json, spreadsheet, latex or markdown.");
  private final Argument<Boolean> quiet = flag("--quiet", "No progress and no notes.");
  private final Argument<Integer> threads =
      withDefault(
          "--threads",
          "N",
          Runtime.getRuntime().availableProcessors(),
          "Threads for finding and iterating. Default: all cores.");
  private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
  private final int commonOptions;
  private @Nullable Session session;
  private @Nullable Advice advice;
  private @Nullable Reporter reporter;
  private Path defaultPath = CycleDatabase.DEFAULT_PATH;

  /** With an example, and the lines that say what it does. */
  BaseCommand(String example, String... description) {
    add(named("-h,--help", "Shows this help.").usageHelp(true).build());
    commonOptions = arguments.size();
    spec.usageMessage()
        .description(description)
        .footerHeading("%nExample:%n")
        .footer("  " + example)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100);
  }

  /** Does the command's work, and returns its exit code. */
  abstract int run() throws IOException;

  @Override
  public final Integer call() throws IOException {
    Arguments.threads(threads.get());
    return run();
  }

  /** Its model for picocli, in which its own options come before those of every command. */
  final CommandSpec declare(Session surroundings, Advice messages) {
    session = surroundings;
    advice = messages;
    Collections.rotate(arguments, -commonOptions);
    // With a method reference here, Java would leave CommandSpec out of its class-data archive.
    for (CommandLine.Model.ArgSpec argument : arguments) {
      spec.add(argument);
    }
    return spec;
  }

  final CommandLine.ParseResult parsed() {
    return spec.commandLine().getParseResult();
  }

  final Session session() {
    return Objects.requireNonNull(session);
  }

  final Advice advice() {
    return Objects.requireNonNull(advice);
  }

  final Reporter reporter() {
    if (reporter == null) {
      reporter = quiet.get() ? Reporter.SILENT : new ConsoleReporter(session(), advice());
    }
    return reporter;
  }

  final void note(String message) {
    reporter().note(message);
  }

  /** Prints an error that follows a result, and returns the exit code. */
  final int fail(String message, @Nullable Remedy remedy) {
    session().err().println("error: " + advice().explain(message, remedy));
    return 1;
  }

  final int threads() {
    return threads.get();
  }

  /** Sets the database for when the user names none. */
  final void defaultPath(Path usual) {
    defaultPath = usual;
  }

  final CycleDatabase database() {
    String variable = session().environment().getOrDefault("CYCLEDB_DB", "");
    Path chosen =
        path.get() != null ? path.get() : variable.isBlank() ? defaultPath : Path.of(variable);
    if (path.get() != null || !variable.isBlank() || !chosen.equals(CycleDatabase.DEFAULT_PATH)) {
      advice().useDatabase(chosen);
    }
    return CycleDatabase.at(chosen).withThreads(threads.get()).withReporter(reporter());
  }

  final ResultSink printer() {
    return session().typed()
        ? Format.typed(session().out())
        : format.get().printer(session().out(), session().toTerminal());
  }

  final int print(Rows rows) {
    if (isForPeople()) {
      rows.printBriefly(printer(), this::shortName);
    } else {
      rows.print(printer());
    }
    return 0;
  }

  private boolean isForPeople() {
    return session().toTerminal() && format.get() == Format.TABLE;
  }

  /** A dataset's name as a result shows it. */
  final String shownName(String name) {
    return isForPeople() ? shortName(name) : name;
  }

  /** Prints rows that all have the columns of the first, and holds none of them. */
  final int stream(List<Row> rows) {
    ResultSink sink = printer();
    List<Column> columns = rows.get(0).columns();
    sink.describe(columns);
    rows.forEach(row -> sink.row(row.cells(columns)));
    sink.finish();
    return 0;
  }

  private String shortName(String name) {
    if (advice().shortName(name) == null) {
      advice().useShortName(name, Systems.shortName(name, ""));
      database().shortNames().forEach(advice()::useShortName);
    }
    return Objects.requireNonNull(advice().shortName(name));
  }

  /** The dataset that the user has named, perhaps by a short name. */
  final DatasetRef stored(String name) {
    Dataset dataset = database().dataset(DatasetRef.named(name));
    if (session().toTerminal()) {
      shortName(dataset.datasetName());
    }
    return dataset;
  }

  final int print(Row row) {
    return print(Rows.of(row));
  }

  /** The system that was named, or the one stored with the named dataset. */
  final Optional<DynamicalSystem> dynamics(DatasetRef ref) {
    return Systems.given(ref).or(() -> Systems.restore(identity(ref)));
  }

  /** The quantities that a terminal leaves out of a dataset's results. */
  final List<Quantity> zeros(DatasetRef ref) {
    Optional<DynamicalSystem> system = session().toTerminal() ? dynamics(ref) : Optional.empty();
    return system.flatMap(each -> each.as(Iterated.class)).map(Iterated::zeros).orElse(List.of());
  }

  final DynamicalSystem system(DatasetRef ref) {
    DynamicalSystem system = dynamics(ref).orElse(null);
    if (system == null) {
      throw InputException.of(
          "the dataset %s has cycles but no dynamics, which this command needs. Give --alpha or"
              + " --system.",
          Text.quote(ref.datasetName()));
    }
    return system;
  }

  final Identity identity(DatasetRef ref) {
    return ref instanceof DynamicalSystem system ? system.identity() : ((Dataset) ref).identity();
  }

  /** Whether a sweep goes on past a dataset that lacks its cycles. */
  boolean skipsMissing() {
    return false;
  }
}
