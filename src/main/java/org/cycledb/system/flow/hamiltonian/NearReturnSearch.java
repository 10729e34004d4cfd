package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.system.Searchable;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;

/**
 * Finds cycles without symbols, from the stretches of many short trajectories that nearly close up
 * to a symmetry. Newton's first step needs no integration, so a stretch that it leads to a known
 * cycle costs nothing more. It goes on in rounds, until some in a row add nothing.
 */
final class NearReturnSearch {
  private static final int TRAJECTORIES = 400;
  private static final int RETURNS = 24;
  private static final int LONGEST = 24;
  private static final int MOST_ROUNDS = 12;
  private static final int QUIET_ROUNDS = 3;
  private static final int BATCH = 32;

  /** The legs of all the guesses that one round tries. */
  private static final int LEGS = 2000;

  /**
   * As shares of the section's extent: how far Newton's first step may go, and when points are one.
   */
  private static final double NEAR = 0.5;

  private static final double SAME = 1e-7;

  /** The error of a first step is at most about this share of it. */
  private static final double LINEAR = 0.3;

  /** A guess may be this much more unstable, in the logarithm, than its cycle. */
  private static final double SLACK = 1;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;
  private final Searchable.Goal goal;
  private final Searchable.Sink sink;
  private final Shooting shooting;
  private final double extent;

  /** Every point of every cycle that was met, with its images, by its {@link #key}. */
  private final NavigableMap<Double, Known> known = new TreeMap<>();

  /** How often each small cell of guesses has come to nothing. */
  private final Map<List<Long>, Integer> failures = new HashMap<>();

  private long tried;
  private int found;

  private record Known(double[] point, int period, double duration) {}

  /** Legs that nearly close, with where Newton's first step puts the point that it moves least. */
  private record Guess(List<Leg> legs, double[] point, double gap, double time) {}

  NearReturnSearch(HamiltonianFlow flow, Searchable.Goal goal, Searchable.Sink sink) {
    this.flow = flow;
    this.goal = goal;
    this.sink = sink;
    shell = flow.shell;
    shooting = new Shooting(flow, "", true);
    extent = flow.sample().extent(shell);
  }

  Searchable.Effort search() {
    sink.stored().parallelStream()
        .map(cycle -> flow.close(cycle, true))
        .toList()
        .forEach(orbit -> orbit.ifPresent(this::remember));
    SplittableRandom random =
        new SplittableRandom(goal.seed() + 1_000_003L * (goal.shard().index() - 1));
    List<double[]> places = flow.sample().legs().map(Leg::start).toList();
    int quiet = 0;
    for (int round = 0; round < MOST_ROUNDS && quiet < QUIET_ROUNDS; round++) {
      if (sink.late()) {
        return new Searchable.Effort(tried, List.of(), false, true);
      }
      Sample sample =
          Sample.of(flow, flow.returns.tangent(), starts(places, random), RETURNS + longest());
      places = sample.chains().isEmpty() ? places : sample.legs().map(Leg::start).toList();
      int before = found;
      attempt(
          sample.chains().parallelStream().flatMap(chain -> guesses(chain).stream()).toList(),
          random);
      quiet = found > before ? 0 : quiet + 1;
      sink.progress((round + 1.0) / MOST_ROUNDS);
    }
    if (quiet == 0) {
      sink.note(
          "the last round still added cycles of "
              + flow.datasetName()
              + ". Search again with another `seed`, or lower the bound.");
    }
    return new Searchable.Effort(tried, List.of(), quiet == 0);
  }

  /** Half come from any box, and the rest from where trajectories have been, in new directions. */
  private List<double[]> starts(List<double[]> places, SplittableRandom random) {
    List<double[]> starts = new ArrayList<>();
    for (int i = 0; i < TRAJECTORIES; i++) {
      starts.add(
          shell.hasBox() && i % 2 == 0
              ? shell.draw(random)
              : shell.turned(places.get(random.nextInt(places.size())), random));
    }
    return starts;
  }

