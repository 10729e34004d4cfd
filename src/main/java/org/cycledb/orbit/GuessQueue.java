package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The guesses of a search, the least unstable first. The slopes of a guess's legs foretell its
 * cycle, so one that is known, or has been tried, is passed over with no further work.
 */
final class GuessQueue {
  /** As a share of the extent of the motion: how far Newton's method may stray. */
  private static final double STRAY = 0.4;

  /**
   * The same under a bound on the stability, where trajectories shadow every cycle closely in the
   * end. Of rougher guesses under one in fifty leads to a new cycle.
   */
  private static final double STRAY_IF_SHADOWED = 0.1;

  /** A guess may be this much more unstable, in the logarithm, than its cycle. */
  private static final double SLACK = 0.7;

  /** A near one has less: this, and so much for each share of the extent in its gap. */
  private static final double LEAST_SLACK = 0.05;

  private static final double SLACK_PER_GAP = 20;

  /** A step must leave at most this share of the gap. The first may well overshoot a little. */
  private static final double GAIN = 0.75;

  private static final double FIRST_GAIN = 1.2;

  /** What was tried in vain is tried again from a guess whose gap is less than this share. */
  private static final double BETTER = 0.4;

  /** After this much work, some seconds of one core, no further round starts. */
  private static final double BUDGET = 8e8;

  /** A guess is improved leg by leg until its gap is below this share of the extent. */
  private static final double ROUGH = 1e-3;

  /** A thread improves so many guesses side by side. */
  private static final int PART = 8;

  private static final int MOST_IMPROVEMENTS = 8;

  private static final int MOST_REMEMBERED = 1_000_000;

  private final Dynamics map;
  private final Space space;
  private final Goal goal;
  private final SearchSink sink;
  private final Catalogue catalogue;
  private final Tally tally;
  private final Shooting shooting;
  private final double stray;
  final int batchSize;
  final double legsAllowed;

  final List<List<Leg>> joined = new ArrayList<>();

