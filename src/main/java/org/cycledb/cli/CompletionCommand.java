package org.cycledb.cli;

import java.io.IOException;
import picocli.AutoComplete;

final class CompletionCommand extends BaseCommand {

  CompletionCommand() {
    super(
        "source <(cycledb completion)",
        "Prints a script that completes commands and options in bash and zsh.");
  }

  @Override
  int run() throws IOException {
    session().out().write(AutoComplete.bash("cycledb", Main.commandLine(session())));
    return 0;
  }
}
