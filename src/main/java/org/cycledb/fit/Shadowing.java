package org.cycledb.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.simulation.Track;
import org.cycledb.system.Iterated;

/** Finds which cycle a trajectory follows when. */
public final class Shadowing {
  /**
   * A trajectory follows a cycle while it stays within this root mean square of the variables'
   * spreads.
   */
  private static final double NEAR = 0.15;

  /** Along a flow the trajectory may gain on the cycle by up to so many places in a step. */
  private static final int SLIP = 2;

  private final boolean flow;
  private final double size;
  private final List<double[]> path;
  private final List<double[][]> cycles;

  /**
   * A stretch of the trajectory, from one of its places to before another.
   *
   * @param distance the root mean square, in units of the variables' spreads
   */
  public record Stretch(int from, int to, int cycle, double distance) {}

  /**
   * With the places of the trajectory and of each cycle, which for a flow lie about equally far
   * apart in time.
   */
  public Shadowing(Iterated system, Track track, List<List<double[]>> places) {
    Embedding embedding = Embedding.of(system, places.stream().flatMap(List::stream).toList());
    flow = system.continuous();
    size = embedding.size();
    path = track.places().stream().map(embedding::apply).toList();
    cycles =
        places.stream()
            .map(each -> each.stream().map(embedding::apply).toArray(double[][]::new))
            .toList();
  }

  /**
   * In order of time. From each start it takes the cycle that is followed longest, if that is once
   * round or more.
   */
  public List<Stretch> stretches(int stride) {
    List<Stretch> found = new ArrayList<>();
    for (int from = 0; from < path.size(); ) {
      int start = from;
      Optional<Stretch> best =
          IntStream.range(0, cycles.size())
              .parallel()
              .mapToObj(cycle -> longest(start, cycle))
              .filter(
                  stretch -> stretch.to - start >= Math.max(2, cycles.get(stretch.cycle).length))
              .max(
                  Comparator.comparingInt(Stretch::to)
                      .thenComparingDouble(stretch -> -stretch.distance));
      best.ifPresent(found::add);
      from = best.map(Stretch::to).orElse(from + stride);
    }
    return found;
  }

  private Stretch longest(int from, int cycle) {
    double[][] points = cycles.get(cycle);
    Stretch best = new Stretch(from, from, cycle, 0);
    for (int phase = 0; phase < points.length; phase++) {
      // Along a flow, the place that is a little further on leads to the same.
      if (Embedding.squaredDistance(path.get(from), points[phase])
          < (flow ? 4 : 1) * NEAR * NEAR * size) {
        Stretch own = follow(from, cycle, phase);
        best = own.to > best.to ? own : best;
        phase += flow && own.to > from ? SLIP : 0;
      }
    }
    return best;
  }

  private Stretch follow(int from, int cycle, int firstPhase) {
    double[][] points = cycles.get(cycle);
    double squares = 0;
    int at = from;
    for (int phase = firstPhase + points.length; at < path.size(); at++, phase++) {
      double least = Double.POSITIVE_INFINITY;
      int expected = phase;
      for (int other = expected - (flow ? 1 : 0);
          other <= expected + (flow ? SLIP - 1 : 0);
          other++) {
        double square =
            squaredDistance(
                path.get(at), points[other % points.length], points[(other + 1) % points.length]);
        phase = square < least ? other : phase;
        least = Math.min(least, square);
      }
      // A cycle on which it only lingers in one place is not followed.
      if (least > NEAR * NEAR * size
          || 2 * (phase - firstPhase - points.length + SLIP) < at - from) {
        break;
      }
      squares += least;
    }
    return new Stretch(from, at, cycle, Math.sqrt(squares / size / Math.max(1, at - from)));
  }

  /** From a point to a cycle's place or, along a flow, to the line from there to the next. */
  private double squaredDistance(double[] point, double[] place, double[] next) {
    double direct = Embedding.squaredDistance(point, place);
    double length = Embedding.squaredDistance(place, next);
    if (!flow || length == 0) {
      return direct;
    }
    double along = (direct + length - Embedding.squaredDistance(point, next)) / 2;
    double share = Math.max(0, Math.min(1, along / length));
    return Math.max(0, direct - share * (2 * along - share * length));
  }
}