  private int longest() {
    return (int)
        Math.min(
            Math.min(LONGEST, goal.maxPeriod()), 2 + 2 * goal.maxDuration() / flow.sample().turn());
  }

  private List<Guess> guesses(List<Leg> chain) {
    List<Guess> guesses = new ArrayList<>();
    int longest = longest();
    for (int from = 0; from < chain.size(); from++) {
      double time = 0;
      for (int last = from; last < Math.min(chain.size(), from + longest); last++) {
        time += chain.get(last).time();
        for (Symmetry symmetry :
            time < 1.15 * goal.maxDuration() ? flow.section.stabiliser() : List.<Symmetry>of()) {
          if (shell.distance(symmetry.apply(chain.get(last).end()), chain.get(from).start())
              < 2 * NEAR * extent) {
            List<Leg> legs = new ArrayList<>(chain.subList(from, last));
            legs.add(chain.get(last).foldedBy(symmetry));
            guess(legs, time).ifPresent(guesses::add);
          }
        }
      }
    }
    return guesses;
  }

  private Optional<Guess> guess(List<Leg> legs, double time) {
    double trace = CommonOps_DDRM.trace(ClosedOrbit.product(shell, legs));
    if (!(Math.abs(trace) < Math.exp(SLACK) * goal.maxStability() + 2)) {
      return Optional.empty();
    }
    double[] step = shooting.step(legs);
    double gap = Vectors.greatest(step);
    int least = 0;
    for (int i = 2; i < step.length; i += 2) {
      least =
          Math.hypot(step[i], step[i + 1]) < Math.hypot(step[least], step[least + 1]) ? i : least;
    }
    List<double[]> moved =
        gap < NEAR * extent
            ? shooting.moved(
                List.of(legs.get(least / 2)), Arrays.copyOfRange(step, least, least + 2), 1)
            : null;
    return Optional.ofNullable(moved).map(points -> new Guess(legs, points.get(0), gap, time));
  }

  /**
   * Tries a guess of each length in turn. The nearest mostly come first, but only a rough one leads
   * to a cycle that trajectories seldom visit.
   */
  private void attempt(List<Guess> guesses, SplittableRandom random) {
    Map<Integer, Deque<Guess>> byLength = new TreeMap<>();
    guesses.stream()
        .map(guess -> Map.entry(guess.gap * Math.pow(random.nextDouble(), 2), guess))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .forEach(
            guess ->
                byLength
                    .computeIfAbsent(guess.legs.size(), unused -> new ArrayDeque<>())
                    .add(guess));
    for (long legs = 0; legs < LEGS && !byLength.isEmpty() && !sink.late(); ) {
      List<Guess> batch = new ArrayList<>();
      while (batch.size() < BATCH && !byLength.isEmpty()) {
        byLength.values().stream().map(Deque::remove).filter(this::isNew).forEach(batch::add);
        byLength.values().removeIf(Deque::isEmpty);
      }
      tried += batch.size();
      legs += batch.stream().mapToInt(guess -> guess.legs.size()).sum();
      batch.parallelStream()
          .map(guess -> refine(guess.legs))
          .toList()
          .forEach(orbit -> orbit.ifPresent(this::keep));
    }
  }

  /** A cell counts as failed until its cycle is known, which then passes it over. */
  private boolean isNew(Guess guess) {
    double reach = LINEAR * guess.gap + SAME * extent;
    if (isKnown(guess.point, guess.legs.size(), guess.time, reach)) {
      return false;
    }
    double width = Math.pow(2, Math.ceil(Math.log(reach) / Math.log(2)));
    double[] point = canonical(List.of(guess.point));
    List<Long> cell =
        Stream.concat(
                Stream.of((long) guess.legs.size(), (long) Math.getExponent(width)),
                IntStream.range(0, point.length)
                    .mapToObj(i -> Math.round(point[i] * shell.weights[i] / width / 2)))
            .toList();
    return failures.merge(cell, 1, Integer::sum) <= 1;
  }

