package org.cycledb.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.harvest.Harvest;
import org.cycledb.output.Rows;

final class MergeCommand extends BaseCommand {
  private final Argument<List<Path>> parts =
      rest(0, "1..*", "PART", Path.class, "A database, with or without .mv.db, or an export.");

  private final Argument<Boolean> requireWhole =
      flag("--require-whole", "Exits with 1 if a dataset still lacks shards afterwards.");

  MergeCommand() {
    super(
        "cycledb merge part1 part2 part3",
        "Joins shards, or any databases and exports, into this database.",
        "Their order does not matter, and a part that is there already adds nothing.");
  }

  @Override
  int run() {
    Rows rows = new Rows();
    List<Harvest> merged = database().merge(parts.get());
    merged.forEach(each -> rows.next().append(each.row()));
    print(rows);
    Stream<Integer> missing =
        merged.stream().flatMap(each -> database().missingShards(each.dataset()).stream());
    return requireWhole.get() && missing.findAny().isPresent()
        ? fail("shards are missing. Run them, and merge again.", null)
        : 0;
  }
}
