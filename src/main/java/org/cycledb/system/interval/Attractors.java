package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Words;
import org.cycledb.formula.Interval;

/** What a map's own trajectories show of where they end up, which its short cycles need not. */
record Attractors(List<Branch> branches, Interval domain) {
  private static final int SETTLING = 20_000;
  private static final int LONGEST_CYCLE = 2000;
  private static final int TRAJECTORIES = 24;
  private static final int BINS = 512;

  /** The branch that acts on a point, or else the nearest. */
  Branch nearest(double x) {
    int low = 0;
    for (int high = branches.size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      boolean right =
          x - branches.get(middle).span.high()
              > Math.max(0, branches.get(middle + 1).span.low() - x);
      low = right ? middle + 1 : low;
      high = right ? high : middle;
    }
    return branches.get(low);
  }

  /** NaN for a point that escapes. */
  private double step(double x) {
    Branch branch = nearest(x);
    double inside = branch.span.clamp(x);
    return Math.abs(inside - x) <= WordSolver.NEAR * domain.width()
        ? branch.value(inside)
        : Double.NaN;
  }

  /**
   * The stable cycles, of any period, that draw in the flattest points. By Singer's theorem that is
   * all of them if the Schwarzian derivative is negative.
   */
  List<Excluded> stableCycles() {
    Set<Double> starts = new LinkedHashSet<>();
    for (Branch branch : branches) {
      DoubleStream flat = branch.slopes.extremes().filter(x -> branch.slopes.at(x) < 1);
      flat.limit(4).forEach(x -> starts.add(branch.value(x)));
    }
    return starts.stream().limit(50).flatMap(start -> stableCycle(start).stream()).toList();
  }

  private Optional<Excluded> stableCycle(double start) {
    double first = start;
    for (int i = 0; i < SETTLING && !Double.isNaN(first); i++) {
      first = step(first);
    }
    List<Branch> word = new ArrayList<>();
    double log = 0;
    for (double x = first; word.size() < LONGEST_CYCLE && !Double.isNaN(x); ) {
      Branch branch = nearest(x);
      word.add(branch);
      log += Math.log(branch.slopes.at(branch.span.clamp(x)));
      x = step(x);
      if (Math.abs(x - first) < Branch.TOUCH * domain.width()) {
        String symbols = Words.leastRotation(Words.root(WordCycles.spell(word)));
        double[] translation = {word.stream().mapToDouble(each -> each.jump).sum()};
        return log < -WordSolver.MARGINAL
            ? Optional.of(
                Excluded.of(true, symbols, word.size(), translation, new double[] {first}))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** Whether two trajectories keep to separate sets. Those that only touch share a bin or two. */
  boolean several() {
    SplittableRandom random = new SplittableRandom(1);
    List<BitSet> visits = new ArrayList<>();
    for (int trajectory = 0; trajectory < TRAJECTORIES; trajectory++) {
      BitSet visited = new BitSet();
      double x = domain.low() + domain.width() * (trajectory + random.nextDouble()) / TRAJECTORIES;
      for (int i = 0; i < SETTLING / 2 && !Double.isNaN(x); i++) {
        visited.set((int) (BINS * (x - domain.low()) / domain.width()), i > 1000);
        x = step(domain.clamp(x + 1e-13 * domain.width() * random.nextDouble(-1, 1)));
      }
      visits.add(visited);
    }
    // One that is held up near a marginal point has not shown its set.
    visits.removeIf(visited -> visited.cardinality() < 12);
    for (BitSet first : visits) {
      for (BitSet second : visits) {
        if (4 * first.stream().filter(second::get).count()
            < Math.min(first.cardinality(), second.cardinality())) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Whether the images of a small interval about some trajectory's late point close up, and hold no
   * stable cycle.
   */
  boolean chaosBesideSink() {
    List<Excluded> sinks = stableCycles();
    for (int trajectory = 0; trajectory < TRAJECTORIES && !sinks.isEmpty(); trajectory++) {
      double x = domain.low() + domain.width() * (trajectory + Math.sqrt(0.3)) / TRAJECTORIES;
      for (int i = 0; i < SETTLING / 10 && !Double.isNaN(x); i++) {
        x = step(x);
      }
      if (!Double.isNaN(x)
          && stableCycle(x).isEmpty()
          && keepsFrom(Interval.of(x, x).widen(WordSolver.NEAR * domain.width()), sinks)) {
        return true;
      }
    }
    return false;
  }

  private boolean keepsFrom(Interval seed, List<Excluded> sinks) {
    List<Interval> reached = List.of(seed);
    double before = 0;
    for (int round = 0; round < LONGEST_CYCLE && reached.size() < BINS; round++) {
      double width = reached.stream().mapToDouble(Interval::width).sum();
      if (reached.stream()
          .anyMatch(
              part ->
                  sinks.stream()
                      .anyMatch(
                          sink ->
                              part.widen(WordSolver.NEAR * domain.width())
                                  .contains(sink.point().get(0))))) {
        return false;
      }
      if (width <= before) {
        return true;
      }
      before = width;
      reached = withImages(reached);
    }
    return false;
  }

  /** Some intervals and their images, from left to right and with no overlap. */
  private List<Interval> withImages(List<Interval> parts) {
    List<Interval> all = new ArrayList<>(parts);
    for (Branch branch : branches) {
      parts.stream()
          .map(branch.span::intersect)
          .filter(part -> part.width() > 0)
          .forEach(
              part -> all.add(Interval.of(branch.value(part.low()), branch.value(part.high()))));
    }
    all.sort(Comparator.comparingDouble(Interval::low));
    List<Interval> joined = new ArrayList<>();
    for (Interval part : all) {
      boolean overlaps = !joined.isEmpty() && part.low() <= joined.get(joined.size() - 1).high();
      joined.add(overlaps ? joined.remove(joined.size() - 1).hull(part) : part);
    }
    return joined;
  }

  double multiplier(Excluded cycle) {
    double product = 1;
    double x = cycle.point().get(0);
    for (int i = 0; i < cycle.period(); i++) {
      Branch branch = nearest(x);
      product *= branch.direction * branch.slopes.at(branch.span.clamp(x));
      x = branch.value(branch.span.clamp(x));
    }
    return product;
  }
}
