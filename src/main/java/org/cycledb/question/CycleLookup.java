package org.cycledb.question;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.output.Row;
import org.cycledb.support.Lists;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Sampled;
import org.cycledb.system.Symbolic;

/** Finds single cycles, with their points. */
public final class CycleLookup {
  /** A cycle that is solved again has its stored ln|Λ| to within this share. */
  private static final double TOLERANCE = 1e-9;

  private static final int MOST_SAMPLES = 1_000_000;

  private CycleLookup() {}

  /** The cycle with this word. One that is not stored is solved, if its system can do that. */
  public static Orbit bySymbols(OpenDataset dataset, String text) {
    Symbols symbols = Symbols.of(Words.expand(text));
    Orbit solved = dataset.as(Symbolic.class).map(system -> system.require(symbols)).orElse(null);
    // The rows are not indexed by symbols, but they are by stability.
    double low = solved == null ? 0 : solved.cycle().logStability() * (1 - TOLERANCE);
    double high =
        solved == null ? Double.MAX_VALUE : solved.cycle().logStability() * (1 + TOLERANCE);
    List<Cycle> found = new ArrayList<>();
    dataset
        .cycles()
        .forEachBetween(low, high, cycle -> symbols.equals(cycle.symbols()), found::add);
    if (!found.isEmpty()) {
      return solved == null
          ? withPoints(found.get(0), dataset.system())
          : new Orbit(found.get(0), solved.coordinates(), solved.points());
    }
    if (solved == null) {
      throw InputException.of(
          "%s has no cycle %s. For cycles without symbols, use `rank` or `id`.",
          Text.quote(dataset.name()), Text.quote(text));
    }
    dataset.reporter().note(solved.cycle() + " is not stored, so it was solved just now.");
    return solved;
  }

  /** The cycle at this place, from 1, in order of stability. */
  public static Orbit byRank(OpenDataset dataset, int rank) {
    long count = dataset.dataset().cycles();
    if (rank < 1 || rank > count) {
      throw InputException.of(
          "`rank` is %s, but %s has %s cycles, counted from 1.",
          rank, Text.quote(dataset.name()), count);
    }
    CycleColumns sorted = dataset.cycles().columns(Bounds.NONE);
    double log = sorted.logStability(rank - 1);
    List<Cycle> equals = new ArrayList<>();
    dataset.cycles().forEachBetween(log, log, cycle -> true, equals::add);
    return withPoints(
        equals.get(rank - 1 - sorted.countUpTo(Math.nextDown(log))), dataset.system());
  }

  /** The cycle with this id, as the view {@code cycle_details} has it. */
  public static Orbit byId(OpenDataset dataset, long id) {
    return withPoints(
        dataset
            .cycles()
            .withId(id)
            .orElseThrow(
                () ->
                    InputException.of(
                        "%s has no cycle whose `id` is %s. The view cycle_details lists the ids,"
                            + " each with its dataset.",
                        Text.quote(dataset.name()), id)),
        dataset.system());
  }

  /** The place of each cycle up to a stability, as {@link #byRank} counts. */
  static Map<Cycle, Integer> ranks(OpenDataset dataset, double maxStability) {
    List<Cycle> cycles = new ArrayList<>();
    dataset.cycles().forEach(new Bounds(maxStability, Bounds.ANY_PERIOD), cycles::add);
    cycles.sort(Comparator.comparingDouble(Cycle::logStability));
    Map<Cycle, Integer> ranks = new HashMap<>();
    IntStream.range(0, cycles.size()).forEach(i -> ranks.putIfAbsent(cycles.get(i), i + 1));
    return ranks;
  }

  /** A cycle at this many even times: a row for each, with the time and then the variables. */
  public static List<Row> samples(OpenDataset dataset, Cycle cycle, int count) {
    if (count < 1 || count > MOST_SAMPLES) {
      throw InputException.of("`samples` is %s, but must be from 1 to %s.", count, MOST_SAMPLES);
    }
    Optional<Sampled> moving = dataset.as(Sampled.class);
    Orbit orbit =
        (moving.isPresent()
                ? moving.get().sample(cycle, count)
                : dataset.system().flatMap(system -> system.solve(cycle)))
            .filter(found -> !found.points().isEmpty())
            .orElseThrow(
                () ->
                    InputException.of(
                        "the orbit of %s cannot be rebuilt, as from a table that has no system."
                            + " Leave out `samples`.",
                        cycle));
    int known = orbit.points().size();
    if (moving.isEmpty() && known < count) {
      dataset.note(
          "a map has no points between its steps, so there are only " + known + " samples.");
    }
    int taken = Math.min(known, count);
    return Lists.view(
        taken,
        i -> {
          int at = (int) ((long) i * known / taken);
          Row row = new Row().set("time", cycle.duration() * at / known);
          for (int j = 0; j < orbit.coordinates().size(); j++) {
            String name = orbit.coordinates().get(j);
            row.set(name.equals("time") ? "point_time" : name, orbit.points().get(at)[j]);
          }
          return row;
        });
  }

  private static Orbit withPoints(Cycle cycle, Optional<DynamicalSystem> system) {
    Orbit solved = system.flatMap(known -> known.solve(cycle)).orElse(null);
    if (solved != null && !solved.points().isEmpty()) {
      return new Orbit(cycle, solved.coordinates(), solved.points());
    }
    double[] point = cycle.point();
    List<String> names = IntStream.rangeClosed(1, point.length).mapToObj(i -> "x" + i).toList();
    return new Orbit(cycle, names, point.length == 0 ? List.of() : List.of(point));
  }
}
