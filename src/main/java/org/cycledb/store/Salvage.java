package org.cycledb.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Reporter;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.file.Engine;
import org.cycledb.store.file.Rewrite;
import org.cycledb.store.file.Schema;
import org.cycledb.store.file.WriterAccess;
import org.cycledb.store.h2.Pages;
import org.cycledb.store.h2.Remains;

/**
 * Saves all that is whole in a file that was cut short. The newest snapshot that is whole is taken
 * as it is, with its coverage and its history. Any later cycle that lies in a whole page is added,
 * and claims nothing.
 *
 * @param unfinished the metadata of a dataset that no whole snapshot has
 */
public record Salvage(
    DatabaseFile file,
    Reporter reporter,
    Store.Recall recall,
    Function<Identity, Metadata> unfinished) {
  /** Does nothing to a file that is sound. */
  public void run() {
    if (!Store.isDamaged(file)) {
      return;
    }

    try (WriterAccess access = new WriterAccess(file, reporter)) {
      // Another command may have saved it meanwhile.
      if (Store.isDamaged(file)) {
        access.whileClosed(this::replace);
      }
    }
  }

  private void replace() {
    List<String> notes = new ArrayList<>();
    Path kept =
        Rewrite.replaceDamaged(
            file,
            draft -> {
              if (!copyLastSnapshot(draft)) {
                Maintenance.deleteDraft(file);
                Schema.create(draft);
              }
              try (Store store = Store.alone(Engine.open(draft, true));
                  Remains remains = new Remains(file.path())) {
                Maintenance.sweep(store);
                notes.addAll(new LaterCycles(store, remains, unfinished).add());
              } catch (IOException e) {
                throw file.failure(e);
              }
              if (notes.isEmpty()) {
                throw InputException.of(
                    "%s holds no whole cycle, or is not a cycledb database. It was left untouched."
                        + " Copy it again from its source or a backup.",
                    file.path());
              }
            });
    reporter.tell(
        "%s was cut short or damaged, and what it recorded last is lost, which may be whole"
            + " datasets. Run the last commands that wrote to it again. The damaged file is now"
            + " %s.",
        file.path(), kept);
    notes.forEach(reporter::note);
  }

  private boolean copyLastSnapshot(DatabaseFile draft) {
    Maintenance.deleteDraft(file);
    try {
      Pages.copyLive(file.path(), draft.path());
      Store.upgrade(draft, file, recall);
      return true;
    } catch (IOException | InputException | StoreException noneIsWhole) {
      return false;
    }
  }
}
