package org.cycledb.table.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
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

  /** For a file that is read whole. The sizes that it claims are not believed. */
  static void requireSmall(Path path) throws IOException {
    try (ZipFile zip = open(path)) {
      long left = Grid.MOST_BYTES;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        left -= unpack(zip, entry, OutputStream.nullOutputStream(), left);
        if (left < 0) {
          throw Grid.beyond("32 MB unpacked");
        }
      }
    }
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

  /** As {@link #copy}, and checks the entry's sum. */
  static long unpack(ZipFile zip, ZipEntry entry, OutputStream out, long most) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      long count = copy(in, out, most);
      if (count <= most && in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("its checksum is wrong");
      }
      return count;
    }
  }

  /** Returns how many bytes were copied, and stops as soon as that is over the most. */
  static long copy(InputStream in, OutputStream out, long most) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long count = 0;
    for (int read = 0; read >= 0 && count <= most; read = in.read(buffer)) {
      out.write(buffer, 0, read);
      count += read;
    }
    return count;
  }
}
