package org.cycledb.store.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.function.Consumer;
import org.cycledb.cycle.InputException;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.Pages;

/**
 * Replaces a database's file by a copy of what is live in it. The file is only read, and one rename
 * ends the work, so a kill or a full disk at any moment leaves the old file or the new one.
 *
 * <p>H2's own {@code SHUTDOWN COMPACT} builds its copy under a name that any other process deletes
 * as it opens the database.
 */
public final class Rewrite {
  private Rewrite() {}

  /**
   * Copies, changes the copy, checks it and puts it in place. The caller must be the one writer.
   */
  public static void run(DatabaseFile file, Consumer<DatabaseFile> change) {
    withDraft(
        file,
        draft -> {
          try (Engine original = Engine.open(file, false)) {
            if (original.pages().shared()) {
              throw file.inUse();
            }
          }
          Path real = file.realPath();
          Pages.copyLive(real, draft.path());
          copyAccess(real, draft.path());
          requireWritten(draft, file);
          change.accept(draft);
          requireWritten(draft, file);
          publish(draft, file);
          return real;
        });
  }

  private interface Drafting {
    /** Returns the file that it leaves behind. */
    Path apply(DatabaseFile draft) throws IOException;
  }

  /** Works on a draft that is deleted afterwards, and whose failures name the file itself. */
  private static Path withDraft(DatabaseFile file, Drafting work) {
    DatabaseFile draft = file.draft();
    try {
      try {
        return work.apply(draft);
      } finally {
        Files.deleteIfExists(draft.path());
      }
    } catch (IOException e) {
      throw file.failure(e);
    } catch (StoreException e) {
      // The user has never heard of the draft.
      throw e.getCause() == null ? e : file.failure(e);
    }
  }

  /** H2 says nothing if its last write, on closing, finds the disk full. */
  static void requireWritten(DatabaseFile draft, DatabaseFile target) {
    try (Engine engine = Engine.open(draft, false)) {
      Schema.version(engine);
    } catch (InputException e) {
      throw target.failure(new IOException("the new file could not be written whole"));
    }
  }

  private static void publish(DatabaseFile draft, DatabaseFile file) throws IOException {
    Inventory copied;
    try (Engine engine = Engine.open(draft, false)) {
      copied = engine.call(Inventory::of);
    }
    force(draft);
    // While the old file is open here, no program that ignores the claim can write to it.
    try (Engine original = Engine.open(file, false)) {
      if (!copied.equals(original.call(Inventory::of))) {
        throw file.inUse();
      }
      Files.move(draft.path(), file.realPath(), StandardCopyOption.ATOMIC_MOVE);
    } catch (AccessDeniedException e) {
      // Windows replaces no file that is open.
      Files.move(draft.path(), file.realPath(), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static void copyAccess(Path from, Path to) throws IOException {
    PosixFileAttributeView target = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (target != null) {
      PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
      try {
        target.setPermissions(old.permissions());
        target.setGroup(old.group());
        target.setOwner(old.owner());
      } catch (FileSystemException e) {
        // Only the superuser may give a file away, and some disks keep no permissions.
      }
    }
  }

  private static void force(DatabaseFile draft) throws IOException {
    try (FileChannel channel = FileChannel.open(draft.path(), StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  /**
   * Puts a new database in the place of a damaged one. The caller must be the one writer.
   *
   * @param make makes the new one, at the place that it is given
   * @return the new name of the damaged file
   */
  public static Path replaceDamaged(DatabaseFile file, Consumer<DatabaseFile> make) {
    return withDraft(
        file,
        draft -> {
          make.accept(draft);
          requireWritten(draft, file);
          copyAccess(file.realPath(), draft.path());
          force(draft);
          Path kept = file.setAside();
          Files.move(draft.path(), file.realPath(), StandardCopyOption.ATOMIC_MOVE);
          return kept;
        });
  }
}
