package org.cycledb.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.plot.Plotted;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** Judges the options of {@code plot}, so that none is ignored in silence. */
record FigureFlags(ParseResult parsed) {
  private static final String CYCLES = "--max-stability --max-period --harvest";
  private static final String EXPANSION = CYCLES + " --function --smooth --kernel";
  private static final String SIMULATION = "--trajectories --steps --time --seed";

  private static final String ESTIMATE = CYCLES + " --conserved";
  private static final String ZEROS =
      EXPANSION + " --real --imag --quantum --representation --maslov --action";
  private static final String SWEEP_OF = "sweep --of ";

  /** The options that some figure cannot use, by the figures that can. */
  private static final Map<String, String> USES =
      Map.ofEntries(
          Map.entry("return-map", "--cycle --rank --id"),
          Map.entry("map", "--cycle --rank --id --harvest"),
          Map.entry("stability", CYCLES),
          Map.entry("conservation", EXPANSION),
          Map.entry("diffusion", EXPANSION + " --quantity --average " + SIMULATION),
          Map.entry("sweep", ESTIMATE + " --no-fit --of --quantity --average " + SIMULATION),
          Map.entry(SWEEP_OF + "expand", EXPANSION + " --quantity --average " + SIMULATION),
          Map.entry(SWEEP_OF + "pressure", ESTIMATE + " --quantity --q"),
          Map.entry(SWEEP_OF + "fluctuations", ESTIMATE + " --quantity --average --order --beta"),
          Map.entry(SWEEP_OF + "resonances", ZEROS + " --quantity"),
          Map.entry(SWEEP_OF + "simulate", "--quantity --average " + SIMULATION),
          Map.entry("convergence", EXPANSION + " --quantity --average"),
          Map.entry("error", CYCLES + " --quantity --average"),
          Map.entry("resonances", ZEROS),
          Map.entry("pressure", ESTIMATE + " --q"),
          Map.entry("spectrum", ESTIMATE + " --q"),
          Map.entry("rate", ESTIMATE + " --beta --average"),
          Map.entry("density", ESTIMATE + " --of --bins --no-fit"),
          Map.entry("correlation", CYCLES + " --of --lags"),
          Map.entry("shadow", CYCLES + " --time --steps --seed"),
          Map.entry("msd", SIMULATION));

  private boolean given(String flag) {
    return parsed.hasMatchedOption(flag);
  }

  /** Judges them all, and gives the quantity of a figure that is drawn from expansions. */
  @Nullable Plotted check(String chosen, SweepPlot.Source source, @Nullable String column) {
    Set<String> figures = new TreeSet<>(USES.keySet());
    figures.removeIf(each -> each.startsWith(SWEEP_OF));
    if (!figures.contains(chosen)) {
      throw InputException.of(
          "there is no figure %s. %s", Text.quote(chosen), Text.suggest(chosen, figures));
    }
    boolean sweep = chosen.equals("sweep");
    String name =
        sweep && source != SweepPlot.Source.ESTIMATE
            ? SWEEP_OF + source.name().toLowerCase(Locale.ROOT)
            : chosen;
    boolean harvest = given("--harvest");
    for (String flag : new TreeSet<>(List.of(String.join(" ", USES.values()).split(" ")))) {
      List<String> users =
          USES.keySet().stream()
              .filter(figure -> (USES.get(figure) + " ").contains(flag + " "))
              .filter(figure -> sweep || !figure.startsWith(SWEEP_OF) || flag.equals("--order"))
              .sorted()
              .toList();
      boolean sizesHarvest = harvest && name.equals("map") && flag.startsWith("--max-");
      boolean chooses = sweep && flag.equals("--of");
      if (given(flag) && !users.contains(name) && !sizesHarvest && !chooses) {
        throw InputException.of(
            "the figure %s has no use for %s. Leave it out, or choose %s.",
            name, flag, String.join(" or ", users));
      }
    }
    int means = parsed.matchedOptionValue("--average", List.of()).size();
    if (means > 1 || (means > 0 && column != null && !sweep)) {
      throw new InputException("a figure shows one thing. Give --quantity or one --average.");
    }
    for (List<String> pair :
        List.of(
            List.of("--cycle", "--rank"),
            List.of("--cycle", "--id"),
            List.of("--rank", "--id"),
            List.of("--order", "--beta"))) {
      if (pair.stream().allMatch(this::given)) {
        throw InputException.of("give %s, not both.", String.join(" or ", pair));
      }
    }
    if (given("--allow-huge") && !harvest) {
      throw new InputException(
          "--allow-huge has no use without --harvest. Add that, or leave it out.");
    }
    Plotted quantity = column == null || sweep ? null : quantity(name, column);
    if (simulates() && quantity == Plotted.ZETA) {
      throw new InputException(
          "a simulation gives no zeta. Choose another --quantity, or leave out the simulation's"
              + " size.");
    }
    return quantity;
  }

  private static Plotted quantity(String figure, String column) {
    return Stream.of(Plotted.values())
        .filter(each -> each.name().equalsIgnoreCase(column))
        .findFirst()
        .orElseThrow(
            () ->
                InputException.of(
                    "the figure %s shows diffusion, lyapunov, escape_rate or zeta, not %s. The"
                        + " figure sweep shows any column.",
                    figure, Text.quote(column)));
  }

  boolean simulates() {
    return given("--trajectories") || given("--steps") || given("--time") || given("--seed");
  }
}
