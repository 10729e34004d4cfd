package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.dataset.OpenDataset;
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
  private static final int PARTS = 64;

  private static final int LONGEST_STEP = PARTS / 4;
  private static final int BATCH = 256;

  private final Searchable source;
  private final Searchable.Goal goal;
  private final List<Cycle> cycles = new ArrayList<>();
  private final Map<Integer, Optional<Searchable>> stations = new ConcurrentHashMap<>();

  /** From the cycles of a dataset, which must be of the same system as the target. */
  Continuation(OpenDataset from, Searchable target, Searchable.Goal goal) {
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
   * The cycles that arrive within the goal's bounds. It tells the sink what became of the others.
   */
  List<Orbit> carry(Searchable target, Searchable.Sink sink) {
    stations.put(PARTS, Optional.of(target));
    List<Optional<Searchable.Solved>> ends = new ArrayList<>();
    for (int first = 0; first < cycles.size() && !sink.late(); first += BATCH) {
      ends.addAll(
          cycles.subList(first, Math.min(cycles.size(), first + BATCH)).parallelStream()
              .map(cycle -> carry(cycle, target))
              .toList());
      sink.progress(0.5 * ends.size() / cycles.size());
    }
    List<Searchable.Solved> arrived = ends.stream().flatMap(Optional::stream).toList();
    List<Orbit> unstable = arrived.stream().flatMap(each -> each.unstable().stream()).toList();
    sink.note(
        String.format(
            "of the %s cycles of %s, %s were continued to %s, %s became stable, and %s were lost.",
            ends.size(),
            source.datasetName(),
            unstable.size(),
            target.datasetName(),
            arrived.size() - unstable.size(),
            ends.size() - arrived.size()));
    return unstable.stream().filter(orbit -> goal.admits(orbit.cycle())).toList();
  }

  private Optional<Searchable.Solved> carry(Cycle cycle, Searchable target) {
    List<double[]> points = source.solve(cycle).map(Orbit::points).orElse(List.of());
    List<double[]> slopes = points.stream().map(point -> new double[point.length]).toList();
    Optional<Searchable.Solved> solved = Optional.empty();
    for (int place = 0, step = LONGEST_STEP; place < PARTS; ) {
      List<double[]> guess = moved(points, slopes, step);
      solved =
          guess.isEmpty()
              ? Optional.empty()
              : station(place + step, target).flatMap(system -> system.near(guess));
      if (solved.isPresent()) {
        slopes = slopes(points, solved.get().points(), step);
        points = solved.get().points();
        place += step;
        step = Math.min(LONGEST_STEP, Integer.lowestOneBit(place));
      } else if (step == 1) {
        break;
      } else {
        step /= 2;
      }
    }
    return solved;
  }

  private static List<double[]> moved(List<double[]> points, List<double[]> slopes, int step) {
    return IntStream.range(0, points.size())
        .mapToObj(i -> MathArrays.ebeAdd(points.get(i), MathArrays.scale(step, slopes.get(i))))
        .toList();
  }

  private List<double[]> slopes(List<double[]> from, List<double[]> to, int step) {
    return IntStream.range(0, from.size())
        .mapToObj(
            i ->
                IntStream.range(0, from.get(i).length)
                    .mapToDouble(j -> source.difference(j, to.get(i)[j], from.get(i)[j]) / step)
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
