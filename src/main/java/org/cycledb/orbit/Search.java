package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Hash;
import org.cycledb.support.Numbers;

/**
 * Finds cycles with no need of symbols, the least unstable first. A guess is a stretch of a
 * trajectory that nearly closes, two known cycles joined, the image of a known one, one of the
 * system's own or, where cycles lie all over, a rough chain.
 *
 * <p>Each round takes new trajectories. It goes on for the goal's steps or, with none, until it
 * levels off.
 */
public final class Search {
  /** A guess may take this many times as long as its cycle. */
  static final double LONGER = 1.08;

  /** How near two passes must be, as a share of the extent of the motion. */
  private static final double NEAR = 0.15;

  /**
   * In a long search the first rounds have met what rough passes lead to, so later ones must be
   * nearer.
   */
  private static final double ROUGH_STEPS = 25_000;

  private static final double NEAREST = 0.01;

  /** A search is in doubt if the guesses that it did not try weigh more than this. */
  private static final double NEGLIGIBLE = 0.01;

  /** A leg of a rough chain counts as this many steps, which is about what it costs. */
  private static final int STEPS_PER_ROUGH_LEG = 8;

  /** A round that does not count steps tries rough chains of so many legs in all. */
  private static final int ROUGH_LEGS = 2500;

  private static final int FIRST_LEGS = 128;
  private static final int FEWEST_STEPS = 500_000;
  private static final int MOST_ROUNDS = 12;
  private static final int LEGS_PER_CYCLE = 150;
  private static final int LONGEST = 250;
  private static final Goal ANY =
      new Goal(
          Bounds.ANY_PERIOD, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 1, Shard.WHOLE);

  private final Dynamics map;
  private final Space space;
  private final String name;
  private final Goal goal;
  private final SearchSink sink;
  private final int longest;
  private final GuessQueue queue;
  private final Shooting shooting;
  private final Catalogue catalogue;
  private final Joins joins;
  private final Tally tally = new Tally();
  private final SplittableRandom random;

  /** Trajectories go on from round to round, as some parts of an attractor take long to reach. */
  private List<double[]> ends = List.of();

  private long steps;

  /** For the system of a dataset with this name. */
  public Search(Dynamics map, String name, Goal goal, SearchSink sink) {
    this.map = map;
    space = map.space();
    this.name = name;
    this.goal = goal;
    this.sink = sink;
    longest = goal.isByPeriod() ? goal.maxPeriod() : Math.min(goal.maxPeriod(), LONGEST);

    shooting = Shooting.of(map).until(sink::late);
    joins = new Joins(space, goal, longest);
    catalogue = new Catalogue(map, goal, sink, this::take);
    queue = new GuessQueue(map, goal, sink, catalogue, tally);
    // A search that goes on from another takes other trajectories, and so does each shard that
    // counts steps.
    random =
        new SplittableRandom(
            Hash.mix(
                Hash.mix(goal.seed(), sink.stored().size()),
                goal.steps() > 0 ? goal.shard().index() : 0));
  }

  private void take(Solution found) {
    double log = Objects.requireNonNull(found.cycle()).logStability();
    tally.add(goal.steps() > 0 ? Math.min(steps, goal.ownSteps()) : steps, log);
    queue.joined.addAll(joins.add(found.legs(), log, NEAR * queue.extent));
  }

  /** How many cycles were stored without a word, as theirs names another too. */
  public long unnamed() {
    return catalogue.unnamed;
  }

  /** Only joins the cycles that are known, for a system that has no chaotic trajectory. */
  public Outcome joinKnown() {
    recall();
    drain(0);
    return new Outcome(queue.tried, List.of(), true, sink.late(), "");
  }

