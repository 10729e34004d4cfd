package org.cycledb.table.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.io.TextFile;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Sheet;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its content, and reads it. */
public final class Sheets {
  static final String ZIP = "PK\u0003\u0004";
  private static final int SAMPLE = 1 << 16;

  private static final Pattern JSON =
      Pattern.compile(
          "\\s*+(?:\\[\\s*+[\\[{]|\\{\\s*+[\"'][^\"'\\n"
              + "]*+[\"']\\s*+:|\\[[^\\[\\]\\n"
              + ",]*+(?:\\[[^\\]\\n"
              + "]*+\\])?,[^\\n"
              + "]*\\] *\\n"
              + "\\s*+\\[[^\\n"
              + "]*,)");
  private static final Pattern MATHEMATICA =
      Pattern.compile(
          "(?s)\\s*+(?:\\(\\*.{0,2000}?\\*\\)\\s*+){0,20}(?:\\w++\\s*+=\\s*+\\{|(?:Dataset\\[\\s*+)?(?:\\{\\s*+(?:\\{|<\\||\"?\\w++\"?\\s*+->)|<\\||\\{[^{}\\n"
              + "]*+\\} *+\\n"
              + "\\s*+\\{))");

  private Sheets() {}

  private interface Reading {
    List<Grid> tables() throws IOException;
  }

  /** The chosen table of a binary file; empty if the file is text. */
  public static Optional<Sheet> binary(Path path, String file, List<Integer> wanted)
      throws IOException {
    String head = head(path);
    Reading reading = binaryReading(head, path);
    if (reading == null) {
      OtherFormats.refuse(head, file);
      return Optional.empty();
    }
    return Optional.of(choose(reading, file, wanted));
  }

  /** A file's first bytes, as letters. */
  static String head(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
    }
  }

  private static @Nullable Reading binaryReading(String head, Path path) throws IOException {
    if (head.startsWith("\u0093NUMPY")) {
      return () -> TreeTables.in(NumpyTree.read(whole(path)));
    }
    if (head.startsWith(ZIP)) {
      return switch (Zips.kind(path)) {
        case ARRAYS -> () -> TreeTables.in(NumpyTree.archive(path));
        case WORKBOOK -> () -> Workbooks.read(path);
        default -> null;
      };
    }
    if (head.startsWith("MATLAB 5.0 MAT")) {
      return () -> TreeTables.in(MatlabTree.read(whole(path)));
    }
    if (head.matches("(?s)(.{512})?\\x89HDF\r\n.*")) {
      return () -> TreeTables.in(HdfTree.read(path));
    }
    return null;
  }

  /** The chosen table of a text file. */
  public static Sheet text(TextFile text, Path path, String file, List<Integer> wanted)
      throws IOException {
    Function<String, List<Grid>> reader =
        textReader(read(text, SAMPLE), file.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", ""));
    if (reader == null && !wanted.isEmpty()) {
      throw new InputException(file + " is one plain table, so leave `table` out.");
    }
    return reader == null
        ? new DelimitedSheet(text, file)
        : choose(
            () -> {
              requireSmall(path);
              return reader.apply(read(text, Grid.MOST_BYTES));
            },
            file,
            wanted);
  }

  /** Null for a table that is only delimited. */
  private static @Nullable Function<String, List<Grid>> textReader(String start, String name) {
    if (JSON.matcher(start).lookingAt() || name.matches("(?s).*\\.(jsonl?|ndjson)")) {
      return all -> TreeTables.in(JsonTree.read(all));
    }
    if (MATHEMATICA.matcher(start).lookingAt()) {
      return all -> TreeTables.in(MathematicaTree.read(all));
    }
    if (MarkdownTables.recognises(start) || name.endsWith(".md")) {
      return MarkdownTables::read;
    }
    return LatexTables.recognises(start) || name.endsWith(".tex") ? LatexTables::read : null;
  }

  private static String read(TextFile text, int most) throws IOException {
    StringBuilder all = new StringBuilder();
    char[] buffer = new char[SAMPLE];
    try (Reader reader = text.reader()) {
      for (int count = 0; count >= 0 && all.length() < most; count = reader.read(buffer)) {
        all.append(buffer, 0, count);
      }
    } catch (CharacterCodingException e) {
      throw new InputException(
          "the bytes are not text in the file's encoding. Name the right one with `encoding`.", e);
    }
    return all.toString()
        .replace("\uFEFF", "")
        .replace("\u001A", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .replace('\u00A0', ' ');
  }

  private static void requireSmall(Path path) throws IOException {
    if (Files.size(path) > Grid.MOST_BYTES) {
      throw Grid.beyond("32 MB");
    }
  }

  private static byte[] whole(Path path) throws IOException {
    requireSmall(path);
    return Files.readAllBytes(path);
  }

  private static Grid choose(Reading reading, String file, List<Integer> wanted) {
    try {
      return TableChoice.among(
          reading.tables().stream().filter(table -> !table.rows().isEmpty()).toList(), wanted);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    } catch (IOException
        | RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | AssertionError e) {
      // The libraries believe the sizes that a file claims, and fail in many ways when they are
      // false.
      throw new InputException(
          file
              + " is damaged, or beyond the limits of 32 MB and "
              + Grid.DEEPEST
              + " levels of nesting. Save it again, or as CSV.",
          e);
    }
  }
}
