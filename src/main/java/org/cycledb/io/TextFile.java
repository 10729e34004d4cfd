package org.cycledb.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Opens a user's text file in whatever encoding it was saved. Every reader of users' files comes
 * through here.
 */
public final class TextFile {
  private static final int SAMPLE_BYTES = 8192;
  private static final int LARGEST_WHOLE_FILE = 1 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final Path path;
  private final Charset charset;
  private final boolean guessed;

  private TextFile(Path path, Charset charset, boolean guessed) {
    this.path = path;
    this.charset = charset;
    this.guessed = guessed;
  }

  /**
   * Works out the encoding: from a byte-order mark or the zeros of UTF-16, else UTF-8 if the whole
   * file is valid as that, else Windows-1252.
   *
   * @param shown the name for messages
   * @param encoding the user's word on it, or null
   */
  public static TextFile open(Path path, String shown, @Nullable Charset encoding)
      throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(path)) {
      head = in.readNBytes(SAMPLE_BYTES);
    }
    Charset marked = encoding != null ? encoding : marked(head);
    requireText(new String(head, marked == null ? WINDOWS : marked), shown);
    if (marked != null) {
      return new TextFile(path, marked, false);
    }
    try (Reader reader = Files.newBufferedReader(path)) {
      reader.transferTo(Writer.nullWriter());
      return new TextFile(path, UTF_8, false);
    } catch (CharacterCodingException e) {
      return new TextFile(path, WINDOWS, true);
    }
  }

  /** The whole of a small file, with line feeds for line ends. */
  public static String read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return read(in, path.toString());
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  /** As {@link #read(Path)}, from a stream with this name. */
  public static String read(InputStream in, String name) throws IOException {
    byte[] bytes = in.readNBytes(LARGEST_WHOLE_FILE + 1);
    if (bytes.length > LARGEST_WHOLE_FILE) {
      throw new InputException(
          name + " is larger than the limit of 1 MB. Check that it is the right file.");
    }
    Charset marked = marked(bytes);
    String text = new String(bytes, marked == null ? UTF_8 : marked);
    requireText(text, name);
    // A code page cannot be told from the bytes, and matters only outside comments.
    for (String line : text.lines().toList()) {
      if (line.replaceFirst("^([^'\"]*(['\"])[^'\"]*\\2)?[^'\"]*?(#|--).*", "$1").indexOf('\uFFFD')
          >= 0) {
        throw new InputException(
            name + " is not UTF-8, in the line " + Text.quote(line) + ". Save it as UTF-8.");
      }
    }
    return text.replace("\uFEFF", "").replaceAll("\r+\n|\r", "\n").replaceFirst("\u001A$", "");
  }

  /** A reader that fails on bytes that are not of the encoding. */
  public Reader reader() throws IOException {
    return new InputStreamReader(Files.newInputStream(path), charset.newDecoder());
  }

  public Charset charset() {
    return charset;
  }

  /** Whether the code page is an assumption. */
  public boolean guessed() {
    return guessed;
  }

  private static @Nullable Charset marked(byte[] head) {
    if (head.length < 4) {
      return null;
    }
    int start = ByteBuffer.wrap(head).getInt();
    if (start == 0xFFFE0000 || start == 0x0000FEFF) {
      return Charset.forName(start == 0x0000FEFF ? "UTF-32BE" : "UTF-32LE");
    }
    if (start >>> 8 == 0xEFBBBF) {
      return UTF_8;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (start >>> 16 == 0xFFFE || (zeros[1] > head.length / 3 && zeros[0] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return start >>> 16 == 0xFEFF || (zeros[0] > head.length / 3 && zeros[1] == 0)
        ? StandardCharsets.UTF_16BE
        : null;
  }

  private static void requireText(String sample, String name) {

    if (sample.chars().anyMatch(letter -> letter < '\t' || (letter > '\r' && letter < 0x1A))) {
      throw new InputException(name + " is a binary file, not text. Save or unpack it as text.");
    }
  }
}
