package org.cycledb.cycle;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A fault that the caller can mend. The message names the value and the mend. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private transient @Nullable Remedy remedy;

  /** Makes the exception with a message fit to show a user. */
  public InputException(String message) {
    super(message);
  }

  /** Makes the exception, keeping the lower-level fault for debugging. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Makes the exception from a sentence with a {@code %s} for each value. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static InputException of(String sentence, @Nullable Object... values) {
    return new InputException(String.format(sentence, values));
  }

  /** Adds the operation that mends the fault. */
  public InputException withRemedy(@Nullable Remedy operation) {
    remedy = operation;
    return this;
  }

  /** The operation that mends the fault; null if it takes other input instead. */
  public @Nullable Remedy remedy() {
    return remedy;
  }

  /** Describes a file that could not be used, as in "cannot read x.csv: it does not exist". */
  public static InputException cannot(String action, Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "it does not exist";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission is denied";
    } else if (cause instanceof FileAlreadyExistsException other) {
      reason = other.getFile() + " is a file, not a folder";

    } else {
      reason = cause instanceof FileSystemException other ? other.getReason() : cause.getMessage();
    }
    return new InputException(
        "cannot " + action + " " + file + ": " + reason + ". Check the path.", cause);
  }
}
