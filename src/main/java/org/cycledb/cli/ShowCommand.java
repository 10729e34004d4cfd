package org.cycledb.cli;

import java.util.Objects;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Words;
import org.cycledb.table.Rows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    description = "Prints one cycle, with a row for each of its points.",
    footer = "  cycledb show --alpha 0.5 0^6+")
final class ShowCommand extends BaseCommand {
  /** Every row repeats the word, so a longer one is printed with its runs as powers. */
  private static final int LONGEST_FULL_WORD = 5000;

  @Parameters(
      arity = "0..1",
      paramLabel = "SYMBOLS",
      description = "Any rotation of the cycle's word. A run may be written 0^6 or 0^{6}.")
  private @Nullable String word;

  @Mixin private Selection selection = new Selection();

  @Option(
      names = "--rank",
      paramLabel = "K",
      description = "Chooses the K-th least unstable cycle instead. Default: 1.")
  private @Nullable Integer rank;

  @Override
  int run() {
    if (word != null && rank != null) {
      throw new InputException("give the symbols or --rank, not both.");
    }
    DatasetRef dataset = selection.dataset(reporter());
    Orbit orbit =
        word == null
            ? database().show(dataset, rank == null ? 1 : rank)
            : database().show(dataset, word);
    Cycle cycle = orbit.cycle();
    String symbols = Objects.toString(cycle.symbols(), null);
    String shown =
        symbols != null && symbols.length() > LONGEST_FULL_WORD
            ? Words.abbreviate(symbols)
            : symbols;
    boolean spelled = symbols != null && symbols.length() == orbit.points().size();
    Rows rows = new Rows();
    for (int step = 0; step < Math.max(1, orbit.points().size()); step++) {
      rows.next()
          .set("dataset", dataset.datasetName())
          .set("symbols", shown)
          .set("period", cycle.period() == 0 ? null : cycle.period())
          .set("duration", cycle.duration())
          .set("translation", cycle.translation())
          .set("stability", cycle.stability())
          .set("log_stability", cycle.logStability());
      rows.set("step", orbit.points().isEmpty() ? null : step)
          .set("symbol", symbols != null && spelled ? symbols.substring(step, step + 1) : null);
      for (int i = 0; i < orbit.coordinates().size(); i++) {
        String name = orbit.coordinates().get(i);
        rows.set(
            name.matches("dataset|symbols?|period|duration|translation|(log_)?stability|step")
                ? "point_" + name
                : name,
            orbit.points().get(step)[i]);
      }
    }
    return print(rows);
  }

  /**
   * Keeps a word such as {@code -0+} from being taken for an option, by giving it a Unicode minus.
   */
  static String disguise(String argument) {
    return argument.matches("-[-+0-9^{}]*") && !argument.equals("--")
        ? "−" + argument.substring(1)
        : argument;
  }
}
