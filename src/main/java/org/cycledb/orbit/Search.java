package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Shard;
import org.cycledb.support.Hash;
import org.cycledb.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Finds cycles with no need of symbols, the least unstable first. A guess is a stretch of a
 * trajectory that nearly closes, two known cycles joined, the image of a known one, one of the
 * system's own or, where cycles lie all over, a rough chain. The slopes of its legs foretell its
 * cycle, so one that is known, or has been tried, is passed over with no further work.
 *
 * <p>Each round takes new trajectories. It goes on for the goal's steps or, with none, until it
 * levels off.
 */
public final class Search {
  /** A guess may take this many times as long as its cycle. */
  static final double LONGER = 1.08;

  /**
   * As shares of the extent of the motion: how near two passes must be, and how far Newton's method
   * may stray.
   */
  private static final double NEAR = 0.15;

  private static final double STRAY = 0.4;

  /**
   * In a long search the first rounds have met what rough passes lead to, so later ones must be
   * nearer.
   */
  private static final double ROUGH_STEPS = 25_000;

  private static final double NEAREST = 0.01;

  /** A guess may be this much more unstable, in the logarithm, than its cycle. */
  private static final double SLACK = 0.7;

  /** What was tried in vain is tried again from a guess whose gap is less than this share. */
  private static final double BETTER = 0.4;

  /** After this much work, about a minute of one core, no further round starts. */
  private static final double BUDGET = 4e8;

  /** A search is in doubt if the guesses that it did not try weigh more than this. */
  private static final double NEGLIGIBLE = 0.01;

  /** A guess is improved leg by leg until its gap is below this share of the extent. */
  private static final double ROUGH = 1e-3;

  /** A leg of a rough chain counts as this many steps, which is about what it costs. */
  private static final int STEPS_PER_ROUGH_LEG = 8;

  /** A round that does not count steps tries rough chains of so many legs in all. */
  private static final int ROUGH_LEGS = 2500;

  private static final int FEWEST_STEPS = 500_000;
  private static final int MOST_ROUNDS = 12;
  private static final int LEGS_PER_CYCLE = 150;
  private static final int MOST_IMPROVEMENTS = 8;
  private static final int MOST_REMEMBERED = 1_000_000;
  private static final int LONGEST = 250;

