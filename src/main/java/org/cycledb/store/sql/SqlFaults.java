package org.cycledb.store.sql;

import java.sql.SQLException;
import org.cycledb.cycle.InputException;
import org.cycledb.store.StoreException;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.support.Text;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcException;

/** Explains what H2 found wrong with a user's SQL. */
final class SqlFaults {
  private static final int CONTEXT = 60;

  private SqlFaults() {}

  static RuntimeException explain(SQLException fault, String what, DatabaseFile file) {
    if (fault.getErrorCode() == ErrorCode.STATEMENT_WAS_CANCELED) {
      return new StoreException("the query was cancelled.", fault, null);
    }
    int code = fault.getErrorCode();
    if (code == ErrorCode.OUT_OF_MEMORY
        || code == ErrorCode.IO_EXCEPTION_1
        || code == ErrorCode.IO_EXCEPTION_2
        || code == ErrorCode.FILE_CORRUPTED_1) {
      return file.failure(fault);
    }
    if (code == ErrorCode.ADMIN_RIGHTS_REQUIRED
        || code == ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1
        || code == ErrorCode.METHOD_ONLY_ALLOWED_FOR_QUERY) {
      return new InputException(
          what
              + " would write, or reach a file, but SQL here is read-only. To save a result, print"
              + " it as CSV and redirect the output.",
          fault);
    }
    String message =
        fault instanceof JdbcException h2
            ? h2.getOriginalMessage()
            : String.valueOf(fault.getMessage());
    int mark = message.indexOf("[*]");
    if (mark >= 0) {
      return new InputException(
          what + " has a syntax error at the mark [*]: " + place(message, mark), fault);
    }
    String hint =
        code == ErrorCode.COLUMN_NOT_FOUND_1
            ? " The view cycles has dataset, alpha, symbols, period, duration, translation,"
                + " stability and log_stability; text goes in single quotes."
            : "";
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
