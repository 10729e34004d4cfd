package org.cycledb.table.sheet;

import java.io.IOException;
import java.io.LineNumberReader;
import org.apache.commons.io.input.ProxyReader;
import org.apache.commons.lang3.StringUtils;
import org.cycledb.cycle.InputException;
import org.cycledb.io.TextFile;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a text. One that is too long is refused before it fills memory. */
public final class Lines extends ProxyReader {
  private final LineNumberReader lines = new LineNumberReader(this);
  private final String file;
  private final int longest;
  private int letters;

  public Lines(TextFile text, String file, int longest) throws IOException {
    super(text.reader());
    this.file = file;
    this.longest = longest;
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return lines.getLineNumber();
  }

  /** Without the byte-order mark that joined files have on later lines, or the end mark of DOS. */
  public @Nullable String next() throws IOException {
    letters = 0;
    String line = lines.readLine();
    requireWithin(line == null ? 0 : line.length(), number());
    return StringUtils.stripStart(line, "\uFEFF\u001A");
  }

  @Override
  protected void beforeRead(int wanted) {
    requireWithin(letters, number() + 1);
  }

  @Override
  protected void afterRead(int count) {
    letters += count;
  }

  private void requireWithin(int length, long line) {
    if (length > longest) {
      throw InputException.of(
          "%s, line %s: the line is longer than the limit of %s characters. Check that this is a"
              + " table.",
          file, line, longest);
    }
  }
}
