package org.cycledb.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.io.WorkingFolder;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.WarmUp;
import org.cycledb.support.Text;
import org.cycledb.support.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The command line: chooses a command, and turns its faults into one message and an exit code. */
public final class Main {
  /** The commands, by their job. */
  private static final List<Map.Entry<String, List<String>>> JOBS =
      List.of(
          Map.entry("Find", List.of("harvest", "search", "refine", "import", "merge")),
          Map.entry(
              "Ask",
              List.of(
                  "expand",
                  "estimate",
                  "pressure",
                  "fluctuations",
                  "weigh",
                  "density",
                  "correlate",
                  "shadow",
                  "observe",
                  "resonances",
                  "simulate",
                  "paper")),
          Map.entry("Look", List.of("datasets", "show", "branches", "sql", "query", "plot")),
          Map.entry("Keep", List.of("check", "export", "drop", "compact", "completion")));

  private static final List<String> COMMANDS =
      JOBS.stream().flatMap(job -> job.getValue().stream()).toList();

  private final Session session;
  private final Advice advice;

  private Main(Session session) {
    this.session = session;
    advice = new Advice(session.toTerminal());
  }

  /**
   * Runs one command and exits: with 0, with 2 for a fault in the command or its input, or with 1.
   */
  public static void main(String[] args) {

    // H2 would look each value up in a cache that threads share, though few values of cycles recur.
    System.setProperty("h2.objectCache", "false");
    if (args.length > 0 && !List.of("simulate", "--version", "--help").contains(args[0])) {
      WarmUp.start();
    }
    // Generated code keeps within its arrays, and the tests run it with these checks.
    System.setProperty("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", "0");
    System.setProperty("java.awt.headless", "true");
    // Picocli would otherwise load classes for types and closures that no option has.
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    System.setProperty("picocli.disable.closures", "true");
    boolean serves = args.length > 0 && args[0].equals(Server.FLAG);
    System.exit(serves ? Server.run(args) : run(Session.ofProcess(), args));
  }

  static int run(Session session, String... args) {
    Main main = new Main(session);
    try {
      if (args.length == 1 && args[0].equals("--version")) {
        session
            .out()
            .append(new VersionLine().getVersion()[0])
            .append(System.lineSeparator())
            .flush();
        return 0;
      }
      WorkingFolder.requireSpelled();
      // Only the command that will run is declared.
      CommandLine line =
          main.commandLine(
              args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
      int code =
          execute(
              line, Stream.of(args).map(word -> disguise(args[0], word)).toArray(String[]::new));
      session.out().flush();
      return code;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError fault) {
      return main.report(
          fault instanceof CommandLine.ExecutionException && fault.getCause() != null
              ? fault.getCause()
              : fault);
    }
  }

  /**
   * Keeps a query that starts with a comment, or a word such as -0+, from being taken for an
   * option.
   */
  private static String disguise(String command, String word) {
    if (command.equals("show") && word.matches("-[-+0-9^{}]*") && !word.equals("--")) {
      return "−" + word.substring(1);
    }
    return command.equals("sql") && word.matches("(?s)--[^=]*?\\s.*") ? " " + word : word;
  }

  private static int execute(CommandLine line, String[] args) {
    if (args.length == 0) {
      line.usage(line.getErr());
      return 2;
    }
    String[] words = args;
    if (words[0].equals("help")) {
      words = args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"};
    }
    return new CommandLine.RunLast().execute(line.parseArgs(words));
  }

  static CommandLine commandLine(Session session) {
    return new Main(session).commandLine(COMMANDS);
  }

  private CommandLine commandLine(List<String> names) {
    CommandLine line =
        new CommandLine(
            names.size() > 1
                ? new Usage()
                : CommandLine.Model.CommandSpec.create().name("cycledb"));
    for (String name : names) {
      line.addSubcommand(name, command(name).declare(session, advice));
    }
    if (names.size() > 1) {
      line.getHelpSectionMap()
          .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Main::listCommands);
    }
    return line.setOut(new PrintWriter(session.out()))
        .setErr(session.err())
        .registerConverter(Integer.class, text -> Sweep.whole(text, Integer.MAX_VALUE).intValue())
        .registerConverter(Long.class, text -> Sweep.whole(text, Long.MAX_VALUE).longValue())
        .registerConverter(Path.class, this::path)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setPosixClusteredShortOptionsAllowed(false)
        .setColorScheme(
            CommandLine.Help.defaultColorScheme(
                session.interactive() ? CommandLine.Help.Ansi.AUTO : CommandLine.Help.Ansi.OFF));
  }

