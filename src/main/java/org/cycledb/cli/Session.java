package org.cycledb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;

/**
 * The surroundings of one run, which tests replace.
 *
 * @param interactive whether standard input and output are both a terminal
 * @param toTerminal whether standard output is one
 * @param showsProgress whether standard error is a terminal
 * @param typed whether results go to a program, which must be told the type of each cell
 */
record Session(
    InputStream in,
    Writer out,
    PrintWriter err,
    Map<String, String> environment,
    boolean interactive,
    boolean toTerminal,
    boolean showsProgress,
    boolean typed) {
  Session(
      InputStream in,
      Writer out,
      PrintWriter err,
      Map<String, String> environment,
      boolean interactive,
      boolean toTerminal,
      boolean showsProgress) {
    this(in, out, err, environment, interactive, toTerminal, showsProgress, false);
  }

  static Session ofProcess() {
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16);
    PrintWriter err =
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true);
    // Java cannot tell whether one stream alone is a terminal, so the launcher says.
    String progress = System.getProperty("cycledb.progress");
    boolean interactive = hasTerminal();
    boolean toTerminal = interactive || Boolean.getBoolean("cycledb.terminal");
    boolean bar = progress == null ? interactive : Boolean.parseBoolean(progress);
    return new Session(System.in, out, err, System.getenv(), interactive, toTerminal, bar);
  }

  /**
   * Java 22 to 24 give a console even when output is redirected, and tell by a method that Java 17
   * lacks.
   */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasTerminal() {
    Console console = System.console();
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
