package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.support.Numbers;
import org.cycledb.system.Searchable;
import org.jspecify.annotations.Nullable;

/**
 * Finds cycles without symbols, the least unstable first. A guess is a stretch of a trajectory that
 * nearly closes, two known cycles joined where they pass close to each other, or the image of a
 * known one. Its legs' slopes foretell its cycle, so one that is known, or has been tried, is
 * passed over with no integration.
 *
 * <p>Each round takes a new trajectory. The share of its near returns that lead to known cycles
 * tells how complete those are.
 */
final class ShadowSearch {
  /**
   * As shares of the section's extent: how near two passes must be, how far Newton's method may
   * stray, and when two points are one.
   */
  private static final double NEAR = 0.15;

  private static final double STRAY = 0.4;
  private static final double SAME = 1e-7;

  /** A guess may be this much more unstable, in the logarithm, than its cycle. */
  private static final double SLACK = 0.7;

  /** What was tried in vain is tried again from a guess whose gap is less than this share. */
  private static final double BETTER = 0.4;

  /** The search has levelled off when a round adds less than this share. */
  private static final double LEVEL = 0.005;

  private static final int MOST_ROUNDS = 10;
  private static final int LEGS_PER_CYCLE = 150;

  /**
   * After this many series, about a minute of one core, no further round starts. With no bound on
   * the stability, no further guess is tried.
   */
  private static final double EFFORT = 4e8;

  /** A search is in doubt if the guesses that it did not try weigh more than this. */
  private static final double NEGLIGIBLE = 0.01;

  /** A guess is improved leg by leg until its gap is below this share of the extent. */
  private static final double ROUGH = 1e-3;

  private static final int MOST_STEPS = 8;
  private static final int LONGEST = 200;
  private static final int BATCH = 32;

