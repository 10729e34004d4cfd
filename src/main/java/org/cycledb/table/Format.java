package org.cycledb.table;

import java.io.UncheckedIOException;
import java.io.Writer;

/** The ways of printing a result. */
public enum Format {
  /** Aligned and rounded, for people. */
  TABLE,
  /** RFC 4180 with a header row, and every digit. */
  CSV,
  /** An array of objects, with every digit. */
  JSON,
  /** CSV in which text opens as text in a spreadsheet. */
  SPREADSHEET;

  /**
   * A sink that prints to this writer as rows arrive, and throws {@link UncheckedIOException} if it
   * cannot.
   */
  public RowSink printer(Writer out) {
    return switch (this) {
      case TABLE -> new TablePrinter(out);
      case CSV -> new CsvPrinter(out, false);
      case JSON -> new JsonPrinter(out);
      case SPREADSHEET -> new CsvPrinter(out, true);
    };
  }
}
