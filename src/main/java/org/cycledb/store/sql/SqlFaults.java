package org.cycledb.store.sql;

import java.sql.SQLException;
import java.util.Locale;
import org.cycledb.cycle.InputException;
import org.cycledb.store.StoreException;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.h2.Fault;
import org.cycledb.support.Text;

/** Explains what H2 found wrong with a user's SQL. */
final class SqlFaults {
  private static final int CONTEXT = 60;

  private SqlFaults() {}

  static RuntimeException explain(SQLException fault, String what, DatabaseFile file) {
    Fault kind = Fault.of(fault);
    if (kind == Fault.CANCELLED) {
      return new StoreException("the query was cancelled.", fault, null);
    }
    if (kind == Fault.STORAGE) {
      return file.failure(fault);
    }
    if (kind == Fault.NOT_READ_ONLY) {
      return new InputException(
          what
              + " would write, or reach a file, but SQL here is read-only. To save a result, print"
              + " it as CSV and redirect the output.",
          fault);
    }
    String message = SqlText.asTyped(Fault.message(fault));
    int mark = message.indexOf("[*]");
    if (mark >= 0) {
      return new InputException(
          what + " has a syntax error at the mark [*]: " + place(message, mark), fault);
    }
    String hint =
        switch (kind) {
          case UNKNOWN_COLUMN ->
              " The view cycles has dataset, alpha, symbols, period, duration, translation,"
                  + " stability and log_stability; text goes in single quotes.";
          case AMBIGUOUS_COLUMN ->
              " Write the name of its view before it, as in cycles."
                  + message.replaceFirst("(?s).*?\"(.*)\".*", "$1").toLowerCase(Locale.ROOT)
                  + ", even after NATURAL JOIN or USING.";
          case NOT_GROUPED ->
              " GROUP BY takes names, aliases or expressions, not positions: write GROUP BY period,"
                  + " not GROUP BY 1.";
          default -> "";
        };
    return new InputException(what + " is faulty: " + Text.printable(message) + "." + hint, fault);
  }

  /** The user's own text round H2's mark, and what H2 expected there. */
  private static String place(String message, int mark) {
    int expected = message.lastIndexOf("; expected ");
    int end =
        Math.max(mark + 3, message.lastIndexOf('"', expected < 0 ? message.length() : expected));
    String before =
        unescape(message.substring(message.indexOf('"') + 1, mark))
            .replace(UserSql.WHERE_START, "");
    String after = unescape(message.substring(mark + 3, end)).replace(UserSql.WHERE_END, "");
    String place =
        before.substring(Math.max(0, before.length() - CONTEXT))
            + "[*]"
            + after.substring(0, Math.min(after.length(), CONTEXT));
    long line = before.chars().filter(letter -> letter == '\n').count() + 1;
    String expectation =
        expected < 0 || message.length() - expected > 2 * CONTEXT
            ? ""
            : message.substring(expected);
    return Text.printable(place.replaceAll("\\s+", " ").strip())
        + " (line "
        + line
        + ")"
        + expectation;
  }

  private static String unescape(String quoted) {
    return quoted
        .replace("\\000a", "\n")
        .replace("\\000d", "")
        .replace("\\0009", " ")
        .replace("\"\"", "\"");
  }
}
