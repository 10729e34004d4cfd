package org.cycledb.table.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Weighing;
import org.cycledb.cycle.Words;
import org.cycledb.io.TextFile;
import org.cycledb.output.Row;
import org.cycledb.support.Hash;
import org.cycledb.support.Text;
import org.cycledb.table.CycleFile;
import org.cycledb.table.ImportOptions;
import org.cycledb.table.sheet.Lines;
import org.cycledb.table.sheet.Records;
import org.jspecify.annotations.Nullable;

/**
 * A file that {@link ExportWriter} wrote. Its coverage is believed only if its digest shows it to
 * be unchanged.
 */
public final class ExportFile implements CycleFile {
  private static final int LONGEST_LINE = Words.LONGEST + Records.LONGEST_LINE;
  private static final Pattern HEADING = Pattern.compile("# (\\w+): ?(.*)", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
  private static final String EDITED =
      " An export must stay as it was written. Export it again; or, to read what is left as a plain"
          + " table, delete its first line.";

  private final TextFile text;
  private final String file;
  private final Map<String, List<String>> heading = new HashMap<>();
  private final Identity identity;
  private final Layout layout;
  private final Coverage coverage;
  private final Coverage declared;
  private final Optional<Metadata> metadata;
  private final Optional<Weighing> weighing;
  private long firstLine;
  private long rows;

  private ExportFile(TextFile text, String file, ImportOptions options) throws IOException {
    this.text = text;
    this.file = file;
    try (Lines lines = new Lines(text, file, LONGEST_LINE)) {
      readHeading(lines);
      for (String line = lines.next(); line != null; line = lines.next()) {
        rows += line.isBlank() || line.startsWith("# end: ") ? 0 : 1;
      }
    }
    try {
      identity =
          new Identity(
              values("dataset").get(0),
              values("kind").get(0),
              String.join("\n", values("definition")),
              null);

      layout =
          new Layout(Integer.parseInt(values("translations").get(0).strip()), values("observable"));
      coverage = new Coverage(values("complete").stream().map(MetadataLines::bounds).toList());
      metadata = MetadataLines.read(this::values);
      weighing = Weighing.unpack(Base64.getDecoder().decode(String.join("", values("weights"))));
      if (weighing.isEmpty() && !values("weights").isEmpty()) {
        throw new IllegalArgumentException("the weights do not match their checksum");
      }
      if (!values("formulas").equals(ExportWriter.digest(values("formula")))) {
        throw new IllegalArgumentException("the formulas do not match their digest");
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new InputException(file + " has a faulty heading." + EDITED, e);
    }
    declared = options.declared();
    boolean provable = !identity.isTable();
    if (options.describesColumns() || (provable && !declared.bounds().isEmpty())) {
      throw new InputException(
          file
              + " is an export, which says itself what its columns are and how complete it is."
              + " Leave those options out.");
    }
  }

  /** The export in this text; empty if it is anything else. */
  public static Optional<CycleFile> read(TextFile text, String file, ImportOptions options)
      throws IOException {
    return text.start(1024).stripLeading().startsWith(ExportWriter.MAGIC)
        ? Optional.of(new ExportFile(text, file, options))
        : Optional.empty();
  }

  private void readHeading(Lines lines) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      Matcher entry = HEADING.matcher(line.replaceFirst(" +$", ""));
      if (line.startsWith(ExportWriter.MAGIC)) {
        String version = line.substring(ExportWriter.MAGIC.length()).strip();
        if (!version.equals(Integer.toString(ExportWriter.VERSION))) {
          throw InputException.of(
              "%s has export format %s, but this cycledb reads up to %s. Upgrade cycledb.",
              file, Text.quote(version), ExportWriter.VERSION);
        }
      } else if (entry.matches()) {
        String value =
            ESCAPE.matcher(entry.group(2)).replaceAll(escape -> unescape(escape.group(1)));
        heading.computeIfAbsent(entry.group(1), unused -> new ArrayList<>()).add(value);
      } else if (line.strip().equals(String.join(",", ExportWriter.COLUMNS))) {
        firstLine = lines.number() + 1;
        return;
      }
    }
    throw new InputException(
        file + " is truncated or was changed: the row of column names is missing." + EDITED);
  }

  private static String unescape(String letter) {
    return Matcher.quoteReplacement(letter.replace('n', '\n').replace('r', '\r').replace('s', ' '));
  }

  private List<String> values(String key) {
    return heading.getOrDefault(key, List.of());
  }

  @Override
  public Identity identity(@Nullable String name) {
    return new Identity(
        name == null ? identity.name() : name, identity.kind(), identity.definition(), null);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public List<String> formulas() {
    return values("formula");
  }

  @Override
  public Coverage coverage() {
    return coverage.union(declared);
  }

  @Override
  public Optional<Metadata> metadata() {
    return metadata;
  }

  @Override
  public Optional<Weighing> weighing() {
    return weighing;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public List<Meaning> describe() {
    return ExportWriter.COLUMNS.stream().map(name -> new Meaning(name, name, null)).toList();
  }

  @Override
  public void forEach(Consumer<Row> action) throws IOException {
    long count = 0;
    long digest = ExportWriter.digest(identity, layout, coverage);
    boolean ended = false;
    try (Lines lines = new Lines(text, file, LONGEST_LINE)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (lines.number() < firstLine || line.isBlank()) {
          continue;
        }
        if (ended || (line.startsWith("# end: ") && line.indexOf(',') < 0)) {
          if (ended || !line.strip().equals(ExportWriter.ending(count, digest))) {
            throw InputException.of(
                "%s, line %s: the file was changed or joined to another: its %s cycles do not match"
                    + " its last line.%s",
                file, lines.number(), count, EDITED);
          }
          ended = true;
        } else {
          Cycle cycle = parse(line, lines.number());
          count++;
          digest = Hash.mix(digest, cycle.digest());
          action.accept(Row.of(lines.number(), cycle));
        }
      }
    }
    if (!ended) {
      throw InputException.of(
          "%s is truncated: it stops after %s cycles, without its last line.%s",
          file, count, EDITED);
    }
  }

  private Cycle parse(String line, long number) throws IOException {
    try {
      // Only the symbols can need quotes, and seldom do.
      String[] cells =
          line.startsWith("\"")
              ? CSVParser.parse(line, CSVFormat.RFC4180).getRecords().get(0).values()
              : line.split(",", -1);
      double[] logs = list(cells[8]);
      double[] phases = list(cells[9]);
      return Cycle.builder()
          .symbols(cells[0].isEmpty() ? null : Symbols.verbatim(cells[0]))
          .period(cells[1].isEmpty() ? 0 : Integer.parseInt(cells[1]))
          .duration(number(cells[2]))
          .translation(number(cells[3]))
          .stability(number(cells[4]), number(cells[5]))
          .moreTranslations(list(cells[6]))
          .observables(list(cells[7]))
          .multipliers(Multiplier.zip(logs, phases))
          .point(list(cells[10]))
          .residual(number(cells[11]))
          .build();
    } catch (IndexOutOfBoundsException
        | NumberFormatException
        | InputException
        | UncheckedIOException e) {
      throw new InputException(
          String.format(
              "%s, line %s: the row %s is truncated or faulty.%s",
              file, number, Text.quote(line), EDITED),
          e);
    }
  }

  private static double number(String cell) {
    return cell.isBlank() ? Double.NaN : Double.parseDouble(cell);
  }

  private static double[] list(String cell) {
    return cell.isEmpty()
        ? new double[0]
        : Arrays.stream(cell.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
