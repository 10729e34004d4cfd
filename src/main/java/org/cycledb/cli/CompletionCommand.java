package org.cycledb.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Prints a script that completes commands and options in bash and zsh.",
    footer = "  source <(cycledb completion)")
final class CompletionCommand extends BaseCommand {
  @Override
  int run() throws IOException {
    session().out().write(AutoComplete.bash("cycledb", Main.commandLine(session())));
    return 0;
  }
}