  private final Dynamics map;
  private final Space space;
  private final String name;
  private final Goal goal;
  private final SearchSink sink;
  private final int longest;
  private final int batchSize;
  private final double legsAllowed;
  private final Shooting shooting;
  private final Catalogue catalogue;
  private final Joins joins;
  private final Tally tally = new Tally();
  private final SplittableRandom random;
  private final List<List<Leg>> joined = new ArrayList<>();
  private final PriorityQueue<Guess> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble((Guess guess) -> Math.floor(guess.log()))
              .thenComparingDouble(Guess::gap));

  /** The gap of each guess that was tried, with the sign of its Λ. */
  private OrbitIndex<Double> attempts;

  private double extent = 0.5;

  /** Trajectories go on from round to round, as some parts of an attractor take long to reach. */
  private List<double[]> ends = List.of();

  /** Guesses below this ln|Λ| are left out, where earlier searches have been and time is short. */
  private double floor = Double.NEGATIVE_INFINITY;

  private long tried;
  private long steps;
  private double legsFollowed;
  private double weightLeft;

  /** For the system of a dataset with this name. */
  public Search(Dynamics map, String name, Goal goal, SearchSink sink) {
    this.map = map;
    space = map.space();
    this.name = name;
    this.goal = goal;
    this.sink = sink;
    longest = goal.isByPeriod() ? goal.maxPeriod() : Math.min(goal.maxPeriod(), LONGEST);
    batchSize = map.cost() < 100 ? 256 : 32;
    legsAllowed = BUDGET / map.cost();
    shooting = Shooting.of(map).until(sink::late);
    attempts = new OrbitIndex<>(space);
    joins = new Joins(space, goal, longest);
    catalogue =
        new Catalogue(
            map,
            goal,
            sink,
            found -> {
              double log = Objects.requireNonNull(found.cycle()).logStability();
              tally.add(goal.steps() > 0 ? Math.min(steps, goal.ownSteps()) : steps, log);
              joined.addAll(joins.add(found.legs(), log, NEAR * extent));
            });
    // A search that goes on from another takes other trajectories, and so does each shard that
    // counts steps.
    random =
        new SplittableRandom(
            Hash.mix(
                Hash.mix(goal.seed(), sink.stored().size()),
                goal.steps() > 0 ? goal.shard().index() : 0));
  }

  /** How many cycles were stored without a word, as theirs names another too. */
  public long unnamed() {
    return catalogue.unnamed;
  }

  /** Only joins the cycles that are known, for a system that has no chaotic trajectory. */
  public Outcome joinKnown() {
    recall();
    drain(0);
    return new Outcome(tried, List.of(), true, sink.late(), "");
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
    extent = Math.max(1e-3, space.extent(first.legs()));
    recall();
    solveAll(map.guesses(), shooting::fromPoints, any -> true);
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
        returns = new NearReturns(map, goal, fresh.chains(), near() * extent, longest, sink::late);
      }
      int before = returns.followed();
      enqueue(
          returns.next(
              goal.steps() > 0 || goal.limitsStability()
                  ? Double.POSITIVE_INFINITY
                  : Math.min(legsAllowed / 20, LEGS_PER_CYCLE * (tally.known() + 5.0))),
          true);
      legsFollowed += returns.followed() - (goal.limitsStability() ? 0 : before);
      drain(round);
      if (map.fills()) {
        tryRoughChains(returns, any -> true);
      } else if (goal.steps() == 0 && goal.isByPeriod() && !tally.isSupported()) {
        // Many cycles of a period are too unstable for any trajectory to shadow.
        tryRoughChains(returns, new Attractor(space, Leg.starts(first.legs()))::visits);
      }
      drain(round);
      if (goal.limitsStability() && goal.steps() > 0 && !sink.late()) {
        sink.reachedStability(tally.settled(steps));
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
    return sink.late() && !level
        ? new Outcome(tried, tally.firstMet(), false, true, "")
        : outcome(level);
  }

  private boolean goesOn(int round) {
    return goal.steps() > 0
        ? steps < goal.ownSteps()
        : round < MOST_ROUNDS && ((round < 2 && weightLeft == 0) || legsFollowed < legsAllowed);
  }

  private double near() {
    return goal.steps() > 0 ? Math.max(NEAREST, NEAR * Math.min(1, ROUGH_STEPS / steps)) : NEAR;
  }

  /**
   * Where steps are counted the rounds start short, so that the count shows how soon cycles are
   * met.
   */
  private Trajectories trajectories() {
    long legs =
        goal.steps() > 0
            ? Math.min(goal.ownSteps() - steps, Math.max(1000, steps / 2))
            : Long.MAX_VALUE;
    // Their slopes must fit in memory.
    int most = Math.min(map.legsPerRound(), Math.max(400, 4_000_000 / (space.size * space.size)));
    Trajectories fresh = Trajectories.of(map, (int) Math.min(legs, most), ends, random, sink::late);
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
    for (int from = 0; from < stored.size(); from += batchSize) {
      if (sink.elapsed() > end) {
        floor = Math.log(sink.searchedStability()) - SLACK;
        break;
      }
      catalogue.keepWithImages(
          stored.subList(from, Math.min(stored.size(), from + batchSize)).parallelStream()
              .flatMap(cycle -> Guesses.again(map, cycle).stream())
              .toList());
      sink.progress(0);
    }
  }

  private <T> void solveAll(
      List<T> guesses, Function<T, Optional<List<Leg>>> solver, Predicate<Solution> wanted) {
    tried += guesses.size();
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
      while (chains.size() < batchSize && budget > 0) {
        List<Leg> chain = joins.atRandom(pool, random);
        budget -= STEPS_PER_ROUGH_LEG * (long) chain.size();
        steps += STEPS_PER_ROUGH_LEG * (long) chain.size();
        if (Leg.duration(chain) < 1.5 * goal.maxDuration()) {
          chains.add(chain);
        }
      }
      legsFollowed += 8.0 * chains.stream().mapToInt(List::size).sum();
      solveAll(chains, (goal.steps() > 0 ? shooting : shooting.impatient())::fromLegs, wanted);
    }
  }

  private void enqueue(List<List<Leg>> chains, boolean sampled) {
    for (int from = 0; from < chains.size() && !sink.late(); from += 8192) {
      List<Map.Entry<Guess, Optional<Catalogue.Entry>>> guesses =
          chains.subList(from, Math.min(chains.size(), from + 8192)).parallelStream()
              .map(legs -> Guess.of(space, legs, sampled))
              .filter(
                  guess ->
                      guess.gap() < STRAY * extent
                          && guess.log() < goal.logLimit() + SLACK
                          && guess.log() > Math.max(floor, -0.5)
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
  private void drain(int round) {
    do {
      enqueue(List.copyOf(joined), false);
      joined.clear();
      List<Guess> batch = nextBatch();
      List<Optional<Solution>> solved = batch.parallelStream().map(this::refine).toList();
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
      if (goal.limitsStability() && goal.steps() == 0 && !sink.late()) {
        double level =
            queue.isEmpty() ? goal.logLimit() : Math.floor(queue.element().log()) - SLACK;
        sink.reachedStability(Math.min(Math.exp(level), (double) steps / Goal.STEPS_PER_STABILITY));
      }
      sink.progress(
          goal.steps() > 0
              ? (double) steps / (double) goal.ownSteps()
              : 1 - Math.pow(0.5, round + (double) tried / ((double) tried + queue.size() + 1)));
    } while (!(queue.isEmpty() && joined.isEmpty()) && !sink.late());
  }

  private List<Guess> nextBatch() {
    attempts = attempts.size() > MOST_REMEMBERED ? new OrbitIndex<>(space) : attempts;
    List<Guess> batch = new ArrayList<>();
    for (int looked = 1;
        batch.size() < batchSize && !queue.isEmpty() && (looked % 256 > 0 || !sink.late());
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
  private Optional<Solution> refine(Guess first) {
    if (map.fills() && goal.steps() == 0) {
      // In a Hamiltonian only a rough guess leads to a cycle that trajectories seldom visit.
      return shooting.fromLegs(first.legs()).flatMap(catalogue::solution);
    }
    Guess guess = first;
    for (int step = 0; guess.gap() > ROUGH * extent; step++) {
      Guess next = sink.late() ? null : guess.improved(map);
      // The first step may well overshoot a little.
      if (next == null
          || step == MOST_IMPROVEMENTS
          || !(next.gap() < (step == 0 ? 1.2 : 0.75) * guess.gap())
          || (next.gap() < 0.01 * extent && next.log() > goal.logLimit() + SLACK / 3)
          || known(next) != null) {
        return Optional.empty();
      }
      guess = next;
    }
    return shooting
        .impatient()
        .fromLegs(guess.legs())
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

  private Outcome outcome(boolean level) {
    boolean doubtful =
        goal.steps() > 0
            ? !level && !tally.hasLevelled(steps)
            : weightLeft > NEGLIGIBLE || tally.isDoubtful(map.fills());
    if (weightLeft > 0) {
      sink.note(
          String.format(
              "the search of %s left its most unstable guesses, which weigh about %s together."
                  + " Another search goes on with them; `maxStability` spends the time better.",
              name, Numbers.rounded(weightLeft, 1)));
    } else if (tally.known() > 0) {
      sink.note(
          goal.steps() > 0
              ? tally.ofSteps(name, level ? steps : goal.ownSteps())
              : tally.ofRound(name, level, map.fills()));
    }
    return new Outcome(
        tried, goal.steps() > 0 ? tally.firstMet() : List.of(), doubtful, false, obstacle());
  }

  /** Why there may be no cycle within the bounds. */
  private String obstacle() {
    Solution regular = catalogue.sink == null ? catalogue.marginal : catalogue.sink;
    if (catalogue.sink != null && !map.fills()) {
      return "It settles on "
          + catalogue.sink.describe()
          + ". No bound helps: change its parameters or its start, or simulate it.";
    } else if (catalogue.beyond > 0 || hasCyclesBeyond()) {
      return "It has unstable cycles past " + goal.bounds() + ", so raise that bound.";
    }
    return regular != null
        ? "It has " + regular.describe() + ", and its motion may be regular. Simulate it to see."
        : "None turned up past the bound either, so raising that will hardly help. Check where its"
            + " motion starts, and whether it is chaotic; with a continuous symmetry, orbits"
            + " close only up to a turn or a shift.";
  }

  /** Whether the nearest returns of any length lead to an unstable cycle. */
  private boolean hasCyclesBeyond() {
    if (tally.known() > 0) {
      return false;
    }
    Goal any =
        new Goal(
            Bounds.ANY_PERIOD,
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            0,
            goal.seed(),
            Shard.WHOLE);
    List<List<Leg>> chains =
        Trajectories.of(map, Math.min(2000, map.legsPerRound()), ends, random, sink::late).chains();
    return new NearReturns(map, any, chains, NEAR * extent, 16, sink::late)
        .next(300).parallelStream()
            .flatMap(
                legs -> shooting.impatient().fromLegs(legs).flatMap(catalogue::solution).stream())
            .anyMatch(found -> found.cycle() != null);
  }
}
