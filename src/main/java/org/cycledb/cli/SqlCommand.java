package org.cycledb.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.cycledb.cycle.InputException;
import org.cycledb.io.TextFile;
import org.jspecify.annotations.Nullable;

final class SqlCommand extends BaseCommand {
  private final Argument<@Nullable String> query =
      positional("0..1", "QUERY", String.class, "One SELECT statement; - for standard input.");

  private final Argument<@Nullable Path> file =
      option("--file", "F", Path.class, "Reads the query from a file.");

  SqlCommand() {
    super(
        "cycledb sql \"SELECT symbols, stability FROM cycles WHERE alpha = 0.5 AND period = 3\"",
        "Runs a read-only query on the cycles view.",
        "The query comes from the argument, --file or standard input. On a terminal, with none, it"
            + " opens a prompt.");
  }

  @Override
  int run() throws IOException {
    if (query.get() != null && file.get() != null) {
      throw new InputException("give the query or --file, not both.");
    }
    if (query.get() == null && file.get() == null && session().interactive()) {
      new SqlPrompt(database(), this::printer, session(), advice()).run();
      return 0;
    }
    String sql =
        file.get() != null
            ? TextFile.read(file.get())
            : query.get() == null || query.get().equals("-")
                ? TextFile.read(session().in(), "standard input")
                : query.get();
    database().sql(sql, printer());
    return 0;
  }
}
