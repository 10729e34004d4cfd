package org.cycledb.table.export;

import java.io.Writer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Weighing;
import org.cycledb.output.Column;
import org.cycledb.output.CsvPrinter;
import org.cycledb.support.Hash;
import org.cycledb.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Writes the export format, which {@code docs/architecture.md} defines and {@link ExportFile} reads
 * back bit for bit.
 */
public final class ExportWriter implements Consumer<Cycle> {
  static final String MAGIC = "# cycledb export ";
  static final int VERSION = 1;
  static final List<String> COLUMNS =
      List.of(
          ("symbols period duration translation stability log_stability more_translations"
                  + " observables log_multipliers multiplier_phases point residual")
              .split(" "));

  private final CsvPrinter printer;
  private long count;
  private long digest;

  /** Writes the heading. The coverage must be that of the cycles that will follow. */
  public ExportWriter(
      Writer out,
      Identity identity,
      Layout layout,
      List<String> formulas,
      Coverage coverage,
      Metadata metadata,
      Optional<Weighing> weighing) {
    printer = new CsvPrinter(out, false);
    printer.write(MAGIC + VERSION + "\n");
    heading("dataset", identity.name());
    heading("kind", identity.kind());
    Arrays.stream(identity.definition().split("\n", -1))
        .forEach(line -> heading("definition", line));
    heading("translations", Integer.toString(layout.translations()));
    layout.observables().forEach(name -> heading("observable", name));
    formulas.forEach(formula -> heading("formula", formula));
    digest(formulas).forEach(hash -> heading("formulas", hash));
    coverage.bounds().forEach(bounds -> heading("complete", MetadataLines.bounds(bounds)));
    MetadataLines.write(metadata)
        .forEach((key, values) -> values.forEach(value -> heading(key, value)));
    weighing.ifPresent(
        weights ->
            Base64.getMimeEncoder(4096, new byte[] {'\n'})
                .encodeToString(weights.pack())
                .lines()
                .forEach(line -> heading("weights", line)));
    printer.describe(COLUMNS.stream().map(Column::named).toList());
    digest = digest(identity, layout, coverage);
  }

  /**
   * The hash of a heading, with which that of the cycles starts. The name is left out, so that it
   * may be edited.
   */
  static long digest(Identity identity, Layout layout, Coverage coverage) {
    long hash =
        Hash.mix(
            Hash.mix(identity.kind().hashCode(), identity.definition().hashCode()),
            layout.translations());
    hash = Hash.mix(hash, layout.observables().hashCode());
    for (Bounds bounds : coverage.bounds()) {
      hash =
          Hash.mix(
              Hash.mix(hash, Double.doubleToLongBits(bounds.maxStability())), bounds.maxPeriod());
    }
    return hash;
  }

  /** The formulas came later, so they have a hash of their own, if there are any. */
  static List<String> digest(List<String> formulas) {
    return formulas.isEmpty() ? List.of() : List.of(Integer.toHexString(formulas.hashCode()));
  }

  static String ending(long count, long digest) {
    return "# end: " + count + " cycles; digest " + Long.toHexString(digest);
  }

  private void heading(String key, String value) {
    String escaped = value.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
    printer.write("# " + key + ": " + escaped.replaceFirst(" $", "\\\\s") + "\n");
  }

  @Override
  public void accept(Cycle cycle) {
    List<Multiplier> multipliers = cycle.multipliers();
    printer.row(
        Arrays.<@Nullable Object>asList(
            Objects.toString(cycle.symbols(), ""),
            cycle.period() == 0 ? "" : cycle.period(),
            cycle.duration(),
            cycle.translation(),
            cycle.stability(),
            cycle.logStability(),
            list(cycle.moreTranslations()),
            list(cycle.observables()),
            list(Multiplier.parts(multipliers, Multiplier::logModulus)),
            list(Multiplier.parts(multipliers, Multiplier::phase)),
            list(cycle.point()),
            cycle.residual()));
    count++;
    digest = Hash.mix(digest, cycle.digest());
  }

  /**
   * Writes the last line, without which the file counts as truncated, and returns the number of
   * cycles.
   */
  public long finish() {
    printer.write(ending(count, digest) + "\n");
    printer.finish();
    return count;
  }

  private static String list(double[] values) {
    return values.length == 0
        ? ""
        : Arrays.stream(values).mapToObj(Numbers::format).collect(Collectors.joining(" "));
  }
}
