package org.cycledb.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/** The options that choose datasets. */
final class Selection extends OptionGroup {
  private final Argument<@Nullable String> alpha =
      option("--alpha", "A", "The intermittent map at this α > -1. Takes lists and ranges.");

  private final Argument<@Nullable String> system =
      option(
          "--system",
          "NAME|FILE",
          "A TOML file, or one that is built in: logistic, lanford, gauss, diffusive,"
              + " climbing-sine, lsv, henon, lozi, standard, lorenz, rossler, duffing,"
              + " kuramoto-sivashinsky, helium, three-hills, three-disk, lorentz-gas,"
              + " lorentz-gas-reduced, driven-gas.");

  private final Argument<List<String>> parameters =
      repeated(
          "--param",
          "K=V",
          "Sets a parameter of the system. Takes lists and ranges; may be repeated.");

  private final Argument<List<String>> names =
      repeated("--dataset", "NAME", "A stored dataset, by name. May be repeated.");

  boolean isEmpty() {
    return alpha.get() == null
        && system.get() == null
        && names.get().isEmpty()
        && parameters.get().isEmpty();
  }

  /** One for each combination of parameters, in the order given. Each must be sound. */
  List<DatasetRef> datasets(BaseCommand command) {
    return cases(command).all();
  }

  /** The same, for a command that goes on past a parameter that has no answer. */
  DatasetSweep cases(BaseCommand command) {
    Reporter reporter = command.reporter();
    boolean bySystem = alpha.get() != null || system.get() != null;
    if (bySystem == !names.get().isEmpty() || (!bySystem && !parameters.get().isEmpty())) {
      throw new InputException(
          "choose the cycles in one way: --alpha A, --system NAME with any --param K=V, or"
              + " --dataset NAME.");
    }
    if (!bySystem) {
      return new DatasetSweep(
          names.get().stream().map(command::stored).toList(), Map.of(), false, command);
    }
    List<Map<String, Double>> combinations = List.of(Map.of());
    if (alpha.get() != null) {
      combinations = vary(combinations, "alpha", Sweep.reals(alpha.get(), "--alpha", reporter));
    }
    for (String setting : parameters.get()) {
      // `a=1.4,b=0.3` sets two parameters, and `a=1.2,1.4` sweeps one.
      for (String pair : setting.split(",(?=[^,]*=)", -1)) {
        Map.Entry<String, String> parts = pair(pair, "--param");
        List<Double> values = Sweep.reals(parts.getValue(), "--param " + parts.getKey(), reporter);
        combinations = vary(combinations, parts.getKey(), values);
      }
    }
    List<DatasetRef> datasets = new ArrayList<>();
    Map<DatasetRef, InputException> unbuilt = new HashMap<>();
    for (Map<String, Double> values : combinations) {
      try {
        datasets.add(choose(values, command.advice()));
      } catch (InputException fault) {
        DatasetRef name =
            DatasetRef.named(
                Systems.nameInFile(Objects.toString(system.get(), Systems.OF_ALPHA), values)
                    .orElseThrow(() -> fault));
        datasets.add(name);
        unbuilt.put(name, fault);
      }
    }
    return new DatasetSweep(datasets, unbuilt, datasets.size() > 1, command);
  }

  private DatasetRef choose(Map<String, Double> values, Advice advice) {
    DynamicalSystem chosen =
        Systems.of(system.get() == null ? Systems.OF_ALPHA : system.get(), values);
    StringBuilder options =
        new StringBuilder(system.get() == null ? "" : " --system " + Text.shellWord(system.get()));
    for (Map.Entry<String, Double> each : new TreeMap<>(values).entrySet()) {
      String value = Numbers.format(each.getValue());
      options.append(
          system.get() == null
              ? " --alpha " + value
              : " --param " + Text.shellWord(each.getKey() + "=" + value));
    }
    advice.useChoice(chosen, options.toString());
    return chosen;
  }

  DatasetRef dataset(BaseCommand command) {
    return Sweep.only(datasets(command), "the choice of dataset");
  }

  static Map.Entry<String, String> pair(String text, String what) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new InputException(what + " " + Text.quote(text) + " is not of the form NAME=VALUE.");
    }
    return Map.entry(text.substring(0, equals).strip(), text.substring(equals + 1));
  }

  private static List<Map<String, Double>> vary(
      List<Map<String, Double>> combinations, String name, List<Double> values) {
    if (combinations.get(0).containsKey(name)) {
      throw InputException.of(
          "the parameter %s is given twice. For several values, write a list: %s=1.5,2.5",
          Text.quote(name), name);
    }
    if ((long) combinations.size() * values.size() > Sweep.MOST_VALUES) {
      throw InputException.of(
          "the parameters have more than the limit of %s combinations. Shorten the lists.",
          Sweep.MOST_VALUES);
    }
    List<Map<String, Double>> varied = new ArrayList<>();
    for (Map<String, Double> combination : combinations) {
      for (double value : values) {
        Map<String, Double> longer = new HashMap<>(combination);
        longer.put(name, value);
        varied.add(longer);
      }
    }
    return varied;
  }
}
