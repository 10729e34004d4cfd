package org.cycledb.cli;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.cycledb.cycle.InputException;
import org.cycledb.plot.Quantity;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Judges the options of {@code plot}, so that none is ignored in silence. */
record FigureFlags(ParseResult parsed) {
  /** The options that some figure cannot use, by the figures that can. */
  private static final Map<String, String> USES =
      Map.of(
          "return-map",
          "--cycle --rank",
          "map",
          "--cycle --rank --harvest",
          "stability",
          "--max-stability --max-period --harvest",
          "conservation",
          "--max-stability --max-period --harvest --function --smooth --kernel",
          "diffusion",
          "--max-stability --max-period --harvest --function --smooth --kernel --quantity --average"
              + " --trajectories --steps --time --seed",
          "convergence",
          "--max-stability --max-period --harvest --function --smooth --kernel --quantity"
              + " --average",
          "error",
          "--max-stability --max-period --harvest --quantity --average",
          "resonances",
          "--max-stability --max-period --harvest --function --smooth --kernel --real --imag"
              + " --quantum --representation --maslov --action",
          "msd",
          "--trajectories --steps --time --seed");

  private boolean given(String flag) {
    return parsed.hasMatchedOption(flag);
  }

  void check(String name, @Nullable Quantity quantity) {
    if (!USES.containsKey(name)) {
      throw InputException.of(
          "there is no figure %s. %s",
          Text.quote(name), Text.suggest(name, new TreeSet<>(USES.keySet())));
    }
    boolean harvest = given("--harvest");
    for (String flag : new TreeSet<>(List.of(String.join(" ", USES.values()).split(" ")))) {
      List<String> users =
          USES.keySet().stream()
              .filter(figure -> USES.getOrDefault(figure, "").contains(flag))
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
    if (means + (quantity == null ? 0 : 1) > 1) {
      throw new InputException("a figure shows one thing. Give --quantity or one --average.");
    }
    if (given("--cycle") && given("--rank")) {
      throw new InputException("give --cycle or --rank, not both.");
    }
    if (given("--allow-huge") && !harvest) {
      throw new InputException(
          "--allow-huge has no use without --harvest. Add that, or leave it out.");
    }
    if (simulates() && quantity == Quantity.ZETA) {
      throw new InputException(
          "a simulation gives no zeta. Choose another --quantity, or leave out the simulation's"
              + " size.");
    }
  }

  boolean simulates() {
    return given("--trajectories") || given("--steps") || given("--time") || given("--seed");
  }
}
