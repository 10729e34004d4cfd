package org.cycledb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cycledb.output.Rows;
import org.cycledb.table.Format;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Runs one command after another for the Python package, which so pays for Java's start only once.
 *
 * <p>A text is its length in four bytes and then its UTF-8. A request is a count in four bytes and
 * that many arguments; with none, it asks for the options of every command. The answer is any
 * number of texts of output, an empty text, the text of standard error, and the exit code in four
 * bytes.
 */
final class Server {
  /**
   * The argument that starts it. A second may name a file for the answers, in place of standard
   * output.
   */
  static final String FLAG = "--serve";

  private final DataOutputStream out;

  private Server(OutputStream answers) {
    out = new DataOutputStream(new BufferedOutputStream(answers));
  }

  /** Takes the program's arguments, and returns its exit code. */
  static int run(String[] args) {
    try (OutputStream answers =
        args.length > 1
            ? new FileOutputStream(args[1])
            : new FileOutputStream(FileDescriptor.out)) {
      return new Server(answers).serve();
    } catch (IOException e) {
      System.err.println("error: cannot write the answers: " + e.getMessage());
      return 1;
    }
  }

  /**
   * Serves until its input ends, and then exits even amid a command, so that it never outlives its
   * caller.
   */
  private int serve() {
    BlockingQueue<String[]> requests = new SynchronousQueue<>();
    Thread listener = new Thread(() -> listen(requests), "cycledb-requests");
    listener.setDaemon(true);
    listener.start();
    // Nothing else may get between the answers.
    System.setOut(System.err);
    try {
      while (true) {
        answer(requests.take());
      }
    } catch (IOException | InterruptedException callerGone) {
      return 1;
    }
  }

  private static void listen(BlockingQueue<String[]> requests) {
    try (DataInputStream in = new DataInputStream(System.in)) {
      while (true) {
        String[] args = new String[in.readInt()];
        for (int i = 0; i < args.length; i++) {
          args[i] = new String(in.readNBytes(in.readInt()), UTF_8);
        }
        requests.put(args);
      }
    } catch (IOException | InterruptedException ended) {
      System.exit(0);
    }
  }

  private void answer(String[] args) throws IOException {
    StringWriter errors = new StringWriter();
    Writer output = new BufferedWriter(new OutputStreamWriter(new Texts(), UTF_8), 1 << 16);
    Session session =
        new Session(
            InputStream.nullInputStream(),
            output,
            new PrintWriter(errors, true),
            System.getenv(),
            false,
            false,
            false,
            true);
    int code = args.length == 0 ? describe(session) : Main.run(session, args);
    output.flush();
    out.writeInt(0);
    byte[] text = errors.toString().getBytes(UTF_8);
    out.writeInt(text.length);
    out.write(text);
    out.writeInt(code);
    out.flush();
  }

  /**
   * A row for each command: its name, its help, and its options that are flags, that can be negated
   * and that can be repeated.
   */
  private static int describe(Session session) {
    Rows rows = new Rows();
    Main.commandLine(session)
        .getSubcommands()
        .forEach(
            (name, command) -> {
              List<OptionSpec> options = command.getCommandSpec().options();
              rows.next()
                  .set("command", name)
                  .set("help", command.getUsageMessage())
                  .set("flags", names(options, option -> option.arity().max() == 0))
                  .set("negatable", names(options, OptionSpec::negatable))
                  .set("repeated", names(options, OptionSpec::isMultiValue));
            });
    rows.print(Format.typed(session.out()));
    return 0;
  }

  private static String names(List<OptionSpec> options, Predicate<OptionSpec> test) {
    return options.stream()
        .filter(test)
        .map(OptionSpec::longestName)
        .collect(Collectors.joining(" "));
  }

  /** Sends what is written as texts, none of them empty. */
  private final class Texts extends OutputStream {
    @Override
    public void write(int single) throws IOException {
      write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      if (length > 0) {
        out.writeInt(length);
        out.write(bytes, from, length);
      }
    }
  }
}
