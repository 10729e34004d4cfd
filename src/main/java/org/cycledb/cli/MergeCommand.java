package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.output.Rows;

final class MergeCommand extends BaseCommand {
  private final Argument<List<Path>> parts =
      rest(0, "1..*", "PART", Path.class, "A database, with or without .mv.db, or an export.");

  MergeCommand() {
    super(
        "cycledb merge part1 part2 part3",
        "Joins shards, or any databases and exports, into this database.",
        "Their order does not matter, and a part that is there already adds nothing.");
  }

  @Override
  int run() {
    Rows rows = new Rows();
    database().merge(parts.get()).forEach(merged -> rows.next().append(merged.row()));
    return print(rows);
  }
}
