package org.cycledb.cli;

import org.cycledb.output.Row;

final class CompactCommand extends BaseCommand {

  CompactCommand() {
    super(
        "cycledb compact",
        "Shrinks the database's file to what it holds, as after a drop that was cut short.");
  }

  @Override
  int run() {
    return print(new Row().set("bytes_freed", database().compact()));
  }
}
