package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.Hash;
import org.cycledb.system.Searchable;

/**
 * Reads the stretches of long trajectories as cyclic words, and starts Newton's method from them.
 * That may end inside a disk, and in a strong field a word may have several orbits. So a word is
 * tried again at its 2nd, 4th, 8th, … meeting, and at any much closer one.
 */
final class DrivenSearch {
  private static final int STEPS = 12_500;

  /** A round has this many trajectories, whatever the number of threads. */
  private static final int TRAJECTORIES = 8;

  /** The search is still rising if its second half added more than this share. */
  private static final double LEVEL = 0.005;

  private final DrivenGas gas;
  private final Searchable.Goal goal;
  private final Searchable.Sink sink;
  private final double logLimit;
  private final BitSet seen = new BitSet();
  private final Meetings words = new Meetings();
  private final Set<Symbols> named = new HashSet<>();
  private final PointIndex unnamed = new PointIndex();
  private final List<Excluded> excluded = new ArrayList<>();
  private final List<Long> firstMet = new ArrayList<>();
  private long steps;

  DrivenSearch(DrivenGas gas, Searchable.Goal goal, Searchable.Sink sink) {
    this.gas = gas;
    this.goal = goal;
    this.sink = sink;
    logLimit = new Bounds(goal.maxStability(), goal.maxPeriod()).logLimit();
  }

  Searchable.Effort search() {
    SplittableRandom random = new SplittableRandom(Hash.mix(goal.seed(), goal.shard().index()));
    while (steps < goal.ownSteps() && !sink.late()) {
      int length =
          (int) Math.min(STEPS, (goal.ownSteps() - steps + TRAJECTORIES - 1) / TRAJECTORIES);
      steps += (long) length * TRAJECTORIES;
      round(
          Stream.generate(random::split).limit(TRAJECTORIES).toList().parallelStream()
              .map(stream -> new Itinerary(gas, length, stream))
              .toList());
      sink.progress((double) steps / (double) goal.ownSteps());
    }
    long late = firstMet.stream().filter(step -> step > steps / 2).count();
    boolean rising = (double) late > LEVEL * firstMet.size();
    sink.note(
        String.format(
            "the second half of the search of %s added %s of its %s cycles, so the count %s.",
            gas.datasetName(),
            late,
            firstMet.size(),
            rising ? "is still rising: search again with more `steps`" : "has levelled off"));
    return new Searchable.Effort(0, firstMet, rising, steps < goal.ownSteps());
  }

  private void round(List<Itinerary> itineraries) {
    itineraries.forEach(each -> each.markRuns(seen));
    List<Itinerary.Stretch> due = new ArrayList<>();
    for (List<Itinerary.Stretch> stretches :
        itineraries.parallelStream()
            .map(each -> each.stretches(goal, seen, words::isOpen))
            .toList()) {
      for (Itinerary.Stretch stretch : stretches) {
        if (words.meet(stretch.key(), stretch.miss())) {
          due.add(stretch);
        }
      }
    }
    List<Attempt> attempts = due.parallelStream().map(this::attempt).toList();
    for (int i = 0; i < due.size(); i++) {
      attempts.get(i).verdicts.forEach(this::keep);
      if (attempts.get(i).settles) {
        words.settle(due.get(i).key());
      }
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
    if (cycle != null && isNew(cycle)) {
      firstMet.add(steps);
      sink.accept(cycle, List.<double[]>of(cycle.point()));
    } else if (other != null && excluded.stream().noneMatch(other::sameCycle)) {
      excluded.add(other);
      sink.exclude(other);
    }
  }

  private boolean isNew(Cycle cycle) {
    Symbols symbols = cycle.symbols();
    if (symbols != null) {
      return named.add(symbols);
    }
    boolean fresh = !unnamed.contains(cycle.period(), cycle.point());
    if (fresh) {
      unnamed.add(cycle.period(), cycle.point());
    }
    return fresh;
  }
}
