package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The trajectories of one round of a search.
 *
 * @param chains the legs of each
 * @param loops the points round which any came to rest, which may be those of a stable cycle
 * @param steps how many returns were tried, with those that failed
 * @param ends where those that were only cut off may go on
 */
record Trajectories(
    List<List<Leg>> chains, List<List<double[]>> loops, long steps, List<double[]> ends) {
  /** They are followed in this many parts, whatever the number of threads. */
  private static final int PARTS = 4;

  /**
   * Where a return is dear, each part follows up to so many side by side, of at least so many legs.
   */
  private static final int TOGETHER = 16;

  private static final int SHORTEST = 256;

  /** A trajectory that comes back this near to one of its points has come to rest. */
  private static final double RESTS = 1e-11;

  private static final int LONGEST_LOOP = 1024;

  /** About this many legs with some detail, from some ends and then from random starts. */
  static Trajectories of(
      Dynamics map,
      ReturnMap.Detail detail,
      int legs,
      List<double[]> ends,
      SplittableRandom random,
      BooleanSupplier late) {
    List<SplittableRandom> streams = Stream.generate(random::split).limit(PARTS).toList();
    int each = (legs + PARTS - 1) / PARTS;
    int together =
        map.cost() < 100
            ? 1
            : Math.max(1, Math.min(TOGETHER, each / Math.min(SHORTEST, map.longestTrajectory())));
    List<Part> parts =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(
                i -> {
                  List<double[]> own =
                      ends.subList(
                          Math.min(ends.size(), i * together),
                          Math.min(ends.size(), (i + 1) * together));
                  return new Part(map, streams.get(i)).follow(detail, each, together, own, late);
                })
            .toList();
    return new Trajectories(
        parts.stream()
            .flatMap(part -> part.chains.stream())
            .filter(chain -> !chain.isEmpty())
            .toList(),
        parts.stream().flatMap(part -> part.loops.stream()).toList(),
        parts.stream().mapToLong(part -> part.steps).sum(),
        map.longestTrajectory() < Integer.MAX_VALUE
            ? List.of()
            : parts.stream().flatMap(part -> part.points.stream()).toList());
  }

  private static final class Part {
    final Dynamics map;
    final SplittableRandom random;
    final List<List<Leg>> chains = new ArrayList<>();
    final List<List<double[]>> loops = new ArrayList<>();

    /**
     * For each that goes on: where it is, its legs, and the one with whose start it is compared.
     */
    final List<double[]> points = new ArrayList<>();

    final List<List<Leg>> open = new ArrayList<>();
    final int[] marks = new int[TOGETHER];
    int steps;

    Part(Dynamics map, SplittableRandom random) {
      this.map = map;
      this.random = random;
    }

    Part follow(
        ReturnMap.Detail detail,
        int legs,
        int together,
        List<double[]> ends,
        BooleanSupplier late) {
      for (int i = 0; i < together; i++) {
        points.add(i < ends.size() ? ends.get(i) : map.start(random));
        open.add(begin());
      }
      // The clock costs as much as a map's step.
      int between = map.cost() < 100 ? 256 : together;
      for (; steps < legs && (steps % between > 0 || !late.getAsBoolean()); steps += together) {
        List<@Nullable Leg> taken = map.steps(points, detail);
        for (int i = 0; i < together; i++) {
          double[] next = extend(i, taken.get(i));
          points.set(i, next == null ? map.start(random) : next);
          if (next == null) {
            open.set(i, begin());
            marks[i] = 0;
          }
        }
      }
      return this;
    }

    private List<Leg> begin() {
      chains.add(new ArrayList<>());
      return chains.get(chains.size() - 1);
    }

    /** Where a trajectory goes on after a leg; null if it has ended. */
    private double @Nullable [] extend(int trajectory, @Nullable Leg leg) {
      double[] point = leg == null ? null : map.next(leg, random);
      if (leg == null || point == null) {
        return null;
      }
      List<Leg> chain = open.get(trajectory);
      int mark = marks[trajectory];
      chain.add(leg.bare());
      // Brent's method: each point is compared with one that is chosen ever more seldom.
      if (map.space().distance(point, chain.get(mark).start()) < RESTS) {
        if (loops.size() < PARTS) {
          loops.add(Leg.starts(chain.subList(mark, chain.size())));
        }
        return null;
      }
      marks[trajectory] = chain.size() - mark > Math.min(mark, LONGEST_LOOP) ? chain.size() : mark;
      return chain.size() < map.longestTrajectory() ? point : null;
    }
  }

  List<Leg> legs() {
    return chains.stream().flatMap(List::stream).toList();
  }
}
