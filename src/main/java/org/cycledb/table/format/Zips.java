package org.cycledb.table.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.cycledb.table.sheet.Grid;

/** Reads zip files, which may be archives, workbooks or sets of arrays, within limits. */
final class Zips {
  enum Kind {
    ARCHIVE,
    WORKBOOK,
    ARRAYS,
    OTHER_DOCUMENT
  }

  private Zips() {}

  static Kind kind(Path path) throws IOException {
    try (ZipFile zip = open(path)) {
      List<ZipEntry> files = files(zip);
      if (zip.getEntry("xl/workbook.xml") != null) {
        return Kind.WORKBOOK;
      } else if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
        return Kind.OTHER_DOCUMENT;
      }
      return !files.isEmpty() && files.stream().allMatch(file -> file.getName().endsWith(".npy"))
          ? Kind.ARRAYS
          : Kind.ARCHIVE;
    }
  }

  /** A name that is not marked as UTF-8 may be in any code page. */
  static ZipFile open(Path path) throws IOException {
    return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
  }

  /**
   * The files of one that is read whole, by their names. The sizes that it claims are not believed.
   */
  static Map<String, byte[]> contents(Path path) throws IOException {
    Map<String, byte[]> contents = new LinkedHashMap<>();
    try (ZipFile zip = open(path)) {
      long left = Grid.MOST_BYTES;
      for (ZipEntry entry : files(zip)) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        left -= unpack(zip, entry, bytes, left);
        if (left < 0) {
          throw Grid.beyond("32 MB unpacked");
        }
        contents.put(entry.getName(), bytes.toByteArray());
      }
    }
    return contents;
  }

  /** Without folders, and the hidden files that macOS adds. */
  static List<ZipEntry> files(ZipFile zip) {
    return zip.stream()
        .filter(
            entry ->
                !entry.isDirectory() && !entry.getName().matches("(?s)(.*/)?(\\._.*|\\.DS_Store)"))
        .map(ZipEntry.class::cast)
        .toList();
  }

  /** Copies an entry, and checks its sum. It stops at one byte more than the most. */
  static long unpack(ZipFile zip, ZipEntry entry, OutputStream out, long most) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      long count = IOUtils.copyLarge(in, out, 0, most + 1);
      if (count <= most && in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("its checksum is wrong");
      }
      return count;
    }
  }
}
