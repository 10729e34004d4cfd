package org.cycledb.cli;

import java.util.List;
import java.util.Optional;
import org.cycledb.audit.Finding;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Remedy;
import org.cycledb.output.Rows;

final class CheckCommand extends BaseCommand {
  private final Selection selection = include(new Selection());
  private final Argument<Boolean> thorough =
      flag(
          "--thorough", "Finds every cycle again and compares the counts, however many there are.");

  private final Argument<Boolean> rebuild =
      flag(
          "--rebuild",
          "First saves what is whole in a file that was cut short, and makes the blocks again from"
              + " the rows. If rows were changed, the coverage is withdrawn; harvest again"
              + " afterwards.");

  CheckCommand() {
    super(
        "cycledb check --alpha 0.5",
        "Audits the chosen datasets, or all of them. Exits with 1 if one is damaged.");
  }

  @Override
  int run() {
    if (rebuild.get()) {
      database().salvage();
    }
    Rows rows = new Rows("dataset", "check", "status", "detail");
    List<? extends DatasetRef> datasets =
        selection.isEmpty() ? database().datasets() : selection.datasets(this);
    Optional<Finding> schema = database().checkSchema();
    schema.ifPresent(finding -> rows.next().append(finding.row()));
    boolean damaged = false;
    for (DatasetRef dataset : datasets) {
      if (rebuild.get()) {
        Dataset rebuilt = database().rebuild(dataset);
        note(
            String.format(
                "%s was rebuilt, and has %s cycles%s",
                rebuilt.datasetName(),
                rebuilt.cycles(),
                rebuilt.coverage().bounds().isEmpty()
                    ? " and no coverage. Harvest or import again to complete it."
                    : "."));
      }
      for (Finding finding : database().check(dataset, thorough.get())) {
        if (!schema.equals(Optional.of(finding))) {
          rows.next()
              .set("dataset", dataset.datasetName())
              .append(finding.row())
              .set("detail", advice().explain(finding.detail(), null));
          damaged |= finding.status() == Finding.Status.DAMAGED;
        }
      }
    }
    print(rows);
    if (schema.isPresent()) {
      return fail(
          "the history of the schema is not the one that cycledb wrote. Export the datasets, and"
              + " import them into a new database.",
          null);
    }
    String mend =
        rebuild.get()
            ? "Mend the rows that it names, or drop the dataset and make it again."
            : "Rebuild, and then harvest or import again.";
    Remedy remedy = rebuild.get() ? null : Remedy.of(Remedy.Action.REBUILD, null);
    return damaged ? fail("the audit found damage. " + mend, remedy) : 0;
  }
}
