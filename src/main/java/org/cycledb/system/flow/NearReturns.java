package org.cycledb.system.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.cycledb.system.Searchable;

/** The stretches of trajectories that nearly close, as chains of legs, a round at a time. */
final class NearReturns {
  private final Flow flow;
  private final Searchable.Goal goal;
  private final double near;
  private final int longest;
  private final Map<Integer, Optional<Leg>> legs = new ConcurrentHashMap<>();
  private final Deque<Stretch> waiting = new ArrayDeque<>();
  private Trajectory trajectory;
  private int trajectories;

  private record Stretch(int start, int end, double gap) {}

  /**
   * From a first trajectory on, for stretches that close to within a distance, and have at most so
   * many legs.
   */
  NearReturns(Flow flow, Searchable.Goal goal, Trajectory first, double near, int longest) {
    this.flow = flow;
    this.goal = goal;
    this.near = near;
    this.longest = longest;
    trajectory = first;
  }

  /**
   * Those of a new trajectory. With no bound on the stability not all their slopes are needed, so
   * it gives only the nearest, up to about this many legs.
   */
  List<List<Leg>> next(double mostLegs) {
    boolean whole = Double.isFinite(goal.maxStability());
    if (waiting.isEmpty()) {
      trajectory =
          trajectories == 0
              ? trajectory
              : new Trajectory(flow, goal.seed() + 1000L * trajectories, Trajectory.LONG);
      trajectories++;
      legs.clear();
      waiting.addAll(
          inTurns(stretches(whole ? growths() : new double[trajectory.points.size() + 1])));
    }
    List<Stretch> taken = new ArrayList<>();
    BitSet needed = new BitSet();
    while (!waiting.isEmpty() && (whole || needed.cardinality() < mostLegs)) {
      taken.add(waiting.element());
      needed.set(waiting.element().start, waiting.remove().end);
    }
    shoot(needed.stream());
    List<List<Leg>> chains = new ArrayList<>();
    for (Stretch stretch : taken) {
      List<Leg> chain =
          IntStream.range(stretch.start, stretch.end)
              .mapToObj(this::leg)
              .flatMap(Optional::stream)
              .toList();
      if (chain.size() == stretch.end - stretch.start) {
        chains.add(chain);
      }
    }
    return chains;
  }

  /** How many legs of the present trajectory it has followed. */
  int followed() {
    return legs.size();
  }

  private void shoot(IntStream starts) {
    List<Integer> wanted = starts.filter(i -> !legs.containsKey(i)).boxed().toList();
    wanted.parallelStream()
        .forEach(
            i ->
                legs.put(
                    i,
                    Optional.ofNullable(Leg.shoot(flow.full(), trajectory.points.get(i)))
                        .map(Leg.Shot::leg)));
  }

  private Optional<Leg> leg(int start) {
    return legs.getOrDefault(start, Optional.empty());
  }

  /**
   * The logarithm of a tangent vector's growth up to each point. A leg that grazes the section adds
   * nothing.
   */
  private double[] growths() {
    int count = trajectory.points.size();
    shoot(IntStream.range(0, count));
    double[] sound =
        Guess.growths(
            IntStream.range(0, count).mapToObj(this::leg).flatMap(Optional::stream).toList());
    double[] logs = new double[count + 1];
    for (int i = 0, passed = 0; i < count; i++) {
      passed += leg(i).isPresent() ? 1 : 0;
      logs[i + 1] = sound[passed];
    }
    return logs;
  }

  /** Those within the bounds that close more nearly than their neighbours. */
  private List<Stretch> stretches(double[] logs) {
    double logLimit = Math.log(goal.maxStability());
    List<Stretch> stretches = new ArrayList<>();
    for (int start = 0; start < trajectory.points.size(); start++) {
      for (int end = start + 1;
          end < trajectory.points.size() && end - start <= longest && !trajectory.restarts.get(end);
          end++) {
        double log = logs[end] - logs[start];
        if (log > logLimit + 6
            || trajectory.times.get(end) - trajectory.times.get(start)
                > 1.05 * goal.maxDuration()) {
          break;
        }
        double gap = gap(start, end);
        if (gap < near
            && log < logLimit + 2
            && log > -2
            && gap <= gap(start - 1, end - 1)
            && gap <= gap(start + 1, end + 1)) {
          stretches.add(new Stretch(start, end, gap));
        }
      }
    }
    return stretches;
  }

  private double gap(int start, int end) {
    return start < 0 || end >= trajectory.points.size()
        ? Double.POSITIVE_INFINITY
        : flow.distance(trajectory.points.get(start), trajectory.points.get(end));
  }

  /** The nearest of each length, then the next nearest of each, and so on. */
  private static List<Stretch> inTurns(List<Stretch> stretches) {
    Map<Integer, Integer> counts = new HashMap<>();
    Map<Integer, List<Stretch>> byRank = new TreeMap<>();
    for (Stretch stretch :
        stretches.stream().sorted(Comparator.comparingDouble(Stretch::gap)).toList()) {
      byRank
          .computeIfAbsent(
              counts.merge(stretch.end - stretch.start, 1, Integer::sum),
              unused -> new ArrayList<>())
          .add(stretch);
    }
    return byRank.values().stream().flatMap(List::stream).toList();
  }
}