  /** The whole search. */
  public Outcome run() {
    boolean resumed = !sink.stored().isEmpty();
    List<List<Leg>> sample = map.sample();
    Trajectories first =
        sample.isEmpty()
            ? trajectories()
            : new Trajectories(
                sample, List.of(), sample.stream().mapToLong(List::size).sum(), List.of());
    queue.extent = Math.max(1e-3, space.extent(first.legs()));
    recall();
    solveAll(map.guesses(), shooting::fromPoints, any -> true);
    if (sink.elapsed() > 0 && goal.limitsStability()) {
      climb();
    }
    NearReturns returns = null;
    boolean level = false;
    int round = 0;
    for (; !level && goesOn(round) && !sink.late(); round++) {
      tally.beginRound();

      if (returns == null || returns.isSpent()) {
        Trajectories fresh = round == 0 && (sample.isEmpty() || !resumed) ? first : trajectories();
        steps += fresh.steps();
        solveAll(fresh.loops(), shooting::fromPoints, any -> true);
        if (catalogue.sink != null
            && fresh.loops().size() >= Math.min(4, fresh.chains().size())
            && !fresh.loops().isEmpty()
            && !map.fills()) {
          // Every trajectory ends on a stable cycle, and will meet no other.
          drain(round);
          return outcome(true);
        }
        returns =
            new NearReturns(map, goal, fresh.chains(), near() * queue.extent, longest, sink::late);
      }
      int before = returns.followed();
      queue.add(
          returns.next(
              goal.steps() > 0 || goal.limitsStability()
                  ? Double.POSITIVE_INFINITY
                  : Math.min(queue.legsAllowed / 20, LEGS_PER_CYCLE * (tally.known() + 5.0))),
          true);
      queue.legsFollowed += returns.followed() - (goal.limitsStability() ? 0 : before);
      drain(round);
      if (map.fills()) {
        tryRoughChains(returns, any -> true);
      } else if (goal.steps() == 0 && goal.isByPeriod() && !tally.isSupported()) {
        // Many cycles of a period are too unstable for any trajectory to shadow.
        tryRoughChains(returns, new Attractor(space, Leg.starts(first.legs()))::visits);
      }
      drain(round);
      if (goal.limitsStability() && goal.steps() > 0 && !sink.late()) {
        claim(tally.settled(steps));
      }
      level =
          !sink.late()
              && (goal.steps() > 0
                  ? goal.limitsStability()
                      && steps >= FEWEST_STEPS
                      && tally.known() > 0
                      && tally.hasLevelled(steps)
                  : tally.endRound(map.fills()) && round > 0);
    }
    return (sink.late() && !level) || queue.floor >= 0
        ? new Outcome(queue.tried, tally.firstMet(), false, true, "")
        : outcome(level);
  }

  /**
   * Against the clock, a round to the whole bound might end before its first guess. So short ones
   * come first, under a ceiling that rises with the count of cycles.
   */
  private void climb() {
    queue.ceiling = nextCeiling(Math.log(6));
    for (int legs = FIRST_LEGS;
        queue.ceiling < goal.logLimit() && !sink.late();
        legs = Math.min(2 * legs, 16 * FIRST_LEGS)) {
      Trajectories fresh = trajectories(legs);
      steps += fresh.steps();
      Goal lower =
          new Goal(
              goal.maxPeriod(),
              goal.maxDuration(),
              Math.exp(queue.ceiling),
              goal.steps(),
              goal.seed(),
              goal.shard());
      queue.add(
          new NearReturns(map, lower, fresh.chains(), NEAR * queue.extent, longest, sink::late)
              .next(Double.POSITIVE_INFINITY),
          true);
      drain(0);
      if (!sink.late()) {
        claim(Math.min(Math.exp(queue.ceiling - 1), tally.settled(steps)));
      }
      queue.ceiling = nextCeiling(queue.ceiling);
    }
    queue.ceiling = Double.POSITIVE_INFINITY;
  }

  private double nextCeiling(double last) {
    return Math.max(Math.max(last, queue.floor) + 0.5, Math.log(4.0 * tally.known()));
  }

  /** Nothing is claimed once guesses have been left out. */
  private void claim(double stability) {
    if (queue.floor < 0) {
      sink.reachedStability(stability);
    }
  }

  private boolean goesOn(int round) {
    return goal.steps() > 0
        ? steps < goal.ownSteps()
        : round < MOST_ROUNDS
            && ((round < 2 && queue.weightLeft == 0) || queue.legsFollowed < queue.legsAllowed);
  }

  private double near() {
    return goal.steps() > 0 ? Math.max(NEAREST, NEAR * Math.min(1, ROUGH_STEPS / steps)) : NEAR;
  }

  /**
   * Where steps are counted the rounds start short, so that the count shows how soon cycles are
   * met.
   */
  private Trajectories trajectories() {
    return trajectories(
        goal.steps() > 0
            ? Math.min(goal.ownSteps() - steps, Math.max(1000, steps / 2))
            : Long.MAX_VALUE);
  }

