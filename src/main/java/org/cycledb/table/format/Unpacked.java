package org.cycledb.table.format;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.support.FirstFew;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** A file that can be read more than once: itself, or a copy of what a pipe, gzip or zip holds. */
public final class Unpacked implements Closeable {
  private static final long MOST_BYTES = 256 << 20;
  private static final int MOST_LAYERS = 3;
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?is)(.*/)?(read.?me|licen[cs]e|copying|citation)[^/]*|.*\\.(png|jpe?g|svg|pdf|eps)");

  private final List<Path> copies = new ArrayList<>();
  private Path path;
  private String name;

  public Unpacked(Path file) {
    path = file;
    name = file.toString();
  }

  /**
   * Takes off every wrapping. Of a zip archive it takes the member that is named, or else the only
   * one.
   */
  public Unpacked open(@Nullable String member, Reporter reporter) throws IOException {
    if (!Files.isRegularFile(path)) {
      try (InputStream in = Files.newInputStream(path)) {
        replace(in::transferTo);
      }
    }
    String wanted = member;
    try {
      for (int layers = 0; layers <= MOST_LAYERS; layers++) {
        String head = Sheets.head(path);
        if (head.startsWith("\u001F\u008B")) {
          Path packed = path;
          requireWithin(replace(out -> gunzip(packed, out)));
        } else if (head.startsWith(Sheets.ZIP) && Zips.kind(path) == Zips.Kind.ARCHIVE) {
          try (ZipFile zip = Zips.open(path)) {
            ZipEntry entry = choose(Zips.files(zip), wanted, reporter);
            requireWithin(replace(out -> Zips.unpack(zip, entry, out, MOST_BYTES)));
            name += "/" + Text.printable(entry.getName());
            wanted = null;
          }
        } else if (wanted != null) {
          throw new InputException(name + " is not a zip archive, so leave `member` out.");
        } else {
          return this;
        }
      }
    } catch (ZipException | EOFException e) {
      throw new InputException(
          name
              + " cannot be unpacked: "
              + Trees.reason(e)
              + ". It may be cut short or locked, or have had more appended to it. Copy it again,"
              + " or unpack it yourself.",
          e);
    }
    throw InputException.of(
        "%s is packed more than the limit of %s times. Unpack it first.", name, MOST_LAYERS);
  }

  /** Java's own reader would drop, in silence, whatever follows the last member. */
  private static long gunzip(Path packed, OutputStream out) throws IOException {
    try (InputStream in =
        GzipCompressorInputStream.builder().setPath(packed).setDecompressConcatenated(true).get()) {
      return IOUtils.copyLarge(in, out, 0, MOST_BYTES + 1);
    } catch (IOException e) {
      throw new ZipException(e.getMessage());
    }
  }

  private ZipEntry choose(List<ZipEntry> files, @Nullable String member, Reporter reporter) {
    List<ZipEntry> chosen =
        files.stream()
            .filter(
                file ->
                    member == null
                        ? files.size() == 1 || !NO_TABLE.matcher(file.getName()).matches()
                        : ("/" + file.getName()).endsWith("/" + member))
            .toList();
    FirstFew others = new FirstFew(20);
    files.stream()
        .filter(file -> chosen.size() != 1 || !chosen.contains(file))
        .forEach(file -> others.accept(() -> Text.quote(file.getName())));
    if (chosen.size() != 1) {
      throw InputException.of(
          "%s holds %s files: %s. Name one with `member`.", name, files.size(), others.list());
    }
    others.sentence(name + ": these of its files are not read").ifPresent(reporter::note);
    return chosen.get(0);
  }

  private long replace(IOFunction<OutputStream, Long> source) throws IOException {
    path = Files.createTempFile("cycledb", ".table");
    path.toFile().deleteOnExit();
    copies.add(path);
    try (OutputStream out = Files.newOutputStream(path)) {
      return source.apply(out);
    }
  }

  private void requireWithin(long bytes) {
    if (bytes > MOST_BYTES) {
      throw new InputException(
          name
              + " unpacks to more than the limit of 256 MB. If it is the right file, unpack it"
              + " first.");
    }
  }

  public Path path() {
    return path;
  }

  /** Its name in messages. */
  public String name() {
    return name;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
    }
  }
}
