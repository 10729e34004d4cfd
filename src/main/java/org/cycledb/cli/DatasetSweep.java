package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.output.Rows;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Searchable;

/**
 * The datasets that one command works through. In a sweep of parameters, one at which the system
 * has no answer gets empty rows and a note, and the rest go on.
 *
 * @param unbuilt the reason for each dataset whose system could not be made
 */
record DatasetSweep(
    List<DatasetRef> datasets,
    Map<DatasetRef, InputException> unbuilt,
    boolean sweep,
    BaseCommand command) {

  /** Every one; the first fault if a system could not be made. */
  List<DatasetRef> all() {
    for (DatasetRef dataset : datasets) {
      if (unbuilt.containsKey(dataset)) {
        throw unbuilt.get(dataset);
      }
    }
    return datasets;
  }

  /** Refuses harvests that are too large, before any is begun. */
  DatasetSweep judged(CycleDatabase database, List<Bounds> bounds) {
    if (datasets.size() > 1) {
      database.judgeHarvests(
          datasets.stream()
              .filter(
                  dataset ->
                      !unbuilt.containsKey(dataset)
                          && !(dataset instanceof DynamicalSystem system
                              && Searchable.mustSearch(system, bounds)))
              .toList(),
          bounds,
          sweep);
    }
    return this;
  }

  /** The result for each dataset that has one. It is a fault if none has. */
  <T> Map<DatasetRef, T> results(Function<DatasetRef, T> work) {
    Map<DatasetRef, T> results = new LinkedHashMap<>();
    Map<String, InputException> faults = new LinkedHashMap<>();
    for (DatasetRef dataset : datasets) {
      try {
        if (unbuilt.containsKey(dataset)) {
          throw unbuilt.get(dataset);
        }
        results.put(dataset, work.apply(dataset));
      } catch (InputException fault) {
        // What another command would mend is no property of the parameter, though one that is not
        // there may be skipped.
        if (!sweep || (fault.remedy() != null && !command.skipsMissing())) {
          throw fault;
        }
        faults.put(dataset.datasetName(), fault);
      }
    }
    if (results.isEmpty()) {
      throw faults.values().iterator().next();
    }
    faults.forEach(
        (name, fault) ->
            command.note(name + " has no answer, and is left empty: " + fault.getMessage()));
    return results;
  }

  /** The rows of each dataset after its name and α, or these blanks in their place. */
  Rows rows(Function<DatasetRef, List<Row>> work, List<Row> blanks) {
    return rows(
        work,
        blanks,
        dataset ->
            unbuilt.containsKey(dataset)
                ? new Row().set("dataset", dataset.datasetName()).set("alpha", null)
                : command.identity(dataset).row());
  }

  /** The same for rows that have no α, with one blank. */
  Rows rows(Function<DatasetRef, List<Row>> work) {
    return rows(
        work, List.of(new Row()), dataset -> new Row().set("dataset", dataset.datasetName()));
  }

  private Rows rows(
      Function<DatasetRef, List<Row>> work, List<Row> blanks, Function<DatasetRef, Row> name) {
    Map<DatasetRef, List<Row>> results = results(work);
    Rows rows = new Rows();
    for (DatasetRef dataset : datasets) {
      Row start = name.apply(dataset);
      List<Row> own = results.getOrDefault(dataset, blanks);
      List<Quantity> zeros =
          own.stream().anyMatch(row -> row.get("drift") != null)
              ? command.zeros(dataset)
              : List.of();
      own.forEach(row -> rows.next().append(start).append(row).trivial(zeros));
    }
    return rows;
  }
}
