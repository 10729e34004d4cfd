package org.cycledb.store.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Remedy;
import org.cycledb.io.WorkingFolder;
import org.cycledb.store.StoreException;
import org.cycledb.store.h2.Pages;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** The file of a database: its name, the names of its companions, and what can be wrong with it. */
public final class DatabaseFile {
  private static final String SUFFIX = ".mv.db";
  private static final int MOST_LINKS = 40;

  private final Path path;

  private DatabaseFile(Path path) {
    this.path = path;
  }

  /** The database at this path, given with or without {@code .mv.db}. Nothing is opened. */
  public static DatabaseFile at(Path given) {
    if (!given.isAbsolute()) {
      WorkingFolder.requireSpelled();
    }
    String text = given.toAbsolutePath().toString();
    // H2 reads all after a semicolon as settings, and turns a backslash into a slash.
    if (text.contains(";") || (File.separatorChar == '/' && text.contains("\\"))) {
      throw new InputException(
          "the database path "
              + Text.quote(text)
              + " holds a ';' or a backslash, which H2 would misread. Choose another with `path`.");
    }
    if (given.toString().isBlank()
        || text.endsWith(File.separator)
        || text.endsWith(File.separator + SUFFIX)) {
      throw InputException.of(
          "the database path %s names no file. Try `path` db/cycles.",
          Text.quote(given.toString()));
    }
    return new DatabaseFile(Path.of(text.endsWith(SUFFIX) ? text : text + SUFFIX));
  }

  /** The absolute path, with its suffix. */
  public Path path() {
    return path;
  }

  /** Whether there is a file. */
  public boolean exists() {
    return Files.exists(path);
  }

  /** Whether two spellings lead to one file. */
  public boolean isSameAs(DatabaseFile other) {
    return realPath().equals(other.realPath());
  }

  /** The bytes free on the disk that holds the file, or would hold it. */
  public long freeBytes() {
    Path existing = path;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return existing.toFile().getUsableSpace();
  }

  /**
   * The one path that all its spellings lead to, even if the file or its folder is yet to be made.
   */
  Path realPath() {
    try {
      Path real = path;
      for (int link = 0; link < MOST_LINKS && Files.isSymbolicLink(real); link++) {
        real = real.resolveSibling(Files.readSymbolicLink(real));
      }
      Path existing = real;
      while (!Files.exists(existing) && existing.getParent() != null) {
        existing = existing.getParent();
      }
      int depth = existing.getNameCount();
      real =
          existing.equals(real)
              ? real.toRealPath()
              : existing.toRealPath().resolve(real.subpath(depth, real.getNameCount())).normalize();
      if (!real.toString().endsWith(SUFFIX)) {
        throw InputException.of(
            "the database %s is a link to %s, which H2 cannot open. Give that file a name that ends"
                + " in .mv.db.",
            path, real);
      }
      return real;
    } catch (IOException e) {
      throw InputException.cannot("reach the database", path, e);
    }
  }

  /** A hidden file beside the real one, which lasts only while a writer is at work. */
  public Path companion(String ending) {
    Path real = realPath();
    return real.resolveSibling("." + real.getFileName() + ending);
  }

  /** Where the next version of the file is built, to be renamed into place. */
  public DatabaseFile draft() {
    return at(companion(".draft" + SUFFIX));
  }

  String url(boolean writing) {

    String name = path.toString();
    // A harvest only appends, so there is nothing to compact on closing.
    return "jdbc:h2:file:"
        + name.substring(0, name.length() - SUFFIX.length())
        + ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0"
        + (writing ? ";MAX_COMPACT_TIME=0" : ";ACCESS_MODE_DATA=r");
  }

  /** Throws an {@link InputException} unless there is a file that may be opened in this way. */
  public void requireUsable(boolean writing) {
    if (!exists()) {
      throw new InputException(
              "there is no database at " + path + ". Name another with `path`, or make one.")
          .withRemedy(Remedy.of(Remedy.Action.HARVEST, null));
    }
    if (!Files.isReadable(path) || (writing && !Files.isWritable(path))) {
      throw InputException.of(
          "the database %s%s. Change its permissions, or name another with `path`.",
          path, writing ? " is read-only" : " cannot be read");
    }
    if (!Files.isRegularFile(path) || path.toFile().length() <= Pages.HEADER_BYTES) {
      throw unreadable(null);
    }
  }

  RuntimeException unreadable(@Nullable Throwable cause) {
    if (cause != null && isFromLocking(cause)) {
      return lacksLocks(cause);
    }
    return new InputException(
            path
                + " is not a cycledb database, or is truncated or damaged. It was left untouched."
                + " Copy it again from its source or a backup, name another with `path`, or save"
                + " what is whole in it.",
            new Damage(cause))
        .withRemedy(Remedy.of(Remedy.Action.REBUILD, null));
  }

  /** The cause of each refusal of a file for what it holds. */
  private static final class Damage extends Exception {
    private static final long serialVersionUID = 1;

    Damage(@Nullable Throwable cause) {
      super(cause);
    }
  }

  /** Whether this fault says that the file is damaged. */
  public boolean isDamaged(InputException fault) {
    return fault.getCause() instanceof Damage && Files.isRegularFile(path);
  }

  /** Renames a damaged file, and returns its new path. */
  public Path setAside() {
    Path real = realPath();
    try {
      return Files.move(
          real,
          real.resolveSibling(real.getFileName() + ".damaged-" + real.toFile().lastModified()));
    } catch (IOException e) {
      throw InputException.cannot("rename", real, e);
    }
  }

  /** What changes whenever the file is written to or replaced. */
  List<Object> stamp() {
    try {
      BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
      return List.of(realPath(), now.size(), now.lastModifiedTime(), String.valueOf(now.fileKey()));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Whether the system refused to lock at all. Its message is in the user's language, so look at
   * the call.
   */
  static boolean isFromLocking(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
        .filter(IOException.class::isInstance)
        .flatMap(cause -> Stream.of(cause.getStackTrace()))
        .anyMatch(call -> call.getMethodName().equals("tryLock"));
  }

  StoreException lacksLocks(Throwable cause) {
    return new StoreException(
        "the file system of "
            + path
            + " does not support file locks, which a database needs. The file was left untouched."
            + " Put it on a local disk, with `path`, or have the disk mounted with locks: flock for"
            + " Lustre, and without nolock for NFS.",
        cause,
        null);
  }

  /** Explains a fault met while the database was open. */
  public StoreException failure(Exception fault) {
    if (isFromLocking(fault)) {
      return lacksLocks(fault);
    }
    Throwable root = fault;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof OutOfMemoryError error) {
      throw error;
    }

    String mend =
        root instanceof IOException
            ? "What was committed is kept. If the disk is full, free some space and run the command"
                + " again."
            : "Audit it.";
    return new StoreException(
        "the database " + path + " failed: " + reason(fault) + ". " + mend,
        fault,
        root instanceof IOException ? null : Remedy.of(Remedy.Action.CHECK, null));
  }

  /** The first line of the deepest cause that says anything. */
  static String reason(Throwable fault) {
    String reason = fault.toString();
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      reason = Objects.requireNonNullElse(cause.getMessage(), reason);
    }
    return reason.lines().findFirst().orElse("");
  }

  StoreException inUse() {
    return new StoreException(
        "the database "
            + path
            + " is in use. Wait for the other command to end, or close the SQL client that has it"
            + " open, and try again. To work side by side, give each writer its own `path`.",
        null,
        null);
  }
}
