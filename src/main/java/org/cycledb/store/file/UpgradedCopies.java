package org.cycledb.store.file;

import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cycledb.cycle.Remedy;
import org.cycledb.store.StoreException;

/**
 * Temporary copies of files of an older schema, brought up to date for readers, who must not change
 * the files themselves. A command opens its database many times, so the last few copies are kept
 * until Java ends.
 */
public final class UpgradedCopies {
  private static final int MOST_KEPT = 3;

  /** By the stamp of the original, the oldest first. */
  private static final Map<List<Object>, DatabaseFile> COPIES = new LinkedHashMap<>();

  private UpgradedCopies() {}

  /**
   * Opens the copy of a file that is open for reading, and first makes and upgrades it if there is
   * none.
   */
  public static synchronized Engine open(Engine original, Consumer<DatabaseFile> upgrade) {
    List<Object> stamp = original.file().stamp();
    DatabaseFile copy = COPIES.get(stamp);
    if (copy == null || !copy.exists()) {
      if (COPIES.size() == MOST_KEPT) {
        delete(Objects.requireNonNull(COPIES.remove(COPIES.keySet().iterator().next())));
      }
      copy = make(original, upgrade);
      COPIES.put(stamp, copy);
    }
    return Engine.open(copy, false);
  }

  private static DatabaseFile make(Engine original, Consumer<DatabaseFile> upgrade) {
    DatabaseFile copy = null;
    try {
      copy = DatabaseFile.at(Files.createTempFile("cycledb", ".mv.db"));
      copy.path().toFile().deleteOnExit();
      original.pages().copyTo(copy.path());
      upgrade.accept(copy);
      Rewrite.requireWritten(copy, original.file());
      return copy;
    } catch (IOException | StoreException e) {
      if (copy != null) {
        delete(copy);
      }
      throw new StoreException(
          String.format(
              "the database %s is of an older schema, which is read through a copy, but none could"
                  + " be made in %s: %s. If that disk is full, free some space.",
              original.file().path(), System.getProperty("java.io.tmpdir"), DatabaseFile.reason(e)),
          e,
          Remedy.of(Remedy.Action.UPGRADE, null));
    }
  }

  /** Windows keeps one that is still being read until Java ends. */
  private static void delete(DatabaseFile copy) {
    boolean unused = copy.path().toFile().delete();
  }
}
