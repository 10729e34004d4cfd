package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Cycle;
import org.jspecify.annotations.Nullable;

/** Turns what is known of an orbit into the points from which {@link Shooting} starts. */
public final class Guesses {
  private static final int MOST_RETURNS = 100_000;

  private Guesses() {}

  /** A stored cycle, solved again from its point. It keeps its start and its word. */
  public static Optional<Solution> again(Dynamics map, Cycle cycle) {
    List<double[]> points =
        cycle.point().length == map.space().size
            ? along(map, cycle.point(), cycle.period(), cycle.duration())
            : List.of();
    return Shooting.of(map).fromPoints(points).map(legs -> Solution.of(map, legs, cycle.symbols()));
  }

  /**
   * The points of one trajectory: this many or, with 0, those within a time. None if it is lost, as
   * a long cycle's may be by rounding.
   */
  public static List<double[]> along(Dynamics map, double[] first, int count, double duration) {
    List<double[]> points = new ArrayList<>();
    double time = 0;
    for (double[] point = map.project(first);
        count > 0
            ? points.size() < count
            : time < duration * (1 - 1e-4) && points.size() < MOST_RETURNS; ) {
      Leg leg = point == null ? null : map.step(point, ReturnMap.Detail.END);
      if (leg == null) {
        return List.of();
      }
      points.add(leg.start());
      time += leg.time();
      point = map.project(leg.end());
    }
    return points;
  }

  /**
   * Where a closed curve returns to the section. Each of its places is followed only as far as the
   * next, so no error grows.
   *
   * @param times from each place to the next
   * @param slack how far out the time of a return may be
   */
  public static List<double[]> returnsOf(
      Dynamics map, List<double[]> places, double[] times, double slack) {
    List<double[]> points = new ArrayList<>();
    double whole = DoubleStream.of(times).sum();
    double first = Double.POSITIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;
    double start = 0;
    List<@Nullable Leg> firstLegs = map.steps(places, ReturnMap.Detail.END);
    for (int i = 0; i < places.size(); start += times[i++]) {
      double[] point = places.get(i);
      for (double time = 0; point != null && time < times[i] - slack; ) {
        Leg leg = time == 0 ? firstLegs.get(i) : map.step(point, ReturnMap.Detail.END);
        time += leg == null ? 0 : leg.time();
        point = leg == null || time > times[i] + slack ? null : map.project(leg.end());
        if (point != null
            && start + time > last + 2 * slack
            && start + time < first + whole - 2 * slack) {
          points.add(point);
          last = start + time;
          first = Math.min(first, last);
        }
      }
    }
    return points;
  }

  /** The points of a cycle's image, which may cross the section at other places. */
  static List<double[]> image(Dynamics map, List<Leg> legs, Dynamics.Image image) {
    List<Leg> ordered = new ArrayList<>(legs);
    if (image.reverses()) {
      Collections.reverse(ordered);
    }
    return returnsOf(
        map,
        ordered.stream()
            .map(leg -> image.of().apply(image.reverses() ? leg.end() : leg.start()))
            .toList(),
        ordered.stream().mapToDouble(Leg::time).toArray(),
        1e-6 * Leg.duration(legs) / legs.size());
  }
}