  /** A shell leaves the ~ in --db=~/cycles as it is. */
  private Path path(String text) {
    String home = session.environment().getOrDefault("HOME", System.getProperty("user.home"));
    return text.startsWith("~/") ? Path.of(home, text.substring(2)) : Path.of(text);
  }

  private static String listCommands(CommandLine.Help help) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, List<String>> job : JOBS) {
      text.append(String.format("%n%s:%n", job.getKey()));
      for (String name : job.getValue()) {
        CommandLine.Help command = Objects.requireNonNull(help.subcommands().get(name));
        String summary = command.commandSpec().usageMessage().description()[0];
        text.append(String.format("  %-14s%s%n", name, summary));
      }
    }
    return text.toString();
  }

  private static BaseCommand command(String name) {
    return switch (name) {
      case "harvest" -> new HarvestCommand();
      case "expand" -> new ExpandCommand();
      case "estimate" -> new EstimateCommand();
      case "pressure" -> new PressureCommand();
      case "fluctuations" -> new FluctuationsCommand();
      case "weigh" -> new WeighCommand();
      case "density" -> new DensityCommand();
      case "correlate" -> new CorrelateCommand();
      case "shadow" -> new ShadowCommand();
      case "simulate" -> new SimulateCommand();
      case "resonances" -> new ResonancesCommand();
      case "observe" -> new ObserveCommand();
      case "merge" -> new MergeCommand();
      case "sql" -> new SqlCommand();
      case "query" -> new QueryCommand();
      case "datasets" -> new DatasetsCommand();
      case "show" -> new ShowCommand();
      case "branches" -> new BranchesCommand();
      case "search" -> new SearchCommand();
      case "refine" -> new RefineCommand();
      case "import" -> new ImportCommand();
      case "export" -> new ExportCommand();
      case "plot" -> new PlotCommand();
      case "paper" -> new PaperCommand();
      case "check" -> new CheckCommand();
      case "drop" -> new DropCommand();
      case "compact" -> new CompactCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private int report(Throwable fault) {
    boolean wrapped = fault instanceof UncheckedIOException;
    Throwable cause = wrapped ? Objects.requireNonNull(fault.getCause()) : fault;
    String message = advice.explain(cause);
    int code = 1;
    if (cause instanceof IOException && message.toLowerCase(Locale.ROOT).contains("pipe")) {
      // The reader, such as `head`, has all that it wants.
      return 0;
    } else if (cause instanceof ParameterException usage) {
      message = explain(usage);
      code = 2;
    } else if (cause instanceof InputException || cause instanceof InvalidPathException) {
      code = 2;
    } else if (cause instanceof OutOfMemoryError) {
      message = "Java ran out of memory. Give it more, as with CYCLEDB_JAVA_OPTS=-Xmx8g.";
    } else if (cause instanceof IOException) {
      message = "cannot write the output: " + message + ".";
    } else if (!(cause instanceof StoreException)) {
      message =
          "cycledb itself failed: " + cause + ". Set CYCLEDB_DEBUG=1 to see where, and report it.";
    }
    session.err().println("error: " + Text.printable(message));
    if (session.environment().containsKey("CYCLEDB_DEBUG")) {
      fault.printStackTrace(session.err());
    }
    return code;
  }

  private static String explain(ParameterException fault) {
    CommandLine.Model.CommandSpec spec = fault.getCommandLine().getCommandSpec();
    String help = " See: " + spec.qualifiedName() + " --help";
    if (fault instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (spec.parent() == null) {
        return word.startsWith("-")
            ? "the command comes first, and " + Text.quote(word) + " after it." + help
            : "there is no command " + Text.quote(word) + ". " + Text.suggest(word, COMMANDS);
      }
      if (word.startsWith("--")) {
        return spec.name()
            + " has no option "
            + Text.quote(word)
            + ". "
            + Text.suggest(word.split("=", -1)[0], spec.optionsMap().keySet());
      }
    }
    return fault.getMessage() + "." + help;
  }

  /** The help that lists every command. */
  @Command(
      name = "cycledb",
      mixinStandardHelpOptions = true,
      versionProvider = Main.VersionLine.class,
      usageHelpWidth = 100,
      synopsisSubcommandLabel = "COMMAND",
      description =
          "Harvests the prime cycles of a chaotic system once, and rebuilds cycle expansions from"
              + " the store.",
      commandListHeading = "",
      footerHeading = "%nExample:%n",
      footer = "  cycledb expand --harvest --alpha 0.5 --max-stability 1e5")
  private static final class Usage {}

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"cycledb " + Version.current()};
    }
  }
}
