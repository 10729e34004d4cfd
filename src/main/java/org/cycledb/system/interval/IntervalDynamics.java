package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Words;
import org.cycledb.formula.Interval;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.jspecify.annotations.Nullable;

/**
 * A map of an interval as the engine sees it. Each orbit that it finds is then solved by its word,
 * as a harvest would.
 */
record IntervalDynamics(
    List<Branch> branches,
    Interval domain,
    WordCycles words,
    Space space,
    Map<Branch, DoubleUnaryOperator> slopes)
    implements Dynamics {
  IntervalDynamics(List<Branch> branches, Interval domain, WordCycles words) {
    this(branches, domain, words, Space.of(domain.width()), new ConcurrentHashMap<>());
  }

  private Branch branch(double x) {
    int low = 0;
    for (int high = branches.size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      boolean below = branches.get(middle).span.high() < x;
      low = below ? middle + 1 : low;
      high = below ? high : middle;
    }
    return branches.get(low);
  }

  @Override
  public @Nullable Leg step(double[] point, Detail detail) {
    Branch branch = branch(point[0]);
    if (!branch.span.widen(Branch.TOUCH * domain.width()).contains(point[0])) {
      return null;
    }
    Leg leg =
        Leg.of(point, new double[] {branch.value(point[0])}).withSymbol(branch.symbol.charAt(0));
    return detail == Detail.END
        ? leg
        : leg.withSlope(
                slopes
                    .computeIfAbsent(branch, each -> each.formula.derivative(0).compile())
                    .applyAsDouble(point[0]))
            .withSums();
  }

  @Override
  public double[] start(SplittableRandom random) {
    return new double[] {random.nextDouble(domain.low(), domain.high())};
  }

  @Override
  public double[] project(double[] point) {
    return new double[] {domain.clamp(point[0])};
  }

  /** With a little noise, since a slope of 2 loses all of an orbit's digits. */
  @Override
  public double[] next(Leg leg, SplittableRandom random) {
    double x = leg.end()[0];
    return new double[] {x + (domain.middle() - x) * 1e-14 * random.nextDouble()};
  }

  /** A harvest lists the cycles of the whole interval, and so does a search. */
  @Override
  public boolean fills() {
    return true;
  }

  @Override
  public Optional<Solution> solution(List<Leg> closing) {
    List<Leg> legs = closing.subList(0, Solution.primePeriod(space, Leg.starts(closing)));
    List<Branch> word = new ArrayList<>(legs.stream().map(leg -> branch(leg.start()[0])).toList());
    String text = WordCycles.spell(word);
    Collections.rotate(word, -Words.leastShift(text));
    Solution own = Solution.of(this, legs, null);
    return own.cycle() == null
        ? Optional.of(new Solution(legs, null, excluded(own, word), own.multipliers()))
        : words.solve(word.subList(0, Words.root(text).length()), legs.size(), cycle -> {}).stream()
            .filter(
                orbit ->
                    orbit.cycle().period() == legs.size()
                        && orbit.points().stream()
                            .anyMatch(point -> space.distance(point, legs.get(0).start()) < 1e-7))
            .findFirst()
            .map(orbit -> new Solution(legs, orbit.cycle(), null, own.multipliers()));
  }

  private static Excluded excluded(Solution solved, List<Branch> word) {
    Excluded bare = Objects.requireNonNull(solved.excluded());
    return new Excluded(
        bare.stable(),
        WordCycles.spell(word),
        bare.period(),
        List.of(word.stream().mapToDouble(branch -> branch.jump).sum()),
        bare.point());
  }
}
