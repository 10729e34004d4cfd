package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Symbols;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Shooting;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.cycledb.support.Text;
import org.cycledb.system.Searchable;
import org.hipparchus.util.MathArrays;

/**
 * Carries cycles along the straight line from one set of parameters to another. Each step starts
 * from the line through the last two, and is halved where Newton's method fails.
 */
final class Continuation {
  /**
   * The way is cut into this many parts, which is the shortest step. The systems at their ends are
   * shared by all cycles.
   */
  private static final int PARTS = 4096;

  private static final int LONGEST_STEP = PARTS / 4;
  private static final int BATCH = 16;

  /** A cycle that lies further than this from its guess is another one. */
  private static final double NEAR = 0.1;

  private final Searchable source;
  private final Goal goal;
  private final List<Cycle> cycles = new ArrayList<>();
  private final Map<Integer, Optional<Searchable>> stations = new ConcurrentHashMap<>();

  /** From the cycles of a dataset, which must be of the same system as the target. */
  Continuation(OpenDataset from, Searchable target, Goal goal) {
    this.goal = goal;
    source =
        from.as(Searchable.class)
            .filter(
                system ->
                    system.identity().kind().equals(target.identity().kind())
                        && system.parameters().keySet().equals(target.parameters().keySet())
                        && system.variables().equals(target.variables()))
            .orElseThrow(
                () ->
                    InputException.of(
                        "`from` is %s, but must be a dataset of the same system as %s, at other"
                            + " parameters.",
                        Text.quote(from.name()), target.datasetName()));
    from.cycles()
        .forEach(
            Bounds.NONE,
            cycle -> {
              if (cycle.period() <= goal.maxPeriod()) {
                cycles.add(cycle);
              }
            });
  }

  /** The target with the section of the source, if cycledb chose that. */
  Searchable withSameChoices(Searchable target) {
    return target.asStored(source.identity()).as(Searchable.class).orElseThrow();
  }

  /**
   * Gives the sink the cycles that arrive within the goal's bounds, the least unstable first, and
   * tells it what became of the others. A run that was cut short is taken up where it ended.
   */
  void carry(Searchable target, SearchSink sink) {
    stations.put(PARTS, Optional.of(target));
    cycles.sort(Comparator.comparingDouble(Cycle::logStability));
    Set<Symbols> there =
        sink.stored().stream()
            .map(Cycle::symbols)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    Collections.rotate(cycles, -sink.stored().size());
    int all = cycles.size();
    cycles.removeIf(cycle -> there.contains(cycle.symbols()));
    Dynamics naming = target.namingDynamics(cycles.stream().map(Cycle::point).toList());
    int[] counts = new int[3];
    int done = 0;
    while (done < cycles.size() && !sink.late()) {
      for (Optional<Solution> end :
          cycles.subList(done, Math.min(cycles.size(), done + BATCH)).parallelStream()
              .map(
                  cycle ->
                      Shooting.of(naming)
                          .fromPoints(carry(cycle, target))
                          .flatMap(naming::solution))
              .toList()) {
        Cycle cycle = end.map(Solution::cycle).orElse(null);
        counts[end.isEmpty() ? 2 : cycle == null ? 1 : 0]++;
        done++;
        if (cycle != null && goal.admits(cycle)) {
          sink.accept(cycle, end.get().points());
        }
      }
      sink.progress(0.5 * done / cycles.size());
    }
    sink.note(
        String.format(
            "of the %s cycles of %s, %s were continued to %s, %s became stable, and %s were"
                + " lost.%s%s",
            all,
            source.datasetName(),
            counts[0],
            target.datasetName(),
            counts[1],
            counts[2],
            all == cycles.size() ? "" : " " + (all - cycles.size()) + " were there already.",
            done == cycles.size() ? "" : " " + (cycles.size() - done) + " are left."));
  }

  /** The points of a cycle at the target; none if it is lost. */
  private List<double[]> carry(Cycle cycle, Searchable target) {
    List<double[]> points = source.points(cycle);
    Space space = source.dynamics(points).space();
    List<double[]> slopes = points.stream().map(point -> new double[point.length]).toList();
    for (int place = 0, step = LONGEST_STEP; place < PARTS && !points.isEmpty(); ) {
      List<double[]> guess = moved(points, slopes, step);
      List<double[]> solved =
          station(place + step, target)
              .flatMap(system -> near(system.dynamics(guess), guess))
              .orElse(null);
      if (solved != null) {
        slopes = slopes(space, points, solved, step);
        points = solved;
        place += step;
        step = Math.min(Math.min(LONGEST_STEP, 2 * step), Integer.lowestOneBit(place));
      } else if (step == 1) {
        return List.of();
      } else {
        step /= 2;
      }
    }
    return points;
  }

  /** The points of the prime cycle of as many that lies near these. */
  private static Optional<List<double[]>> near(Dynamics map, List<double[]> guess) {
    return Shooting.of(map)
        .impatient()
        .near(guess)
        .map(Leg::starts)
        .filter(
            points ->
                Solution.primePeriod(map.space(), points) == guess.size()
                    && IntStream.range(0, guess.size())
                        .allMatch(i -> map.space().distance(points.get(i), guess.get(i)) < NEAR));
  }

  private static List<double[]> moved(List<double[]> points, List<double[]> slopes, int step) {
    return IntStream.range(0, points.size())
        .mapToObj(i -> MathArrays.ebeAdd(points.get(i), MathArrays.scale(step, slopes.get(i))))
        .toList();
  }

  private static List<double[]> slopes(
      Space space, List<double[]> from, List<double[]> to, int step) {
    return IntStream.range(0, from.size())
        .mapToObj(
            i ->
                IntStream.range(0, from.get(i).length)
                    .mapToDouble(j -> space.difference(j, to.get(i)[j], from.get(i)[j]) / step)
                    .toArray())
        .toList();
  }

  /** The system this many parts along the way; empty if it is unsound there. */
  private Optional<Searchable> station(int place, Searchable target) {
    return stations.computeIfAbsent(
        place,
        unused -> {
          Map<String, Double> parameters = new HashMap<>(source.parameters());
          parameters.replaceAll(
              (name, value) ->
                  value + (target.parameters().getOrDefault(name, value) - value) * place / PARTS);
          try {
            return Optional.of(target.at(parameters));
          } catch (InputException unsound) {
            return Optional.empty();
          }
        });
  }
}
