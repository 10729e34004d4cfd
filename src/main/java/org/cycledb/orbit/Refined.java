package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.OrbitGuess;
import org.jspecify.annotations.Nullable;

/**
 * What became of a user's guess.
 *
 * @param orbit null unless it led to an unstable cycle
 * @param excluded null unless it led to one that is stable or marginal
 * @param moved the greatest change of any coordinate, on the section if there is one
 * @param reason why it gives nothing to store; empty if it does
 */
public record Refined(
    @Nullable Orbit orbit,
    @Nullable Excluded excluded,
    double duration,
    double moved,
    String reason) {
  /**
   * An orbit that lies further than this share of the ranges from a guess, or differs by this share
   * in time, is another.
   */
  public static final double NEAR = 0.15;

  private static final int MOST_RETURNS = 10_000;

  public static Refined failed(String reason) {
    return new Refined(null, null, Double.NaN, Double.NaN, reason);
  }

  /** By Newton's method, from the trajectory of its point. */
  public static Refined of(Dynamics map, OrbitGuess guess, Predicate<Solution> onAttractor) {
    Space space = map.space();
    // A flow's point may lie on its section, or anywhere else along the orbit.
    Leg first = map.step(guess.point(), ReturnMap.Detail.END);
    List<double[]> starts =
        Stream.of(map.project(guess.point()), first == null ? null : map.project(first.end()))
            .filter(Objects::nonNull)
            .toList();
    Refined last = failed("the trajectory from its point escapes, or does not return in time");
    for (double[] start : starts) {
      if (start == starts.get(0)
          && starts.size() > 1
          && space.distance(start, guess.point()) > NEAR / 3) {
        continue;
      }
      for (List<double[]> points : trajectories(map, start, guess)) {
        List<Leg> legs = Shooting.of(map).fromPoints(points).orElse(null);
        if (legs == null) {
          last = failed("Newton's method does not converge. Give more digits, or check the period");
        } else if (space.apart(legs.get(0).start(), start) > NEAR
            || Math.abs(Leg.duration(legs) / guess.duration() - 1) > NEAR) {
          last =
              failed(
                  "Newton's method leads to another orbit, far from it. Give more digits, or check"
                      + " the period");
        } else {
          double moved = Math.min(change(space, legs, guess.point()), change(space, legs, start));
          return map.solution(legs)
              .map(solved -> of(solved, moved, onAttractor))
              .orElseGet(() -> failed("it leads to an orbit that the system does not allow"));
        }
      }
    }
    return last;
  }

  private static Refined of(Solution solved, double moved, Predicate<Solution> onAttractor) {
    Orbit orbit = solved.orbit(List.of()).orElse(null);
    return new Refined(
        orbit,
        solved.excluded(),
        Leg.duration(solved.legs()),
        moved,
        orbit == null
            ? "it is " + solved.describe()
            : onAttractor.test(solved)
                ? ""
                : "it lies off the attractor, whose averages it would spoil. A file with a 'box'"
                    + " keeps such cycles");
  }

  /**
   * The points of each stretch from a start that has the guess's period, or about its duration, the
   * nearest first.
   */
  private static List<List<double[]>> trajectories(Dynamics map, double[] start, OrbitGuess guess) {
    if (guess.period() > 0 && (map.countsReturns() || Double.isNaN(guess.duration()))) {
      return Stream.of(Guesses.along(map, start, guess.period(), 0))
          .filter(points -> !points.isEmpty())
          .toList();
    }
    Map<Double, List<double[]>> byMiss = new TreeMap<>();
    List<double[]> points = new ArrayList<>();
    double time = 0;
    for (double[] point = start;
        point != null && time < guess.duration() && points.size() < MOST_RETURNS; ) {
      Leg leg = map.step(point, ReturnMap.Detail.END);
      if (leg == null) {
        break;
      }
      points.add(point);
      time += leg.time();
      point = map.project(leg.end());
      if (Math.abs(time / guess.duration() - 1) < 2 * NEAR) {
        byMiss.put(Math.abs(time - guess.duration()), List.copyOf(points));
      }
    }
    return byMiss.values().stream().limit(3).toList();
  }

  /** From a point to the nearest of an orbit's, in the coordinates' own units. */
  private static double change(Space space, List<Leg> legs, double[] point) {
    double[] nearest =
        legs.stream()
            .flatMap(leg -> space.images(leg.start()).stream())
            .min(Comparator.comparingDouble(each -> space.distance(each, point)))
            .orElseThrow();
    return IntStream.range(0, space.size)
        .mapToDouble(i -> Math.abs(space.difference(i, nearest[i], point[i])))
        .max()
        .orElseThrow();
  }
}
