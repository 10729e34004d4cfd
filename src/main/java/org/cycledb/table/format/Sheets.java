package org.cycledb.table.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOSupplier;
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

  /** The chosen table of a binary file; empty if the file is text. */
  public static Optional<Sheet> binary(Path path, String file, List<Integer> wanted)
      throws IOException {
    String head = head(path);
    Zips.Kind zip = head.startsWith(ZIP) ? Zips.kind(path) : null;
    if (head.startsWith("\u0093NUMPY")) {
      return Optional.of(choose(() -> TreeTables.in(NumpyTree.read(whole(path))), file, wanted));
    } else if (zip == Zips.Kind.ARRAYS) {
      return Optional.of(choose(() -> TreeTables.in(NumpyTree.archive(path)), file, wanted));
    } else if (zip == Zips.Kind.WORKBOOK) {
      return Optional.of(choose(() -> Workbooks.read(path), file, wanted));
    } else if (head.startsWith("MATLAB 5.0 MAT")) {
      return Optional.of(choose(() -> TreeTables.in(MatlabTree.read(whole(path))), file, wanted));
    } else if (head.matches("(?s)(.{512})?\\x89HDF\r\n.*")) {
      return Optional.of(choose(() -> TreeTables.in(HdfTree.read(path, file)), file, wanted));
    }
    OtherFormats.refuse(head, file);
    return Optional.empty();
  }

  /** A file's first bytes, as letters. */
  static String head(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
    }
  }

  /** The chosen table of a text file. */
  public static Sheet text(TextFile text, String file, List<Integer> wanted) throws IOException {
    String start = text.start(SAMPLE).replace('\u00A0', ' ');
    if (TextFile.isBinary(start)) {
      throw new InputException(
          file
              + " is a binary file, not text. Save or unpack it as text; or if it is UTF-16 with no"
              + " mark, pass `encoding` utf-16le.");
    }
    Function<String, List<Grid>> reader =
        textReader(start, file.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", ""));
    if (reader == null && !wanted.isEmpty()) {
      throw new InputException(file + " is one plain table, so leave `table` out.");
    }
    return reader == null
        ? new DelimitedSheet(text, file)
        : choose(
            () -> {
              requireSmall(text.path());
              return reader.apply(text.start(Grid.MOST_BYTES).replace('\u00A0', ' '));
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

  private static void requireSmall(Path path) throws IOException {
    if (Files.size(path) > Grid.MOST_BYTES) {
      throw Grid.beyond("32 MB");
    }
  }

  private static byte[] whole(Path path) throws IOException {
    requireSmall(path);
    return Files.readAllBytes(path);
  }

  private static Grid choose(IOSupplier<List<Grid>> reading, String file, List<Integer> wanted) {
    try {
      return TableChoice.among(
          reading.get().stream().filter(table -> !table.rows().isEmpty()).toList(), wanted);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    } catch (IOException
        | RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | AssertionError e) {
      // A library fails alike on a false size and on a feature that it lacks.
      throw new InputException(
          file
              + " cannot be read here: "
              + Trees.reason(e)
              + ". If the program that wrote it opens it, save the table alone, or as CSV. If not,"
              + " copy it again.",
          e);
    }
  }
}