  private final Flow flow;
  private final Searchable.Goal goal;
  private final Searchable.Sink sink;
  private final double logLimit;
  private final List<UnaryOperator<double[]>> symmetries;
  private final OrbitIndex<Known> index;
  private final OrbitIndex<Double> attempts;
  private final List<Known> known = new ArrayList<>();
  private final Set<Symbols> words = new HashSet<>();
  private final Set<Known> met = Collections.newSetFromMap(new IdentityHashMap<>());
  private final PriorityQueue<Guess> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble((Guess guess) -> Math.floor(guess.log()))
              .thenComparingDouble(Guess::gap));
  private @Nullable Partition partition;
  private double extent = 0.5;
  private long tried;
  private double legsFollowed;
  private double legsAllowed;
  private double weightLeft;
  private long newlyMet;
  private long sharing;

  private record Known(Orbit orbit, List<Leg> legs) {
    Cycle cycle() {
      return orbit.cycle();
    }
  }

  ShadowSearch(Flow flow, Searchable.Goal goal, Searchable.Sink sink) {
    this.flow = flow;
    this.goal = goal;
    this.sink = sink;
    logLimit = Math.log(goal.maxStability());
    symmetries = Symmetries.of(flow);
    index = new OrbitIndex<>(flow);
    attempts = new OrbitIndex<>(flow);
  }

  /**
   * From a first trajectory, and from cycles that are known. If it is not chaotic, those are only
   * joined.
   */
  Searchable.Effort search(Trajectory first, List<Cycle> stored) {
    boolean chaotic = first.regular == null;
    extent = chaotic ? first.extent : extent;
    partition = flow.partition(first);
    stored.stream().map(Cycle::symbols).filter(Objects::nonNull).forEach(words::add);
    stored.parallelStream()
        .map(
            cycle ->
                new Shooting(flow.full(), (place, point) -> true)
                    .solve(flow.returns(cycle))
                    .flatMap(this::prime))
        .toList()
        .forEach(cycle -> cycle.ifPresent(this::remember));
    legsAllowed = EFFORT / first.stepsPerTurn() / flow.full().cost();
    NearReturns returns =
        new NearReturns(flow, goal, first, NEAR * extent, Math.min(goal.maxPeriod(), LONGEST));
    boolean level = false;
    for (int round = 0;
        round < MOST_ROUNDS
            && !level
            && ((round < 2 && weightLeft == 0) || legsFollowed < legsAllowed);
        round++) {
      int before = known.size();
      met.clear();
      newlyMet = 0;
      if (chaotic) {
        enqueue(
            returns.next(Math.min(legsAllowed / 20, LEGS_PER_CYCLE * (known.size() + 5.0))), true);
        legsFollowed += returns.followed();
      }
      if (!drain(round) && round == 0) {
        return new Searchable.Effort(tried, List.of(), false, true);
      }
      level =
          !chaotic
              || (round > 0 && queue.isEmpty() && known.size() - before <= LEVEL * known.size());
      if (sink.late()) {
        break;
      }
    }
    report(level);
    return new Searchable.Effort(
        tried,
        List.of(),
        (sharing > 0 && !flow.hasChosen()) || weightLeft > NEGLIGIBLE || !chaotic);
  }

  private void report(boolean level) {
    if (sharing > 0 && !flow.hasChosen()) {
      sink.note(
          String.format(
              "the partition of %s does not tell orbits apart: %s cycles share a word with another,"
                  + " or repeat one, and are stored without symbols. Mend it, or remove"
                  + " 'partition'.",
              flow.datasetName(), sharing));
    }
    if (weightLeft > 0) {
      sink.note(
          String.format(
              "the search of %s left its most unstable guesses, which weigh about %s together."
                  + " Another search goes on with them; `maxStability` spends the time better.",
              flow.datasetName(), Numbers.rounded(weightLeft, 1)));
    } else if (!met.isEmpty()) {
      sink.note(
          String.format(
              "the last trajectory of %s shadowed %s of its %s cycles, and %s of those were new, so"
                  + " the search is about %s%% complete. It %s.",
              flow.datasetName(),
              met.size(),
              known.size(),
              newlyMet,
              Numbers.rounded(100 - 100.0 * newlyMet / met.size(), 3),
              level ? "has levelled off" : "was still rising: another `seed` may add more"));
    }
  }

  private void enqueue(List<List<Leg>> chains, boolean sampled) {
    chains.parallelStream()
        .map(legs -> Guess.of(flow, legs, sampled))
        .filter(
            guess ->
                guess.gap() < STRAY * extent
                    && guess.log() < logLimit + SLACK
                    && guess.log() > -0.5
                    && guess.time() < 1.05 * goal.maxDuration()
                    && isOwn(guess))
        .toList()
        .forEach(queue::add);
  }

  /** Every shard needs the cycles that it may join. Those near the bounds are shared out. */
  private boolean isOwn(Guess guess) {
    boolean last =
        guess.log() > logLimit - 1
            || guess.time() > 0.85 * goal.maxDuration()
            || guess.legs().size() >= goal.maxPeriod();
    return !last
        || goal.shard()
            .owns(
                Objects.hash(
                    guess.legs().size(),
                    Math.round(guess.log()),
                    Math.round(
                        3 * guess.points().stream().mapToDouble(index::key).sum() / extent)));
  }

  /** Tries the queue, and all that it leads to; false if the time ran out first. */
  private boolean drain(int round) {
    while (!queue.isEmpty() && !sink.late()) {
      List<Guess> batch = new ArrayList<>();
      while (batch.size() < BATCH && !queue.isEmpty()) {
        Guess guess = queue.remove();
        // An image costs little, and keeps the set of cycles symmetric.
        boolean affordable =
            legsFollowed < legsAllowed
                || Double.isFinite(logLimit)
                || guess.gap() < ROUGH * extent / 10;
        if (isNew(guess)) {
          if (affordable) {
            batch.add(guess);
          } else {
            weightLeft += Math.exp(-guess.log());
          }
        }
      }
      List<Optional<Known>> solved = batch.parallelStream().map(this::refine).toList();
      for (int i = 0; i < batch.size(); i++) {
        Known cycle = solved.get(i).filter(this::keep).orElse(null);
        legsFollowed += (solved.get(i).isPresent() ? 6.0 : 2.0) * batch.get(i).legs().size();
        if (cycle != null && batch.get(i).sampled() && met.add(cycle)) {
          newlyMet++;
        }
      }
      tried += batch.size();
      sink.reached(
          round > 0 || queue.isEmpty()
              ? goal.maxStability()
              : Math.exp(Math.floor(queue.element().log()) - SLACK));
      sink.progress(1 - Math.pow(0.5, round + (double) tried / (tried + queue.size() + 1.0)));
    }
    return queue.isEmpty();
  }

  private boolean isNew(Guess guess) {
    Optional<Known> same = index.find(guess.points(), guess.reaches(), any -> true);
    same.filter(cycle -> guess.sampled() && goal.admits(cycle.cycle())).ifPresent(met::add);
    if (same.isPresent()
        || attempts
            .find(guess.points(), guess.reaches(), gap -> guess.gap() > BETTER * gap)
            .isPresent()) {
      return false;
    }
    attempts.add(guess.points(), guess.gap());
    return true;
  }

  /**
   * Most guesses come to nothing, so each is first improved cheaply, and dropped as soon as it
   * stalls, or is seen to be known or too unstable.
   */
  private Optional<Known> refine(Guess first) {
    Guess guess = first;
    for (int step = 0; guess.gap() > ROUGH * extent; step++) {
      Guess next = guess.improved(flow).orElse(null);
      if (next == null
          || step == MOST_STEPS
          || !(next.gap() < (step == 0 ? 1.2 : 0.75) * guess.gap())
          || (next.gap() < 0.01 * extent && next.log() > logLimit + SLACK / 3)
          || index.find(next.points(), next.reaches(), any -> true).isPresent()) {
        return Optional.empty();
      }
      guess = next;
    }
    return new Shooting(flow.full(), (place, point) -> true)
        .impatient()
        .join(guess.legs())
        .flatMap(this::prime);
  }

  /** The cycle once round, as it is stored; empty unless it is unstable, and within any box. */
  private Optional<Known> prime(Shooting solved) {
    List<double[]> points = solved.points();
    int period = flow.primePeriod(points);
    if (period < points.size()) {
      return new Shooting(flow.full(), (place, point) -> true)
          .solve(points.subList(0, period))
          .flatMap(this::prime);
    }
    return flow.canonical(solved, partition)
        .filter(unused -> points.stream().allMatch(flow::holds))
        .map(orbit -> new Known(orbit, solved.legs()));
  }

  /** Hands a cycle on if it is new and within the bounds, and tells whether it did. */
  private boolean keep(Known found) {
    if (!remember(found)) {
      return false;
    }
    Cycle cycle = found.cycle();
    Symbols symbols = cycle.symbols();
    if (symbols != null
        && (Words.root(symbols.toString()).length() < cycle.period() || !words.add(symbols))) {
      sharing++;
      cycle = cycle.withoutSymbols();
    }
    // The caller tells points apart in absolute terms, which suits only ordinary units.
    sink.accept(
        cycle,
        DoubleStream.of(flow.weights).allMatch(weight -> weight > 1e-4 && weight < 1e3)
            ? found.orbit.points()
            : List.of());
    return true;
  }

  private boolean remember(Known found) {
    List<double[]> points = found.orbit.points();
    double[] reaches = new double[points.size()];
    Arrays.fill(reaches, SAME * extent);
    if (index.find(points, reaches, any -> true).isPresent()) {
      return false;
    }
    index.add(points, found);
    if (!goal.admits(found.cycle())) {
      return false;
    }
    List<List<Leg>> chains = new ArrayList<>();
    known.forEach(other -> join(found, other, chains));
    symmetries.forEach(symmetry -> image(found, symmetry).ifPresent(chains::add));
    enqueue(chains, false);
    known.add(found);
    return true;
  }

  /** Adds a chain for each place where two cycles come nearest. */
  private void join(Known first, Known second, List<List<Leg>> chains) {
    if (first.cycle().logStability() + second.cycle().logStability() > logLimit + 2 * SLACK
        || first.legs.size() + second.legs.size() > Math.min(goal.maxPeriod(), LONGEST)
        || first.cycle().duration() + second.cycle().duration() > 1.05 * goal.maxDuration()) {
      return;
    }
    for (int i = 0; i < first.legs.size(); i++) {
      for (int j = 0; j < second.legs.size(); j++) {
        double gap = apart(first, i, second, j);
        if (gap < NEAR * extent
            && gap <= apart(first, i - 1, second, j - 1)
            && gap <= apart(first, i + 1, second, j + 1)) {
          chains.add(
              Stream.of(
                      first.legs.subList(i, first.legs.size()),
                      first.legs.subList(0, i),
                      second.legs.subList(j, second.legs.size()),
                      second.legs.subList(0, j))
                  .flatMap(List::stream)
                  .toList());
        }
      }
    }
  }

  private double apart(Known first, int i, Known second, int j) {
    return flow.distance(
        first.legs.get(Math.floorMod(i, first.legs.size())).start(),
        second.legs.get(Math.floorMod(j, second.legs.size())).start());
  }

  /** The legs of a cycle's image, unless that is known. It need not start on the section. */
  private Optional<List<Leg>> image(Known cycle, UnaryOperator<double[]> symmetry) {
    Run run = flow.plain.from(symmetry.apply(cycle.cycle().point()));
    List<double[]> points =
        run.toSection()
            ? flow.returns(flow.reduced(run.point()), 0, cycle.cycle().duration())
            : List.of();
    double[] reaches = new double[points.size()];
    Arrays.fill(reaches, 1e-4 * extent);
    if (points.isEmpty() || index.find(points, reaches, any -> true).isPresent()) {
      return Optional.empty();
    }
    List<Leg> legs =
        points.stream()
            .flatMap(point -> Stream.ofNullable(Leg.shoot(flow.full(), point)))
            .map(Leg.Shot::leg)
            .toList();
    return Optional.of(legs).filter(all -> all.size() == points.size());
  }
}
