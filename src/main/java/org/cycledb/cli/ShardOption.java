package org.cycledb.cli;

import java.util.Map;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** The options of a job that may be spread over a cluster. */
final class ShardOption extends OptionGroup {
  private final Argument<@Nullable String> text =
      option(
          "--shard",
          "K/N",
          "Does share K of N, for merge to join; slurm takes both from the job array. Without --db,"
              + " it goes to db/shard-K-of-N.");

  final Argument<Boolean> dryRun = flag("--dry-run", "Checks the arguments, and finds no cycle.");

  CycleDatabase database(BaseCommand command) {
    if (text.get() == null) {
      return command.database();
    }
    if (!text.get().matches("slurm|\\d{1,9}/\\d{1,9}")) {
      throw new InputException(
          "--shard is " + Text.quote(text.get()) + ", but must be K/N, such as 3/16, or slurm.");
    }
    String[] numbers = text.get().split("/", -1);
    Shard shard =
        numbers.length == 1
            ? ofArray(command.session().environment())
            : Shard.of(Long.parseLong(numbers[0]), Long.parseLong(numbers[1]));
    command.defaultPath(
        CycleDatabase.DEFAULT_PATH.resolveSibling(
            "shard-" + shard.index() + "-of-" + shard.count()));
    return command.database().withShard(shard.index(), shard.count());
  }

  /** The task's place in the array, wherever that starts and whatever its step. */
  private static Shard ofArray(Map<String, String> environment) {
    long task = number(environment, "ID", "");
    long count = number(environment, "COUNT", "");
    long first = number(environment, "MIN", "1");
    long step = Math.max(1, number(environment, "STEP", "1"));
    if (count == 1) {
      throw new InputException(
          "the job array has only the task "
              + task
              + ", so the number of shards is unknown. To run one shard again, give --shard K/N.");
    }
    long last = first + (count - 1) * step;
    if (number(environment, "MAX", Long.toString(last)) != last) {
      throw new InputException(
          "the job array has gaps, so a task's place in it is unknown. Use a plain range, such as"
              + " --array=1-16, or give --shard K/N.");
    }
    return Shard.of((task - first) / step + 1, count);
  }

  private static long number(Map<String, String> environment, String part, String fallback) {
    String value = environment.getOrDefault("SLURM_ARRAY_TASK_" + part, fallback);
    if (!value.matches("\\d{1,9}")) {
      throw InputException.of(
          "--shard slurm needs a job array, but SLURM_ARRAY_TASK_%s%s. Submit it with sbatch"
              + " --array=1-N, or give --shard K/N.",
          part, value.isEmpty() ? " is not set" : " is " + Text.quote(value));
    }
    return Long.parseLong(value);
  }
}
