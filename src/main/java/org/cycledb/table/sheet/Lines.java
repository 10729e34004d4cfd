package org.cycledb.table.sheet;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.cycledb.cycle.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines with any line ends, counts them, and refuses one that is too long before it fills
 * memory.
 */
public final class Lines implements Closeable {
  private final Reader reader;
  private final String file;
  private final int longest;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int end;
  private boolean afterReturn;
  private long number;

  public Lines(Reader reader, String file, int longest) {
    this.reader = reader;
    this.file = file;
    this.longest = longest;
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  public @Nullable String next() throws IOException {
    line.setLength(0);
    while (position < end || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, start, position - start);
      if (line.length() > longest) {
        throw InputException.of(
            "%s, line %s: the line is longer than the limit of %s characters. Check that this is a"
                + " table.",
            file, number + 1, longest);
      }
      if (position < end) {
        afterReturn = buffer[position++] == '\r';
        return finish();
      }
    }
    return line.isEmpty() ? null : finish();
  }

  /**
   * Drops a byte-order mark, which joined files have on later lines too, and the end-of-file mark
   * of DOS.
   */
  private String finish() {
    number++;
    int start = 0;
    while (start < line.length()
        && (line.charAt(start) == '\uFEFF' || line.charAt(start) == '\u001A')) {
      start++;
    }
    return line.substring(start);
  }

  private boolean fill() throws IOException {
    end = Math.max(0, reader.read(buffer));
    position = 0;
    return end > 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
