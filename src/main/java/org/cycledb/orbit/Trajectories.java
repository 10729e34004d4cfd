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

  /** A trajectory that comes back this near to one of its points has come to rest. */
  private static final double RESTS = 1e-11;

  private static final int LONGEST_LOOP = 1024;

  /** About this many legs, from some ends and then from random starts. */
  static Trajectories of(
      Dynamics map, int legs, List<double[]> ends, SplittableRandom random, BooleanSupplier late) {
    List<SplittableRandom> streams = Stream.generate(random::split).limit(PARTS).toList();
    List<Trajectories> parts =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(
                i ->
                    follow(
                        map,
                        (legs + PARTS - 1) / PARTS,
                        i < ends.size() ? ends.get(i) : null,
                        streams.get(i),
                        late))
            .toList();
    return new Trajectories(
        parts.stream().flatMap(part -> part.chains.stream()).toList(),
        parts.stream().flatMap(part -> part.loops.stream()).toList(),
        parts.stream().mapToLong(Trajectories::steps).sum(),
        parts.stream().flatMap(part -> part.ends.stream()).toList());
  }

  private static Trajectories follow(
      Dynamics map,
      int legs,
      double @Nullable [] first,
      SplittableRandom random,
      BooleanSupplier late) {
    Space space = map.space();
    ReturnMap.Detail detail = map.trajectoryDetail();
    int longest = map.longestTrajectory();
    // The clock costs as much as a map's step.
    int between = map.cost() < 100 ? 256 : 1;
    List<List<Leg>> chains = new ArrayList<>();
    List<List<double[]>> loops = new ArrayList<>();
    int steps = 0;
    double[] point = first;
    while (steps < legs && !late.getAsBoolean()) {
      List<Leg> chain = new ArrayList<>();
      point = steps == 0 && point != null ? point : map.start(random);
      // Brent's method: each point is compared with one that is chosen ever more seldom.
      for (int mark = 0; point != null && steps < legs && chain.size() < longest; ) {
        Leg leg = ++steps % between == 0 && late.getAsBoolean() ? null : map.step(point, detail);
        point = leg == null ? null : map.next(leg, random);
        if (leg != null && point != null) {
          chain.add(leg.bare());
          if (space.distance(point, chain.get(mark).start()) < RESTS) {
            if (loops.size() < PARTS) {
              loops.add(Leg.starts(chain.subList(mark, chain.size())));
            }
            point = null;
          }
          mark = chain.size() - mark > Math.min(mark, LONGEST_LOOP) ? chain.size() : mark;
        }
      }
      if (!chain.isEmpty()) {
        chains.add(chain);
      }
    }
    return new Trajectories(
        chains,
        loops,
        steps,
        point == null || longest < Integer.MAX_VALUE ? List.of() : List.of(point));
  }

  List<Leg> legs() {
    return chains.stream().flatMap(List::stream).toList();
  }
}
