package org.cycledb.store.h2;

import java.sql.SQLException;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcException;
import org.h2.message.DbException;
import org.h2.mvstore.MVStoreException;

/** The kinds of H2's errors that get an answer of their own. */
public enum Fault {
  FILE_IN_USE,
  READ_ONLY_FILE,
  STORAGE,
  CANCELLED,
  NOT_READ_ONLY,
  UNKNOWN_COLUMN,
  AMBIGUOUS_COLUMN,
  NOT_GROUPED,
  OTHER;

  public static Fault of(SQLException fault) {
    return switch (fault.getErrorCode()) {
      case ErrorCode.DATABASE_ALREADY_OPEN_1 -> FILE_IN_USE;
      case ErrorCode.DATABASE_IS_READ_ONLY -> READ_ONLY_FILE;
      case ErrorCode.OUT_OF_MEMORY,
          ErrorCode.IO_EXCEPTION_1,
          ErrorCode.IO_EXCEPTION_2,
          ErrorCode.FILE_CORRUPTED_1 ->
          STORAGE;
      case ErrorCode.STATEMENT_WAS_CANCELED -> CANCELLED;
      case ErrorCode.ADMIN_RIGHTS_REQUIRED,
          ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1,
          ErrorCode.METHOD_ONLY_ALLOWED_FOR_QUERY ->
          NOT_READ_ONLY;
      case ErrorCode.COLUMN_NOT_FOUND_1 -> UNKNOWN_COLUMN;
      case ErrorCode.AMBIGUOUS_COLUMN_NAME_1 -> AMBIGUOUS_COLUMN;
      case ErrorCode.MUST_GROUP_BY_COLUMN_1 -> NOT_GROUPED;
      default -> OTHER;
    };
  }

  /** H2's own sentence, without the statement and the code that it appends. */
  public static String message(SQLException fault) {
    return fault instanceof JdbcException own
        ? own.getOriginalMessage()
        : String.valueOf(fault.getMessage());
  }

  /** Whether H2 threw it, which below JDBC it does unchecked. */
  public static boolean isUnchecked(RuntimeException fault) {
    return fault instanceof DbException || fault instanceof MVStoreException;
  }
}