  private final PriorityQueue<Guess> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble((Guess guess) -> Math.floor(guess.log()))
              .thenComparingDouble(Guess::gap));

  /** The gap of each guess that was tried, with the sign of its Λ. */
  private OrbitIndex<Double> attempts;

  double extent = 0.5;

  /**
   * Guesses below this ln|Λ| are left out, if there is no time to recall the cycles that they lead
   * to.
   */
  double floor = -0.5;

  /** Those above this wait. */
  double ceiling = Double.POSITIVE_INFINITY;

  long tried;

  double legsFollowed;

  double weightLeft;

  GuessQueue(Dynamics map, Goal goal, SearchSink sink, Catalogue catalogue, Tally tally) {
    this.map = map;
    space = map.space();
    this.goal = goal;
    this.sink = sink;
    this.catalogue = catalogue;
    this.tally = tally;
    shooting = Shooting.of(map).until(sink::late);
    batchSize = map.cost() < 100 ? 256 : map.cost() < 1e4 ? 128 : 32;
    stray = goal.limitsStability() && !map.fills() ? STRAY_IF_SHADOWED : STRAY;
    legsAllowed = BUDGET / map.cost();
    attempts = new OrbitIndex<>(space);
  }

  /** The ln|Λ| below which every guess has been tried. */
  double level() {
    return queue.isEmpty() ? goal.logLimit() : Math.floor(queue.element().log()) - SLACK;
  }

  /** The share of the guesses so far that it has been through. */
  double done() {
    return (double) tried / ((double) tried + queue.size() + 1);
  }

  void add(List<List<Leg>> chains, boolean sampled) {
    for (int from = 0; from < chains.size() && !sink.late(); from += 8192) {
      List<Map.Entry<Guess, Optional<Catalogue.Entry>>> guesses =
          chains.subList(from, Math.min(chains.size(), from + 8192)).parallelStream()
              .map(legs -> Guess.of(space, legs, sampled))
              .filter(
                  guess ->
                      guess.gap() < stray * extent
                          && mayBeWanted(guess)
                          && guess.log() > floor
                          && isOwn(guess))
              .map(guess -> Map.entry(guess, Optional.ofNullable(known(guess))))
              .toList();
      guesses.forEach(
          pair ->
              pair.getValue()
                  .ifPresentOrElse(
                      entry -> met(pair.getKey(), entry, false), () -> queue.add(pair.getKey())));
    }
  }

  private Catalogue.@Nullable Entry known(Guess guess) {
    return catalogue.index.find(guess.points(), guess.reaches(), entry -> entry.fits(guess));
  }

  private void met(Guess guess, Catalogue.Entry entry, boolean isNew) {
    if (guess.sampled() && entry.wanted) {
      tally.shadowed(entry, isNew);
    }
  }

  /** Every shard needs the cycles that it may join. Those near the bounds are shared out. */
  private boolean isOwn(Guess guess) {
    boolean last =
        guess.log() > goal.logLimit() - 1
            || Leg.duration(guess.legs()) > 0.85 * goal.maxDuration()
            || guess.legs().size() >= goal.maxPeriod();
    return !last
        || goal.shard().count() == 1
        || (guess.sampled() && goal.steps() > 0)
        || goal.shard()
            .owns(
                Objects.hash(
                    guess.legs().size(),
                    Math.round(guess.log()),
                    Math.round(
                        3 * guess.points().stream().mapToDouble(space::key).sum() / extent)));
  }

  /** Tries the queue, and all that it leads to, unless the time runs out. */
  void drain(Runnable afterBatch) {
    do {
      add(List.copyOf(joined), false);
      joined.clear();
      List<Guess> batch = nextBatch();
      List<Optional<Solution>> solved =
          IntStream.range(0, (batch.size() + PART - 1) / PART)
              .parallel()
              .mapToObj(
                  part ->
                      refine(batch.subList(part * PART, Math.min(batch.size(), (part + 1) * PART))))
              .flatMap(List::stream)
              .toList();
      catalogue.keepWithImages(solved.stream().flatMap(Optional::stream).toList());
      for (int i = 0; i < batch.size(); i++) {
        Guess guess = batch.get(i);
        legsFollowed += (solved.get(i).isPresent() ? 6.0 : 2.0) * guess.legs().size();
        solved
            .get(i)
            .filter(unused -> guess.sampled())
            .map(cycle -> catalogue.index.find(cycle.points(), Solution.SAME))
            .ifPresent(entry -> met(guess, entry, true));
      }
      tried += batch.size();
      afterBatch.run();
    } while ((hasWork() || !joined.isEmpty()) && !sink.late());
  }

  private boolean hasWork() {
    return !queue.isEmpty() && Math.floor(queue.element().log()) <= ceiling;
  }

  private List<Guess> nextBatch() {
    attempts = attempts.size() > MOST_REMEMBERED ? new OrbitIndex<>(space) : attempts;
    List<Guess> batch = new ArrayList<>();
    for (int looked = 1;
        batch.size() < batchSize && hasWork() && (looked % 256 > 0 || !sink.late());
        looked++) {
      Guess guess = queue.remove();
      Catalogue.Entry same = known(guess);
      double sign = guess.negative() ? -1 : 1;
      if (same != null) {
        met(guess, same, false);
      } else if (attempts.find(
              guess.points(),
              guess.reaches(),
              gap -> Math.signum(gap) == sign && guess.gap() > BETTER * Math.abs(gap))
          == null) {
        attempts.add(guess.points(), sign * guess.gap());
        if (legsFollowed < legsAllowed || goal.limitsStability() || goal.steps() > 0) {
          batch.add(guess);
        } else {
          weightLeft += Math.exp(-guess.log());
        }
      }
    }
    return batch;
  }

  /**
   * Most guesses come to nothing, so each is dropped as soon as it stalls, or is seen to be known
   * or too unstable.
   */
  private List<Optional<Solution>> refine(List<Guess> first) {
    if (map.fills() && goal.steps() == 0) {
      // In a Hamiltonian only a rough guess leads to a cycle that trajectories seldom visit.
      return first.stream()
          .map(guess -> shooting.fromLegs(guess.legs()).flatMap(catalogue::solution))
          .toList();
    }
    List<Optional<Solution>> solved =
        new ArrayList<>(Collections.nCopies(first.size(), Optional.empty()));
    List<Guess> latest = new ArrayList<>(first);
    List<Integer> open = IntStream.range(0, first.size()).boxed().toList();
    for (int step = 0; step <= MOST_IMPROVEMENTS && !open.isEmpty() && !sink.late(); step++) {
      List<Integer> rough = new ArrayList<>();
      for (int i : open) {
        if (latest.get(i).gap() > ROUGH * extent) {
          rough.add(i);
        } else {
          solved.set(i, solve(latest.get(i), first.get(i)));
        }
      }
      List<@Nullable Guess> improved =
          Guess.improved(map, rough.stream().map(latest::get).toList());
      open = new ArrayList<>();
      for (int k = 0; k < rough.size(); k++) {
        Guess next = improved.get(k);
        double share = step == 0 ? FIRST_GAIN : GAIN;
        if (next != null
            && next.gap() < share * latest.get(rough.get(k)).gap()
            && mayBeWanted(next)
            && known(next) == null) {
          latest.set(rough.get(k), next);
          open.add(rough.get(k));
        }
      }
    }
    return solved;
  }

  /** The nearer a guess is, the better it foretells its cycle's stability. */
  private boolean mayBeWanted(Guess guess) {
    return guess.log()
        < goal.logLimit() + Math.min(SLACK, LEAST_SLACK + SLACK_PER_GAP * guess.gap() / extent);
  }

  private Optional<Solution> solve(Guess near, Guess first) {
    return shooting
        .impatient()
        .fromLegs(near.legs())
        .flatMap(
            legs ->
                catalogue.solution(
                    legs,
                    !first.sampled()
                        ? Double.POSITIVE_INFINITY
                        : IntStream.range(0, legs.size())
                            .mapToDouble(
                                i ->
                                    space.distance(
                                        legs.get(i).start(), first.legs().get(i).start()))
                            .max()
                            .orElseThrow()));
  }
}
