package org.cycledb.system.recurrence;

import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.Searchable;

/**
 * One search of a map: by near recurrences on an attractor, by guesses in a box, and by both in
 * turns where the motion fills its region.
 */
final class MapSearch {
  private static final long USUAL_STEPS = 5_000_000;
  private static final int MOST_UNKNOWNS = 1000;
  private static final int LONGEST_BY_STABILITY = 250;
  private static final long FEWEST_STEPS = 200_000;
  private static final double LEVEL = 0.005;
  private static final int TURN = 1024;

  /** Each shard follows a trajectory of its own, from a seed this much further on. */
  private static final long SEED_STRIDE = 1_000_003;

  private MapSearch() {}

  static Searchable.Goal complete(SmoothMap map, Searchable.Goal goal) {
    if (Double.isFinite(goal.maxDuration())) {
      throw new InputException(
          Text.quote(map.datasetName())
              + " is not a flow, so it has no search by `maxDuration`. Use `maxPeriod`.");
    }
    if (goal.maxPeriod() != Bounds.ANY_PERIOD
        && (long) goal.maxPeriod() * map.dimension() > MOST_UNKNOWNS) {
      throw InputException.of(
          "`maxPeriod` is %s, but with %s variables the limit is %s.",
          goal.maxPeriod(), map.dimension(), MOST_UNKNOWNS / map.dimension());
    }
    long steps =
        goal.steps() == 0
            ? USUAL_STEPS / (Double.isFinite(goal.maxStability()) ? 2 : 1)
            : goal.steps();
    return goal.withSteps(steps);
  }

  static Searchable.Effort search(SmoothMap map, Searchable.Goal goal, Searchable.Sink sink) {
    long steps = goal.ownSteps();
    SplittableRandom random =
        new SplittableRandom(goal.seed() + SEED_STRIDE * (goal.shard().index() - 1));
    int longest =
        Math.min(
            goal.maxPeriod(),
            Math.min(
                Double.isFinite(goal.maxStability()) ? LONGEST_BY_STABILITY : MOST_UNKNOWNS,
                MOST_UNKNOWNS / map.dimension()));
    double logLimit = Math.log(goal.maxStability());
    RecurrenceSearch trajectory =
        map.box().isEmpty() ? new RecurrenceSearch(map, longest, logLimit, random, sink) : null;
    Region region = trajectory == null ? Region.of(map) : trajectory.region;
    FoundCycles found =
        trajectory == null ? new FoundCycles(map, region, logLimit, sink) : trajectory.found;
    GuessSearch guesses =
        region.filled ? new GuessSearch(map, region, found, longest, random) : null;
    long time = 0;
    boolean byStability = Double.isFinite(goal.maxStability());
    while (time < steps
        && !sink.late()
        && !(byStability && levelled(found.firstMet, time))
        && (trajectory == null || !trajectory.trapped())) {
      for (long end = Math.min(steps, time + TURN);
          trajectory != null && time < end && !trajectory.trapped(); ) {
        trajectory.advance(++time);
      }
      for (long end = Math.min(steps, time + TURN); guesses != null && time < end; ) {
        time += guesses.attempt(time + 1);
      }
      sink.progress((double) time / steps);
    }
    List<Long> firstMet = found.firstMet;
    if (firstMet.isEmpty() && trajectory == null) {
      throw InputException.of(
          "the search found no unstable cycle of %s with %s in its 'box', %s. Move or widen the"
              + " box, or raise the bound.",
          map.datasetName(),
          new Bounds(goal.maxStability(), goal.maxPeriod()).describe(),
          map.box());
    }
    long made = time < steps && (sink.late() || byStability) ? time : steps;
    boolean rising =
        !firstMet.isEmpty()
            && firstMet.get(firstMet.size() - 1) > made / 2
            && !(byStability && levelled(firstMet, made));
    sink.note(describe(map.datasetName(), firstMet, made, rising));
    return new Searchable.Effort(
        0,
        firstMet,
        rising,
        made < steps && (firstMet.isEmpty() || (rising && Double.isInfinite(goal.maxStability()))));
  }

  /** Whether the second half of a search so far has added hardly a cycle. */
  private static boolean levelled(List<Long> firstMet, long time) {
    return time >= FEWEST_STEPS
        && !firstMet.isEmpty()
        && firstMet.get((int) (firstMet.size() * (1 - LEVEL))) <= time / 2;
  }

  private static String describe(String name, List<Long> firstMet, long steps, boolean rising) {
    if (firstMet.isEmpty()) {
      return "the search met no unstable cycle of "
          + name
          + ". Try a greater `maxPeriod` or more `steps`.";
    }
    StringJoiner counts = new StringJoiner(", ");
    for (long divisor : new long[] {1000, 100, 10, 2, 1}) {
      long end = steps / divisor;
      counts.add(
          firstMet.stream().filter(step -> step <= end).count()
              + " by "
              + Numbers.brief((double) end));
    }
    String verdict =
        rising ? "is still rising: search again with more `steps`" : "has levelled off";
    return "cycles of " + name + " met, by step: " + counts + ". The count " + verdict + ".";
  }
}