  private Trajectories trajectories(long legs) {
    // Their slopes must fit in memory.
    int most = Math.min(map.legsPerRound(), Math.max(400, 4_000_000 / (space.size * space.size)));
    // A bound on the stability needs every slope.
    ReturnMap.Detail detail =
        goal.limitsStability() ? ReturnMap.Detail.SLOPE : map.trajectoryDetail();
    Trajectories fresh =
        Trajectories.of(map, detail, (int) Math.min(legs, most), ends, random, sink::late);
    ends = fresh.ends();
    return fresh;
  }

  /**
   * Solves the stored cycles again for their legs, the least unstable first, in a third of the
   * time.
   */
  private void recall() {
    List<Cycle> stored =
        sink.stored().stream()
            .filter(goal::admits)
            .sorted(Comparator.comparingDouble(Cycle::logStability))
            .toList();
    double end = sink.elapsed() + 1.0 / 3;
    for (int from = 0; from < stored.size(); from += queue.batchSize) {
      if (sink.elapsed() > end) {
        queue.floor = Math.max(0, stored.get(stored.size() * 4 / 5).logStability());
        break;
      }
      catalogue.keepWithImages(
          stored.subList(from, Math.min(stored.size(), from + queue.batchSize)).parallelStream()
              .flatMap(cycle -> Guesses.again(map, cycle).stream())
              .toList());
      sink.progress(0);
    }
  }

  private <T> void solveAll(
      List<T> guesses, Function<T, Optional<List<Leg>>> solver, Predicate<Solution> wanted) {
    queue.tried += guesses.size();
    catalogue.keepWithImages(
        guesses.parallelStream()
            .flatMap(
                guess -> solver.apply(guess).flatMap(catalogue::solution).filter(wanted).stream())
            .toList());
  }

  /** Where steps are counted, they get as much work as the round's trajectories had. */
  private void tryRoughChains(NearReturns returns, Predicate<Solution> wanted) {
    List<Leg> pool = returns.some(2000, random);
    long budget =
        Math.min(
            map.legsPerRound(),
            goal.steps() > 0
                ? Math.min(steps, goal.ownSteps() - steps)
                : ROUGH_LEGS * STEPS_PER_ROUGH_LEG);
    while (budget > 0 && !pool.isEmpty() && !sink.late()) {
      List<List<Leg>> chains = new ArrayList<>();
      while (chains.size() < queue.batchSize && budget > 0) {
        List<Leg> chain = joins.atRandom(pool, random);
        budget -= STEPS_PER_ROUGH_LEG * (long) chain.size();
        steps += STEPS_PER_ROUGH_LEG * (long) chain.size();
        if (Leg.duration(chain) < 1.5 * goal.maxDuration()) {
          chains.add(chain);
        }
      }
      queue.legsFollowed +=
          (double) STEPS_PER_ROUGH_LEG * chains.stream().mapToInt(List::size).sum();
      solveAll(chains, (goal.steps() > 0 ? shooting : shooting.impatient())::fromLegs, wanted);
    }
  }

  private void drain(int round) {
    queue.drain(
        () -> {
          if (goal.limitsStability()
              && goal.steps() == 0
              && Double.isInfinite(queue.ceiling)
              && !sink.late()) {
            claim(Math.min(Math.exp(queue.level()), (double) steps / Goal.STEPS_PER_STABILITY));
          }
          sink.progress(
              goal.steps() > 0
                  ? (double) steps / (double) goal.ownSteps()
                  : 1 - Math.pow(0.5, round + queue.done()));
        });
  }

  private Outcome outcome(boolean level) {
    boolean doubtful =
        goal.steps() > 0
            ? !level && !tally.hasLevelled(steps)
            : queue.weightLeft > NEGLIGIBLE || tally.isDoubtful(map.fills());
    if (queue.weightLeft > 0) {
      sink.note(
          String.format(
              "the search of %s left its most unstable guesses, which weigh about %s together."
                  + " Another search goes on with them; `maxStability` spends the time better.",
              name, Numbers.rounded(queue.weightLeft, 1)));
    } else if (tally.known() > 0) {
      sink.note(
          goal.steps() > 0
              ? tally.ofSteps(name, level ? steps : goal.ownSteps())
              : tally.ofRound(name, level, map.fills()));
    }
    return new Outcome(
        queue.tried,
        goal.steps() > 0 ? tally.firstMet() : List.of(),
        doubtful,
        false,
        tally.known() > 0
            ? ""
            : Obstacle.of(
                map,
                goal,
                catalogue,
                () ->
                    new NearReturns(
                            map,
                            ANY,
                            trajectories(2000).chains(),
                            NEAR * queue.extent,
                            16,
                            sink::late)
                        .next(300)));
  }
}
