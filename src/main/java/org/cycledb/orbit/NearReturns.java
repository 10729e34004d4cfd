package org.cycledb.orbit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The stretches of trajectories that nearly close, as in Auerbach, Cvitanović, Eckmann, Gunaratne
 * and Procaccia, doi:10.1103/PhysRevLett.58.2387.
 */
final class NearReturns {
  /**
   * A stretch may expand so much more than its cycle, in the logarithm, and on the way more still.
   */
  private static final double SLACK = 2;

  private static final double DETOUR = 6;

  /** The legs that a thread takes at a time. */
  private static final int PART = 512;

  private final Dynamics map;
  private final Space space;
  private final Goal goal;
  private final BooleanSupplier late;

  /** All the trajectories, end to end. A leg gains its slope when that is first needed. */
  private final Leg[] legs;

  private final BitSet restarts = new BitSet();
  private final BitSet followed = new BitSet();
  private final Deque<Stretch> waiting;

  private record Stretch(int start, int end, double gap) {}

  /** For stretches that close to within a distance, and have at most so many legs. */
  NearReturns(
      Dynamics map,
      Goal goal,
      List<List<Leg>> chains,
      double near,
      int longest,
      BooleanSupplier late) {
    this.map = map;
    space = map.space();
    this.goal = goal;
    this.late = late;
    legs = chains.stream().flatMap(List::stream).toArray(Leg[]::new);
    int count = 0;
    for (List<Leg> chain : chains) {
      count += chain.size();
      restarts.set(count);
    }
    double[] logs = goal.limitsStability() ? growths() : new double[legs.length + 1];
    double[] keys = new double[legs.length];
    double[] times = new double[legs.length + 1];
    for (int i = 0; i < legs.length; i++) {
      keys[i] = space.sharedKey(legs[i].end());
      times[i + 1] = times[i] + legs[i].time();
    }
    List<Stretch> all =
        IntStream.range(0, (legs.length + PART - 1) / PART)
            .parallel()
            .mapToObj(part -> stretches(part * PART, logs, times, keys, near, longest))
            .flatMap(List::stream)
            .toList();
    waiting = new ArrayDeque<>(goal.steps() > 0 || goal.limitsStability() ? all : inTurns(all));
  }

  boolean isSpent() {
    return waiting.isEmpty();
  }

  /**
   * The legs of the nearest that are left, up to about this many legs whose slopes must be taken.
   */
  List<List<Leg>> next(double mostLegs) {
    List<Stretch> taken = new ArrayList<>();
    BitSet needed = new BitSet();
    for (long count = 0; !waiting.isEmpty() && count < mostLegs; ) {
      Stretch stretch = waiting.remove();
      taken.add(stretch);
      for (int i = needed.nextClearBit(stretch.start);
          i < stretch.end;
          i = needed.nextClearBit(i)) {
        needed.set(i);
        count += legs[i].slope() == null ? 1 : 0;
      }
    }
    takeSlopes(needed);
    List<Leg> all = Arrays.asList(legs);
    return taken.stream()
        .map(stretch -> all.subList(stretch.start, stretch.end))
        .filter(chain -> chain.stream().allMatch(leg -> leg.slope() != null))
        .map(List::copyOf)
        .toList();
  }

  /** How many slopes it has taken. */
  int followed() {
    return followed.cardinality();
  }

  /** This many legs with their slopes, at random. */
  List<Leg> some(int count, SplittableRandom random) {
    BitSet chosen = new BitSet();
    random.ints(legs.length == 0 ? 0 : count, 0, Math.max(1, legs.length)).forEach(chosen::set);
    takeSlopes(chosen);
    return chosen.stream().mapToObj(i -> legs[i]).filter(leg -> leg.slope() != null).toList();
  }

  private void takeSlopes(BitSet wanted) {
    int[] places =
        wanted.stream().filter(i -> !followed.get(i) && legs[i].slope() == null).toArray();
    followed.or(wanted);
    List<@Nullable Leg> sloped =
        Legs.sloped(map, IntStream.of(places).mapToObj(i -> legs[i].start()).toList(), late);
    for (int k = 0; k < places.length; k++) {
      legs[places[k]] = Objects.requireNonNullElse(sloped.get(k), legs[places[k]]);
    }
  }

  /**
   * The logarithm of a tangent vector's growth up to each leg. One that grazes the section adds
   * nothing.
   */
  private double[] growths() {
    BitSet all = new BitSet();
    all.set(0, legs.length);
    takeSlopes(all);
    Tangent tangent = new Tangent(space);
    double[] logs = new double[legs.length + 1];
    for (int i = 0; i < legs.length; i++) {
      logs[i + 1] =
          logs[i]
              + (legs[i].slope() == null ? 0 : Math.max(-50, Math.log(tangent.stretch(legs[i]))));
    }
    return logs;
  }

  /**
   * Those from one part of the legs that lie within the bounds, and close more nearly than their
   * neighbours.
   */
  private List<Stretch> stretches(
      int from, double[] logs, double[] times, double[] keys, double near, int longest) {
    List<Stretch> found = new ArrayList<>();
    double logLimit = goal.logLimit();
    for (int start = from, restart = 0; start < Math.min(legs.length, from + PART); start++) {
      restart = restart > start ? restart : restarts.nextSetBit(start + 1);
      double key = space.sharedKey(legs[start].start());
      double mostLog = logs[start] + logLimit + DETOUR;
      double latest = times[start] + Search.LONGER * goal.maxDuration();
      int last = Math.min(start + longest, restart);
      for (int end = start + 1;
          end <= last && logs[end] <= mostLog && times[end] <= latest;
          end++) {
        if (Math.abs(keys[end - 1] - key) < near) {
          double log = logs[end] - logs[start];
          double gap = log < logLimit + SLACK && log > -SLACK ? gap(start, end) : near;
          if (gap < near
              && (start == 0 || restarts.get(start) || gap < gap(start - 1, end - 1))
              && (end == restart || gap <= gap(start + 1, end + 1))) {
            found.add(new Stretch(start, end, gap));
          }
        }
      }
    }
    return found;
  }

  private double gap(int start, int end) {
    return space.apart(legs[start].start(), legs[end - 1].end());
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
