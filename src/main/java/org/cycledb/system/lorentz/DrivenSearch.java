package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Orbit;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.StoredIndex;
import org.cycledb.orbit.Tally;
import org.cycledb.support.Hash;

/**
 * Reads the stretches of long trajectories as cyclic words, and starts Newton's method from them.
 * That may end inside a disk, and in a strong field a word may have several orbits. So a word is
 * tried again at its 2nd, 4th, 8th, … meeting, and at any much closer one.
 */
final class DrivenSearch {
  private static final int STEPS = 12_500;

  /** A round has this many trajectories, whatever the number of threads. */
  private static final int TRAJECTORIES = 8;

  /** With a time limit the rounds start this short, as a weakly chaotic one can take minutes. */
  private static final int FIRST_STEPS = 50;

  private static final int BATCH = 4096;

  private final DrivenGas gas;
  private final Goal goal;
  private final SearchSink sink;
  private final double logLimit;
  private final BitSet seen = new BitSet();
  private final Meetings words = new Meetings();
  private final StoredIndex met;
  private final List<Excluded> excluded = new ArrayList<>();
  private final Tally tally = new Tally();
  private long steps;

  DrivenSearch(DrivenGas gas, Goal goal, SearchSink sink) {
    this.gas = gas;
    this.goal = goal;
    this.sink = sink;
    met = new StoredIndex(new DrivenDynamics(gas).space());
    logLimit = new Bounds(goal.maxStability(), goal.maxPeriod()).logLimit();
  }

  Outcome search() {
    boolean timed = sink.elapsed() > 0;
    // One that goes on from another takes other trajectories.
    SplittableRandom random =
        new SplittableRandom(
            Hash.mix(
                goal.seed() + (timed ? 1000L * sink.stored().size() : 0), goal.shard().index()));
    while (steps < goal.ownSteps()) {
      int length =
          (int)
              Math.min(
                  timed ? Math.min(STEPS, FIRST_STEPS + steps / TRAJECTORIES) : STEPS,
                  (goal.ownSteps() - steps + TRAJECTORIES - 1) / TRAJECTORIES);
      steps += (long) length * TRAJECTORIES;
      round(
          Stream.generate(random::split).limit(TRAJECTORIES).toList().parallelStream()
              .map(stream -> new Itinerary(gas, length, stream))
              .toList());
      if (sink.late()) {
        return new Outcome(0, tally.firstMet(), false, true, "");
      }
      sink.reachedStability(tally.settled(steps));
    }
    if (!tally.firstMet().isEmpty()) {
      sink.note(tally.ofSteps(gas.datasetName(), steps));
    }
    return new Outcome(
        0,
        tally.firstMet(),
        !tally.hasLevelled(steps),
        false,
        excluded.stream().anyMatch(Excluded::stable)
            ? "It has a stable cycle, which may take every trajectory. Simulate it to see."
            : "Raise its bound.");
  }

  private void round(List<Itinerary> itineraries) {
    itineraries.forEach(each -> each.markRuns(seen));
    List<Itinerary.Stretch> due = new ArrayList<>();
    for (List<Itinerary.Stretch> stretches :
        itineraries.parallelStream()
            .map(each -> each.stretches(goal, seen, words::isOpen, sink::late))
            .toList()) {
      for (Itinerary.Stretch stretch : stretches) {
        if (words.meet(stretch.key(), stretch.miss())) {
          due.add(stretch);
        }
      }
    }
    due.sort(Comparator.comparingDouble(Itinerary.Stretch::log));
    for (int from = 0; from < due.size() && !sink.late(); from += BATCH) {
      List<Itinerary.Stretch> batch = due.subList(from, Math.min(due.size(), from + BATCH));
      List<Attempt> attempts = batch.parallelStream().map(this::attempt).toList();
      for (int i = 0; i < batch.size(); i++) {
        attempts.get(i).verdicts.forEach(this::keep);
        if (attempts.get(i).settles) {
          words.settle(batch.get(i).key());
        }
      }
      sink.progress((double) steps / (double) goal.ownSteps());
    }
  }

  private record Attempt(List<DrivenOrbit.Verdict> verdicts, boolean settles) {}

  /**
   * Each cycle run backwards is one too. Below the field 1 every disk disperses, so a word has one
   * orbit.
   */
  private Attempt attempt(Itinerary.Stretch stretch) {
    DrivenOrbit orbit = stretch.orbit();
    if (!orbit.solve()) {
      return new Attempt(List.of(), false);
    }
    DrivenOrbit.Verdict own = orbit.judge(logLimit);
    return new Attempt(
        List.of(own, orbit.reversed().judge(logLimit)), gas.field < 1 && orbit.isOutside());
  }

  private void keep(DrivenOrbit.Verdict verdict) {
    Cycle cycle = verdict.cycle();
    Excluded other = verdict.excluded();
    if (cycle != null && met.admit(new Orbit(cycle, List.of(), List.of(cycle.point()))) != null) {
      tally.add(steps, cycle.logStability());
      sink.accept(cycle, List.<double[]>of(cycle.point()));
    } else if (other != null && excluded.stream().noneMatch(other::sameCycle)) {
      excluded.add(other);
      sink.exclude(other);
    }
  }
}
