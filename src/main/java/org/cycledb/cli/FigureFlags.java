package org.cycledb.cli;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.plot.Quantity;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Judges the options of {@code plot}, so that none is ignored in silence. */
record FigureFlags(ParseResult parsed) {
  private static final String CYCLES = "--max-stability --max-period --harvest";
  private static final String EXPANSION = CYCLES + " --function --smooth --kernel";
  private static final String SIMULATION = "--trajectories --steps --time --seed";

  /** The options that some figure cannot use, by the figures that can. */
  private static final Map<String, String> USES =
      Map.ofEntries(
          Map.entry("return-map", "--cycle --rank"),
          Map.entry("map", "--cycle --rank --harvest"),
          Map.entry("stability", CYCLES),
          Map.entry("conservation", EXPANSION),
          Map.entry("diffusion", EXPANSION + " --quantity --average " + SIMULATION),
          Map.entry("sweep", CYCLES + " --quantity --average " + SIMULATION),
          Map.entry("convergence", EXPANSION + " --quantity --average"),
          Map.entry("error", CYCLES + " --quantity --average"),
          Map.entry(
              "resonances",
              EXPANSION + " --real --imag --quantum --representation --maslov --action"),
          Map.entry("pressure", CYCLES + " --conserved --q"),
          Map.entry("spectrum", CYCLES + " --conserved --q"),
          Map.entry("rate", CYCLES + " --conserved --beta --average"),
          Map.entry("msd", SIMULATION));

  private boolean given(String flag) {
    return parsed.hasMatchedOption(flag);
  }

  /** Judges them all, and gives the quantity of a figure that is drawn from expansions. */
  @Nullable Quantity check(String name, @Nullable String column) {
    if (!USES.containsKey(name)) {
      throw InputException.of(
          "there is no figure %s. %s",
          Text.quote(name), Text.suggest(name, new TreeSet<>(USES.keySet())));
    }
    boolean harvest = given("--harvest");
    for (String flag : new TreeSet<>(List.of(String.join(" ", USES.values()).split(" ")))) {
      List<String> users =
          USES.keySet().stream()
              .filter(figure -> (USES.get(figure) + " ").contains(flag + " "))
              .sorted()
              .toList();
      boolean sizesHarvest = harvest && name.equals("map") && flag.startsWith("--max-");
      if (given(flag) && !users.contains(name) && !sizesHarvest) {
        throw InputException.of(
            "the figure %s has no use for %s. Leave it out, or choose %s.",
            name, flag, String.join(" or ", users));
      }
    }
    int means = parsed.matchedOptionValue("--average", List.of()).size();
    if (means + (column == null ? 0 : 1) > 1) {
      throw new InputException("a figure shows one thing. Give --quantity or one --average.");
    }
    if (given("--cycle") && given("--rank")) {
      throw new InputException("give --cycle or --rank, not both.");
    }
    if (given("--allow-huge") && !harvest) {
      throw new InputException(
          "--allow-huge has no use without --harvest. Add that, or leave it out.");
    }
    Quantity quantity = column == null || name.equals("sweep") ? null : quantity(name, column);
    if (simulates() && quantity == Quantity.ZETA) {
      throw new InputException(
          "a simulation gives no zeta. Choose another --quantity, or leave out the simulation's"
              + " size.");
    }
    return quantity;
  }

  private static Quantity quantity(String figure, String column) {
    return Stream.of(Quantity.values())
        .filter(each -> each.name().equalsIgnoreCase(column))
        .findFirst()
        .orElseThrow(
            () ->
                InputException.of(
                    "the figure %s shows diffusion, lyapunov, escape_rate or zeta, not %s. The"
                        + " figure sweep shows any column of estimate.",
                    figure, Text.quote(column)));
  }

  boolean simulates() {
    return given("--trajectories") || given("--steps") || given("--time") || given("--seed");
  }
}
