package org.cycledb.cli;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Row;

final class ObserveCommand extends BaseCommand {
  private final Argument<List<String>> observables =
      rest(
          0,
          "0..*",
          "NAME=FORMULA",
          String.class,
          "What to store. Default: the observables of the system's file.");

  private final Selection selection = include(new Selection());

  private final Argument<List<String>> removed =
      repeated("--remove", "NAME", "Removes a stored observable instead. May be repeated.");

  ObserveCommand() {
    super(
        "cycledb observe --alpha 0.5 \"square=x^2\" \"size=abs(x)\"",
        "Stores the sums of formulas over a dataset's cycles, for SQL and later commands.",
        "Cycles that are found later get them too. To average a formula once, --average is"
            + " enough.");
  }

  @Override
  int run() {
    if (!removed.get().isEmpty() && !observables.get().isEmpty()) {
      throw new InputException("give observables to store or --remove, not both.");
    }
    return print(selection.cases(this).rows(this::observe));
  }

  private List<Row> observe(DatasetRef dataset) {
    CycleDatabase database = database();
    List<String> names = removed.get();
    if (names.isEmpty()) {
      names = database.observe(dataset, observables.get());
    } else {
      database.removeObservables(dataset, names);
    }
    long cycles = database.dataset(dataset).cycles();
    return names.stream()
        .map(name -> new Row().set("observable", name).set("cycles", cycles))
        .toList();
  }
}
