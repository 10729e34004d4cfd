package org.cycledb.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/** The small run whose classes the launcher records, so that later commands start faster. */
final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "expand --harvest --alpha 0.5 --max-stability 1e3",
          "search --system lorenz --max-period 3",
          "observe --system lorenz zz=z^2");

  private Rehearsal() {}

  /** Takes the path of a scratch database. */
  public static void main(String[] args) {
    for (String command : COMMANDS) {
      Session session =
          new Session(
              InputStream.nullInputStream(),
              Writer.nullWriter(),
              new PrintWriter(Writer.nullWriter()),
              Map.of("CYCLEDB_DB", args[0]),
              false,
              false,
              false,
              false);
      Main.run(session, command.split(" ", -1));
    }
  }
}
