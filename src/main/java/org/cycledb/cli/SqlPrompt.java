package org.cycledb.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.InputException;
import org.cycledb.output.ResultSink;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.QuerySession;
import org.cycledb.store.sql.SqlText;
import org.cycledb.store.sql.UserSql;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.Signals;

/**
 * The SQL prompt. It holds the database only while a query runs, so an idle prompt blocks no
 * harvest.
 */
record SqlPrompt(
    CycleDatabase database, Supplier<ResultSink> printers, Session session, Advice advice) {
  private static final List<String> KEYWORDS =
      List.of("SELECT FROM WHERE GROUP ORDER LIMIT HAVING BETWEEN COUNT CAST DOUBLE".split(" "));

  void run() throws IOException {
    Set<String> words = new TreeSet<>(KEYWORDS);
    database.sql(
        UserSql.VIEW_COLUMNS,
        cells -> cells.forEach(name -> words.add(String.valueOf(name).toLowerCase(Locale.ROOT))));
    String home = session.environment().getOrDefault("HOME", System.getProperty("user.home"));
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).graphemeCluster(false).build()) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .parser(new WordParser())
              .completer(
                  (unused, line, candidates) ->
                      words.forEach(word -> candidates.add(new Candidate(word))))
              .variable(LineReader.HISTORY_FILE, Path.of(home, ".cycledb_history"))
              .option(LineReader.Option.CASE_INSENSITIVE, true)
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .build();
      session
          .err()
          .println(
              "Query the view cycles. End each query with ';'. Tab completes a name, Ctrl-C cancels"
                  + " a query, and Ctrl-D or exit leaves.");

      converse(reader);
    }
  }

  private void converse(LineReader reader) throws IOException {
    String pending = "";
    while (true) {
      try {
        pending += reader.readLine(pending.isBlank() ? "cycledb> " : "    ...> ") + "\n";
      } catch (UserInterruptException e) {
        pending = "";
      } catch (EndOfFileException e) {
        return;
      }
      if (pending.strip().matches("(?i)(exit|quit|\\\\q);?")) {
        return;
      }
      SqlText text = new SqlText(pending);
      if (text.terminated()) {
        for (String statement : text.statements()) {
          // A plain terminal of JLine's would leave the signal to Java, which exits.
          Object usual = Signals.register("INT", QuerySession::cancelAll);
          try {
            database.sql(statement, printers.get());
          } catch (InputException | StoreException e) {
            session.out().flush();
            session.err().println("error: " + advice.explain(e));
            break;
          } finally {
            Signals.unregister("INT", usual);
          }
        }
        pending = "";
      }
    }
  }

  /** Ends a word at any punctuation, so that {@code abs(sta} completes. */
  private static final class WordParser extends DefaultParser {
    WordParser() {
      setEscapeChars(null);
    }

    @Override
    public boolean isDelimiterChar(CharSequence line, int position) {
      return !Character.isJavaIdentifierPart(line.charAt(position));
    }
  }
}
