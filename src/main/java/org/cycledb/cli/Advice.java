package org.cycledb.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.StoreException;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/**
 * Turns the library's messages into the command line's: its options into flags, and a {@link
 * Remedy} into a command to paste. No other place spells a command, so none can forget the user's
 * database.
 */
final class Advice {
  /** The library's options, which its messages put in backticks, with the flag for each. */
  static final Map<String, String> FLAGS = flags();

  private static final String EXAMPLE = " --alpha 0.5 --max-stability 1e5";

  /** For each system that the user chose, the options that choose it alone. */
  private final Map<String, String> choices = new ConcurrentHashMap<>();

  private final Map<String, String> shortNames = new ConcurrentHashMap<>();
  private final boolean brief;
  private String database = "";

  /** For a terminal, which shows short names, or for anything else. */
  Advice(boolean brief) {
    this.brief = brief;
  }

  private static Map<String, String> flags() {
    Map<String, String> flags =
        new HashMap<>(
            Map.of(
                "path",
                "--db",
                "averages",
                "--average",
                "observables",
                "--observable",
                "withHugeHarvests",
                "--allow-huge",
                "means",
                "--mean",
                "fit",
                "--no-fit"));
    String names =
        "action aitken samples allowIncomplete columns completePeriod completeStability conserved"
            + " dataset decimalComma dimension encoding harvest id imag marginal maslov maxDuration"
            + " member maxPeriod maxStability method quantum rank real reciprocal representation"
            + " seed shard smooth steps table thorough threads timeLimit from trajectories where"
            + " bins keep lags time trajectory";
    for (String name : names.split(" ", -1)) {
      StringBuilder flag = new StringBuilder("--");
      for (int i = 0; i < name.length(); i++) {
        char letter = name.charAt(i);
        flag.append(Character.isUpperCase(letter) ? "-" : "").append(Character.toLowerCase(letter));
      }
      flags.put(name, flag.toString());
    }
    return Map.copyOf(flags);
  }

  /** Learns the database that the user named, by the option or by the environment. */
  void useDatabase(Path path) {
    database = " --db " + Text.shellWord(path.toString());
  }

  void useChoice(DynamicalSystem system, String options) {
    choices.put(system.datasetName(), options);
    if (brief) {
      useShortName(
          system.datasetName(), Systems.shortName(system.datasetName(), system.shortName()));
    }
  }

  void useShortName(String name, String shortName) {
    shortNames.put(name, shortName);
  }

  /** The name that a terminal shows for a dataset, if that has been learnt. */
  @Nullable String shortName(String name) {
    return shortNames.get(name);
  }

  /** The message of a fault, with its mend if it has one. */
  String explain(Throwable fault) {
    return explain(
        String.valueOf(fault.getMessage()),
        fault instanceof InputException input
            ? input.remedy()
            : fault instanceof StoreException store ? store.remedy() : null);
  }

  String explain(String message, @Nullable Remedy remedy) {
    String spelled =
        message
            .replace("set `conserved` to false", "pass --no-conserved")
            .replace("set `fit` to false", "pass --no-fit");
    for (Map.Entry<String, String> option : FLAGS.entrySet()) {
      spelled = spelled.replace("`" + option.getKey() + "`", option.getValue());
    }
    for (Map.Entry<String, String> name : shortNames.entrySet()) {
      // A name in quotes is the subject of the message, and may be another system's.
      spelled =
          spelled.replaceAll(
              "(?<![\\w'-])" + Pattern.quote(name.getKey()),
              Matcher.quoteReplacement(name.getValue()));
    }
    return Text.printable(remedy == null ? spelled : spelled + " " + command(remedy) + database);
  }

  private String command(Remedy remedy) {
    DatasetRef dataset = remedy.dataset();
    String name = dataset == null ? "" : " --dataset " + Text.shellWord(dataset.datasetName());
    String target =
        dataset == null ? EXAMPLE : choice(dataset).orElse(name) + " " + remedy.bounds();
    return switch (remedy.action()) {
      case HARVEST -> "To harvest, run: cycledb harvest" + target;
      case SEARCH -> "To search, run: cycledb search" + target;

      case CHECK -> "To see what is wrong, run: cycledb check" + name;
      case REBUILD -> "To rebuild, run: cycledb check --rebuild" + name;
      case UPGRADE -> "To upgrade it, run: cycledb compact";
      case COMPACT -> "To shrink the file, run: cycledb compact";
    };
  }

  /** A system that is not stored yet has no name to be chosen by. */
  private Optional<String> choice(DatasetRef dataset) {
    return Optional.ofNullable(choices.get(dataset.datasetName()))
        .or(
            () ->
                Systems.given(dataset)
                    .map(system -> system.identity().alpha())
                    .map(alpha -> " --alpha " + Numbers.format(alpha)));
  }
}
