package org.cycledb.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.UUID;
import org.cycledb.cycle.InputException;

/** Writes a file whole or not at all. */
public final class OutputFile {
  private OutputFile() {}

  /** Produces a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Throws an {@link InputException} unless the file, and any folders that it needs, can be made.
   */
  public static void check(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException("cannot write " + file + ": it is a folder. Name a file.");
    }
    if (isDevice(file)) {
      return;
    }
    Path folder = file.toAbsolutePath();
    do {
      folder = Objects.requireNonNull(folder.getParent());
    } while (!Files.exists(folder));
    try {
      Files.delete(Files.createTempFile(folder, ".probe", ""));
    } catch (IOException e) {
      throw new InputException(
          String.format(
              "cannot write %s: %s is not a folder that you may write to. Choose another file.",
              file, folder),
          e);
    }
  }

  /**
   * Writes under another name and then renames, so that a failure leaves an older file as it was.
   */
  public static void write(Path file, Content content) {
    Path draft = isDevice(file) ? file : file.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
          Files.createDirectories(folder);
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
          content.writeTo(out);
        }
        if (!draft.equals(file)) {
          Files.move(
              draft, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        if (!draft.equals(file)) {
          Files.deleteIfExists(draft);
        }
      }
    } catch (IOException e) {
      throw InputException.cannot("write", file, e);
    }
  }

  /** A pipe, a terminal or a link must be written through, not replaced. */
  private static boolean isDevice(Path file) {
    return Files.isSymbolicLink(file) || (Files.exists(file) && !Files.isRegularFile(file));
  }
}
