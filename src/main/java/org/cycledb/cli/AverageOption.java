package org.cycledb.cli;

import java.util.List;
import java.util.Map;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.system.Formulas;
import org.cycledb.system.Observed;
import org.cycledb.system.Systems;

/** The observables that a command is to average. */
final class AverageOption extends OptionGroup {
  final Argument<List<String>> requests =
      repeated(
          "--average",
          "NAME[=FORMULA]",
          "Adds the mean of an observable, or of a formula such as \"square=x^2\". May be"
              + " repeated.");

  /**
   * The same for a simulation, which knows only its system: the name of a stored observable gets
   * its formula.
   */
  List<String> spelled(BaseCommand command, DatasetRef dataset) {
    Map<String, String> declared = Systems.given(dataset).map(Formulas::of).orElse(Map.of());
    List<String> variables =
        command.system(dataset).as(Observed.class).map(Observed::variables).orElse(List.of());
    boolean needed =
        requests.get().stream()
            .anyMatch(
                each ->
                    each.matches("[\\p{L}\\d_]+")
                        && !declared.containsKey(each)
                        && !variables.contains(each));
    Map<String, String> stored =
        needed && command.database().shortNames().containsKey(dataset.datasetName())
            ? command.database().observables(dataset)
            : Map.of();
    return requests.get().stream()
        .map(
            each ->
                declared.containsKey(each) || stored.getOrDefault(each, "").isEmpty()
                    ? each
                    : each + "=" + stored.get(each))
        .toList();
  }
}