  private double key(double[] point) {
    return shell.dot(
        point, MathArrays.ebeDivide(new double[] {0.81, 0.37, 0.29, 0.11}, shell.weights));
  }

  /** Whether a known cycle, once or repeated, passes within reach, and takes about this long. */
  private boolean isKnown(double[] point, int period, double time, double reach) {
    return known.subMap(key(point) - reach, key(point) + reach).values().stream()
        .anyMatch(
            each ->
                period % each.period == 0
                    && Math.abs(each.duration * period / each.period - time)
                        < 0.2 * flow.sample().turn()
                    && shell.distance(each.point, point) < reach);
  }

  private Stream<double[]> images(List<double[]> points) {
    return points.stream()
        .flatMap(point -> flow.section.stabiliser().stream().map(each -> each.apply(point)));
  }

  /** The image of some points that comes first. */
  private double[] canonical(List<double[]> points) {
    return images(points).min(Comparator.comparingDouble(this::key)).orElseThrow();
  }

  /**
   * The prime cycle near some legs, from its canonical point; empty if there is none, or it is
   * known.
   */
  private Optional<ClosedOrbit> refine(List<Leg> guess) {
    List<Leg> legs = shooting.approach(guess).orElse(List.of());
    double time = legs.stream().mapToDouble(Leg::time).sum();

    if (legs.isEmpty() || isKnown(legs.get(0).start(), legs.size(), time, 1e-5 * extent)) {
      return Optional.empty();
    }
    return prime(legs.stream().map(Leg::start).toList());
  }

  private Optional<ClosedOrbit> prime(List<double[]> all) {
    int period = 1;
    while (period < all.size() && (all.size() % period > 0 || !repeatsAt(all, period))) {
      period++;
    }
    List<double[]> points = new ArrayList<>(all.subList(0, period));
    double[] first = canonical(points);
    while (images(points.subList(0, 1)).noneMatch(image -> Arrays.equals(image, first))) {
      Collections.rotate(points, 1);
    }
    points.set(0, first);
    return shooting.fromPoints(points);
  }

  private boolean repeatsAt(List<double[]> points, int period) {
    return images(List.of(points.get(period)))
        .anyMatch(image -> shell.distance(image, points.get(0)) < 1e-5 * extent);
  }

  private boolean remember(ClosedOrbit orbit) {
    int period = orbit.legs().size();
    if (isKnown(orbit.points().get(0), period, orbit.sums()[0], SAME * extent)) {
      return false;
    }
    images(orbit.points())
        .forEach(point -> known.put(key(point), new Known(point, period, orbit.sums()[0])));
    return true;
  }

  private void keep(ClosedOrbit orbit) {
    if (!remember(orbit) || orbit.sums()[0] > goal.maxDuration() * (1 + 1e-9)) {
      return;
    }
    if (!orbit.isUnstable()) {
      sink.exclude(orbit.excluded(""));
    } else if (goal.admits(orbit.cycle(null))) {
      found++;
      sink.accept(orbit.cycle(null), images(orbit.points()).toList());
    }
    // Most Hamiltonians are even in the momenta, and then a cycle run backwards is one too.
    double[] back = shell.reversed(orbit.points().get(0));
    Leg entry =
        Math.abs(shell.excess(back)) < 1e-9 * shell.scale(back)
            ? flow.returns.plain().from(back)
            : null;
    if (entry != null
        && !isKnown(entry.end(), orbit.legs().size(), orbit.sums()[0], 1e-5 * extent)) {
      Optional.of(flow.follow(entry.end(), orbit.legs().size()))
          .filter(legs -> legs.size() == orbit.legs().size())
          .flatMap(this::refine)
          .ifPresent(this::keep);
    }
  }
}
