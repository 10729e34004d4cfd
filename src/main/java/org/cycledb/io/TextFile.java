package org.cycledb.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;
import org.cycledb.cycle.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A user's text file. Every reader of one comes through here.
 *
 * <p>Unless its encoding is named, it is UTF-8 or what its byte-order mark says. Detectors of code
 * pages take some sound UTF-8 for another, so none is used. A byte that is no text becomes U+FFFD,
 * which is refused wherever it would count, and is harmless in a comment.
 */
public record TextFile(Path path, @Nullable Charset encoding) {
  private static final int LARGEST_WHOLE_FILE = 1 << 20;

  public Reader reader() throws IOException {
    return decode(Files.newInputStream(path), encoding);
  }

  private static Reader decode(InputStream bytes, @Nullable Charset encoding) throws IOException {
    return encoding == null
        ? XmlStreamReader.builder().setInputStream(bytes).get()
        : new InputStreamReader(bytes, encoding);
  }

  /** Up to so many of its first letters, with line feeds for line ends. */
  public String start(int letters) throws IOException {
    try (Reader reader = reader()) {
      return start(reader, letters);
    }
  }

  private static String start(Reader reader, int letters) throws IOException {
    StringWriter text = new StringWriter();
    IOUtils.copyLarge(reader, text, 0, letters);
    return text.toString().replace("\uFEFF", "").replace("\u001A", "").replaceAll("\r+\n|\r", "\n");
  }

  /** The whole of a small file. */
  public static String read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return read(in, path.toString());
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  /** As {@link #read(Path)}, from a stream with this name. */
  public static String read(InputStream in, String name) throws IOException {
    String text = start(decode(in, null), LARGEST_WHOLE_FILE + 1);
    if (text.length() > LARGEST_WHOLE_FILE) {
      throw new InputException(
          name + " is larger than the limit of 1 MB. Check that it is the right file.");
    }
    if (isBinary(text)) {
      throw new InputException(name + " is a binary file, not text. Save it as UTF-8.");
    }
    return text;
  }

  public static boolean isBinary(String text) {
    return text.chars().anyMatch(letter -> letter < '\t' || (letter > '\r' && letter < 0x1A));
  }

  /** Whether some of its bytes were not text in the file's encoding. */
  public static boolean isGarbled(String text) {
    return text.indexOf('\uFFFD') >= 0;
  }
}
