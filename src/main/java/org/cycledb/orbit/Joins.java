package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;

/** Guesses that are made of known cycles, since a long cycle is shadowed by its parts. */
final class Joins {
  /** Two cycles may be this much more unstable, in the logarithm, than the one that joins them. */
  private static final double SLACK = 1.4;

  /**
   * The more points a cycle has, the nearer it comes to itself. Past this many, that is asked for.
   */
  private static final double FEW = 12;

  private final Space space;
  private final Goal goal;
  private final int longest;

  /** The cycles that are short enough to be a part, by their length and then their stability. */
  private final NavigableMap<Integer, NavigableSet<Part>> parts = new TreeMap<>();

  private final Map<Integer, List<List<Leg>>> byLength = new HashMap<>();
  private int count;

  private record Part(List<Leg> legs, double log, double duration, int number) {}

  Joins(Space space, Goal goal, int longest) {
    this.space = space;
    this.goal = goal;
    this.longest = longest;
  }

  /**
   * Takes a new cycle, and returns a chain for each place where it comes nearest to an earlier one.
   */
  List<List<Leg>> add(List<Leg> legs, double log, double near) {
    Part own = new Part(legs.stream().map(Leg::bare).toList(), log, Leg.duration(legs), count++);
    Part limit = new Part(List.of(), goal.logLimit() + SLACK - log, 0, count);
    List<List<Leg>> chains = new ArrayList<>();
    for (NavigableSet<Part> sameLength : parts.headMap(longest - legs.size(), true).values()) {
      for (Part other : sameLength.headSet(limit)) {
        if (own.duration + other.duration <= Search.LONGER * goal.maxDuration()) {
          join(
              own.legs,
              other.legs,
              near * Math.min(1, Math.pow(FEW / (legs.size() + other.legs.size()), 2)),
              chains);
        }
      }
    }
    if (legs.size() < longest) {
      parts
          .computeIfAbsent(
              legs.size(),
              unused ->
                  new TreeSet<>(
                      Comparator.comparingDouble(Part::log).thenComparingInt(Part::number)))
          .add(own);
      byLength.computeIfAbsent(legs.size(), unused -> new ArrayList<>()).add(own.legs);
    }
    return chains;
  }

  private void join(List<Leg> first, List<Leg> second, double near, List<List<Leg>> chains) {
    for (int i = 0; i < first.size(); i++) {
      for (int j = 0; j < second.size(); j++) {
        double gap = space.apart(first.get(i).start(), second.get(j).start());
        if (gap < near
            && gap <= apart(first, i - 1, second, j - 1)
            && gap <= apart(first, i + 1, second, j + 1)) {
          chains.add(joined(first, i, second, j));
        }
      }
    }
  }

  private double apart(List<Leg> first, int i, List<Leg> second, int j) {
    return space.apart(
        first.get(Math.floorMod(i, first.size())).start(),
        second.get(Math.floorMod(j, second.size())).start());
  }

  private static List<Leg> joined(List<Leg> first, int i, List<Leg> second, int j) {
    List<Leg> chain = new ArrayList<>(first.size() + second.size());
    chain.addAll(first.subList(i, first.size()));
    chain.addAll(first.subList(0, i));
    chain.addAll(second.subList(j, second.size()));
    chain.addAll(second.subList(0, j));
    return chain;
  }

  /**
   * A rough guess, for cycles that no trajectory shadows: two known ones joined anywhere, or a
   * chain of some of these legs, each chosen near the end of the last.
   */
  List<Leg> atRandom(List<Leg> pool, SplittableRandom random) {
    int period = choosePeriod(random);
    int first = 1 + random.nextInt(period);
    List<List<Leg>> heads = withLength(first);
    List<List<Leg>> tails = withLength(period - first);
    if (random.nextBoolean() && !heads.isEmpty() && !tails.isEmpty()) {
      return joined(
          heads.get(random.nextInt(heads.size())),
          random.nextInt(first),
          tails.get(random.nextInt(tails.size())),
          random.nextInt(period - first));
    }
    int candidates = 1 << random.nextInt(6);
    List<Leg> chain = new ArrayList<>(List.of(pool.get(random.nextInt(pool.size()))));
    while (chain.size() < period) {
      double[] end = chain.get(chain.size() - 1).end();
      chain.add(
          random
              .ints(candidates, 0, pool.size())
              .mapToObj(pool::get)
              .min(Comparator.comparingDouble(leg -> space.apart(leg.start(), end)))
              .orElseThrow());
    }
    return chain;
  }

  /** Each period gets guesses in proportion to the cycles that it seems to have. */
  private int choosePeriod(SplittableRandom random) {
    // Unless it is the bound, the periods worth trying end a little past the longest that is known.
    int most =
        goal.isByPeriod()
            ? longest
            : Math.min(longest, (parts.isEmpty() ? 0 : parts.lastKey()) + 3);
    int chosen = 1;
    double total = 0;
    for (int period = 1; period <= most; period++) {
      double weight = 4 + withLength(period).size() + withLength(period - 1).size();
      total += weight;
      chosen = random.nextDouble() * total < weight ? period : chosen;
    }
    return chosen;
  }

  private List<List<Leg>> withLength(int length) {
    return byLength.getOrDefault(length, List.of());
  }
}
