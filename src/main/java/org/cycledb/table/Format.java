package org.cycledb.table;

import java.io.UncheckedIOException;
import java.io.Writer;
import org.cycledb.output.CsvPrinter;
import org.cycledb.output.JsonPrinter;
import org.cycledb.output.LatexPrinter;
import org.cycledb.output.MarkdownPrinter;
import org.cycledb.output.ResultSink;
import org.cycledb.output.ScreenPrinter;
import org.cycledb.output.TablePrinter;

/** The ways of printing a result. */
public enum Format {
  /** Aligned and rounded, for people. */
  TABLE,
  /** RFC 4180 with a header row, and every digit. */
  CSV,
  /** An array of objects, with every digit. */
  JSON,
  /** CSV in which text opens as text in a spreadsheet. */
  SPREADSHEET,
  /** A LaTeX {@code tabular} with the rules of booktabs, and values as 0.18144(3). */
  LATEX,
  /** A Markdown table, with each value rounded to its error. */
  MARKDOWN;

  /**
   * A sink that prints to this writer as rows arrive, and throws {@link UncheckedIOException} if it
   * cannot.
   */
  public ResultSink printer(Writer out) {
    return printer(out, false);
  }

  /** The same, with a table kept within a terminal's width if asked. */
  public ResultSink printer(Writer out, boolean terminal) {
    return switch (this) {
      case TABLE -> terminal ? new ScreenPrinter(out) : new TablePrinter(out);
      case CSV -> new CsvPrinter(out, false);
      case JSON -> new JsonPrinter(out, false);
      case SPREADSHEET -> new CsvPrinter(out, true);
      case LATEX -> new LatexPrinter(out);
      case MARKDOWN -> new MarkdownPrinter(out);
    };
  }

  /** A sink that prints for the Python package. */
  public static ResultSink typed(Writer out) {
    return new JsonPrinter(out, true);
  }
}
