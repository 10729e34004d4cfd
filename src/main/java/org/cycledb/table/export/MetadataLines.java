package org.cycledb.table.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Numbers;

/**
 * A dataset's {@link Metadata} as lines of an export's heading. They have a digest of their own, so
 * that a reader that does not know them can pass them over.
 */
final class MetadataLines {
  private static final String DIGEST = "remarks";

  private static final String SHORT_NAME = "short_name";

  private MetadataLines() {}

  /** The values of each key. */
  static Map<String, List<String>> write(Metadata metadata) {
    Map<String, List<String>> lines = new LinkedHashMap<>();
    lines.put("excluded", metadata.excluded().stream().map(MetadataLines::line).toList());
    lines.put("searched", metadata.searches().stream().map(MetadataLines::line).toList());
    lines.put("shard", metadata.shares().stream().map(MetadataLines::line).toList());
    lines.put(DIGEST, List.of(Integer.toHexString(List.copyOf(lines.values()).hashCode())));
    // It came later, and like the name it may be edited.
    lines.put(
        SHORT_NAME, metadata.shortName().isEmpty() ? List.of() : List.of(metadata.shortName()));
    return lines;
  }

  /**
   * Empty if the file has none of these lines, as an older release wrote it.
   *
   * @throws IllegalArgumentException if they were changed
   */
  static Optional<Metadata> read(Function<String, List<String>> values) {
    Metadata metadata =
        new Metadata(
            parse(values.apply("excluded"), 5, MetadataLines::excluded),
            parse(values.apply("searched"), 5, MetadataLines::searched),
            parse(values.apply("shard"), 3, MetadataLines::share));
    if (values.apply(DIGEST).isEmpty() && metadata.equals(Metadata.NONE)) {
      return Optional.empty();
    }
    if (!values.apply(DIGEST).equals(write(metadata).get(DIGEST))) {
      throw new IllegalArgumentException("the remarks do not match their digest");
    }
    return Optional.of(metadata.named(String.join("", values.apply(SHORT_NAME))));
  }

  private static String line(Excluded cycle) {
    String kind = cycle.stable() ? "stable" : "marginal";
    return join(
        kind, cycle.period(), list(cycle.translation()), list(cycle.point()), cycle.symbols());
  }

  private static String line(Metadata.Searched search) {
    String duration = Numbers.format(search.maxDuration());
    return join(
            period(search.maxPeriod()),
            duration,
            search.steps(),
            search.rising() ? "rising" : "level")
        + (Double.isFinite(search.maxStability())
            ? " " + Numbers.format(search.maxStability())
            : "");
  }

  private static String line(Metadata.Share share) {
    return join(share.shard().index(), share.shard().count(), bounds(share.bounds()));
  }

  private static Excluded excluded(String[] cell) {
    String word = cell.length > 4 ? cell[4] : "";
    return new Excluded(
        cell[0].equals("stable"), word, Integer.parseInt(cell[1]), list(cell[2]), list(cell[3]));
  }

  private static Metadata.Searched searched(String[] cell) {
    int period = (int) Double.parseDouble(cell[0]);
    return new Metadata.Searched(
        period,
        Double.parseDouble(cell[1]),
        cell.length > 4 ? Double.parseDouble(cell[4]) : Double.POSITIVE_INFINITY,
        Long.parseLong(cell[2]),
        cell[3].equals("rising"));
  }

  private static Metadata.Share share(String[] cell) {
    return new Metadata.Share(
        new Shard(Integer.parseInt(cell[0]), Integer.parseInt(cell[1])), bounds(cell[2]));
  }

  static String bounds(Bounds bounds) {
    return Numbers.format(bounds.maxStability()) + " " + period(bounds.maxPeriod());
  }

  static Bounds bounds(String text) {
    String[] pair = text.strip().split(" ", -1);
    return new Bounds(Double.parseDouble(pair[0]), (int) Double.parseDouble(pair[1]));
  }

  private static <T> List<T> parse(List<String> lines, int cells, Function<String[], T> parser) {
    return lines.stream().map(line -> parser.apply(line.strip().split(" ", cells))).toList();
  }

  private static String period(int maxPeriod) {
    return maxPeriod == Bounds.ANY_PERIOD ? "Infinity" : Integer.toString(maxPeriod);
  }

  private static String join(Object... cells) {
    return Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" ")).strip();
  }

  private static String list(List<Double> values) {
    return values.stream().map(Numbers::format).collect(Collectors.joining("|", "[", "]"));
  }

  private static List<Double> list(String text) {
    return Stream.of(text.split("[\\[|\\]]", -1))
        .filter(item -> !item.isEmpty())
        .map(Double::valueOf)
        .toList();
  }
}
