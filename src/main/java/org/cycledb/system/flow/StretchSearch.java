package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.system.Searchable;
import org.jspecify.annotations.Nullable;

/** Refines the stretches of a trajectory that nearly close, the nearest first. */
final class StretchSearch {
  /**
   * As shares of the attractor's extent: how nearly a stretch must close, and when two points are
   * one.
   */
  private static final double NEAR = 0.2;

  private static final double SAME = 1e-7;
  private static final int LONGEST = 200;
  private static final int BATCH = 4;

  private final Flow flow;
  private final Trajectory trajectory;
  private final @Nullable Partition partition;
  private final Searchable.Sink sink;

  /** The points of the known cycles, by their number of returns. */
  private final Map<Integer, List<double[]>> known = new HashMap<>();

  private final Set<Symbols> words = new HashSet<>();
  private long found;
  private long sharing;

  StretchSearch(
      Flow flow, Trajectory trajectory, @Nullable Partition partition, Searchable.Sink sink) {
    this.flow = flow;
    this.trajectory = trajectory;
    this.partition = partition;
    this.sink = sink;
  }

  Searchable.Effort search(int maxPeriod, double maxDuration, Shard shard) {
    List<Cycle> stored = sink.stored();
    stored.parallelStream()
        .map(flow::solve)
        .flatMap(Optional::stream)
        .toList()
        .forEach(orbit -> remember(orbit.points()));
    stored.stream().map(Cycle::symbols).filter(Objects::nonNull).forEach(words::add);
    List<double[]> points = trajectory.points;
    // A costly flow gives up a length after fewer failures.
    int patience = Math.max(8, 20_000 / flow.full.cost() / shard.count());
    long tried = 0;

    for (int returns = 1; returns <= Math.min(maxPeriod, LONGEST); returns++) {
      int length = returns;
      IntToDoubleFunction gap = i -> flow.distance(points.get(i), points.get(i + length));
      IntToDoubleFunction time = i -> trajectory.times.get(i + length) - trajectory.times.get(i);
      Iterator<Integer> starts =
          IntStream.range(0, points.size() - length)
              .filter(i -> shard.owns(i) && gap.applyAsDouble(i) < NEAR * trajectory.extent)
              .filter(i -> time.applyAsDouble(i) < 1.03 * maxDuration)
              .boxed()
              .sorted(Comparator.comparingDouble(gap::applyAsDouble))
              .iterator();
      for (int failures = 0; failures < patience && starts.hasNext(); ) {
        List<List<double[]>> batch = new ArrayList<>();
        while (batch.size() < BATCH && starts.hasNext()) {
          int start = starts.next();
          List<double[]> stretch = points.subList(start, start + length);
          if (!shadows(stretch, 2 * gap.applyAsDouble(start))) {
            batch.add(stretch);
          }
        }
        long before = found;
        batch.parallelStream()
            .map(this::refine)
            .toList()
            .forEach(solved -> solved.ifPresent(orbit -> keep(orbit, maxPeriod, maxDuration)));
        tried += batch.size();
        failures = found > before ? 0 : failures + batch.size();
        sink.progress(
            Math.max((length - 1.0) / maxPeriod, time.applyAsDouble(0) / maxDuration / 2));
      }
    }
    if (sharing > 0) {
      sink.note(
          String.format(
              "the partition of %s does not tell orbits apart: %s cycles share a word with another,"
                  + " or repeat one, and are left out. Mend it, or remove 'partition'.",
              flow.datasetName(), sharing));
    }
    return new Searchable.Effort(tried, List.of(), sharing > 0);
  }

  /** Whether it stays this near a known cycle, or a repeat of one. */
  private boolean shadows(List<double[]> stretch, double distance) {
    for (Map.Entry<Integer, List<double[]>> each : known.entrySet()) {
      int period = each.getKey();
      List<double[]> all = each.getValue();
      for (int at = 0; at < all.size() && stretch.size() % period == 0; at++) {
        int first = at - at % period;
        int near = 0;
        while (near < stretch.size()
            && flow.distance(stretch.get(near), all.get(first + (at + near) % period))
                <= distance) {
          near++;
        }
        if (near == stretch.size()) {
          return true;
        }
      }
    }
    return false;
  }

  private void remember(List<double[]> points) {
    known.computeIfAbsent(points.size(), unused -> new ArrayList<>()).addAll(points);
  }

  /** The prime cycle near a stretch, from the start of its least word or from its least point. */
  private Optional<Orbit> refine(List<double[]> stretch) {
    double reach = 2 * NEAR * trajectory.extent;
    return new Shooting(
            flow.full, (place, point) -> flow.distance(point, stretch.get(place)) < reach)
        .solve(stretch)
        .flatMap(solved -> onceRound(solved.points()));
  }

  private Optional<Orbit> onceRound(List<double[]> points) {
    int period = 1;
    while (period < points.size()
        && !(points.size() % period == 0
            && flow.distance(points.get(0), points.get(period)) < SAME * trajectory.extent)) {
      period++;
    }
    List<double[]> prime = new ArrayList<>(points.subList(0, period));
    int start =
        partition != null
            ? Words.leastShift(partition.word(prime))
            : prime.indexOf(Collections.min(prime, PointIndex::compare));
    Collections.rotate(prime, -start);
    Symbols symbols = partition == null ? null : Symbols.verbatim(partition.word(prime));
    return new Shooting(flow.full, (place, point) -> true)
        .solve(prime)
        .flatMap(again -> again.orbit(symbols));
  }

  private void keep(Orbit orbit, int maxPeriod, double maxDuration) {
    if (shadows(orbit.points(), SAME * trajectory.extent)) {
      return;
    }
    remember(orbit.points());
    Cycle cycle = orbit.cycle();
    Symbols symbols = cycle.symbols();
    if (cycle.duration() > maxDuration * (1 + 1e-9) || cycle.period() > maxPeriod) {
      return;
    }
    if (symbols != null
        && (Words.root(symbols.toString()).length() < cycle.period() || !words.add(symbols))) {
      sharing++;
    } else {
      found++;
      sink.accept(cycle, orbit.points());
    }
    // The image need not start on the section.
    Run image = flow.symmetry.isEmpty() ? null : flow.plain.from(flow.image(orbit.points().get(0)));
    if (image != null && image.toSection()) {
      Cycle.Builder like = Cycle.builder().duration(cycle.duration()).stability(2);
      List<double[]> points = flow.returns(like.point(flow.reduced(image.point())).build());
      refine(points).ifPresent(mirrored -> keep(mirrored, maxPeriod, maxDuration));
    }
  }
}
