package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.Search;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Seeds;
import org.cycledb.orbit.WordSearch;
import org.cycledb.support.Numbers;

/**
 * Chooses how a flow is searched: by its words where they can be trusted, and otherwise by
 * shadowing.
 */
record SearchPlan(Flow flow, Goal goal, SearchSink sink) {
  /** Points that share this many symbols lie near each other, if the symbols tell orbits apart. */
  private static final int SHARED = 16;

  private static final double STEPS_PER_LEG = 20;

  Outcome search() {
    if (goal.maxPeriod() != Bounds.ANY_PERIOD && !flow.countsReturns()) {
      flow.trajectory(goal.seed()).requireChaos();
      throw InputException.of(
          "%s has no 'section' whose returns could be counted. Search by `maxStability` or"
              + " `maxDuration`, or add one under a new name.",
          flow.datasetName());
    }
    flow.full().expect(goal.expectedLegs() * STEPS_PER_LEG);
    Trajectory trajectory = flow.trajectory(goal.seed());
    Trajectory.Regular regular =
        (sink.continued() ? trajectory : trajectory.requireChaos()).regular;
    Partition partition = flow.partition(trajectory);
    Dynamics map = new FlowDynamics(flow.full(), partition, trajectory);
    Search shadows = new Search(map, flow.datasetName(), goal, sink);
    if (regular != null) {
      sink.exclude(regular.orbit());
      return shadows.joinKnown();
    } else if (partition != null && flow.box.isEmpty() && goal.isByPeriod()) {
      return byWords(map, partition, trajectory, shadows);
    }
    Outcome outcome = shadows.run();
    if (shadows.unnamed() == 0 || flow.hasChosen()) {
      return outcome;
    }
    complain(
        ": "
            + shadows.unnamed()
            + " cycles share a word with another, or repeat one, and are stored without symbols.");
    return outcome.inDoubt();
  }

  private Outcome byWords(
      Dynamics map, Partition partition, Trajectory trajectory, Search shadows) {
    Seeds seeds = new Seeds(map);
    if (seeds.isEmpty()) {
      throw flow.file.fault("section", "is only ever grazed. Choose one that the flow crosses");
    }
    List<String> doubts = new ArrayList<>();
    if (seeds.confusion(SHARED) > 0.02) {
      doubts.add(
          ": distant points share an itinerary. Only one cycle is found for each word, so many are"
              + " missed.");
    }
    partition
        .missedFold(trajectory)
        .ifPresent(
            fold ->
                doubts.add(
                    " near "
                        + Numbers.rounded(fold, 7)
                        + ", where its return map turns but has no cut. Some cycles may be"
                        + " missed."));
    Outcome outcome = new WordSearch(map, seeds, goal, sink).run(doubts::add);
    if (doubts.isEmpty() || outcome.cutShort()) {
      return outcome;
    } else if (flow.hasChosen()) {
      // The user did not write this partition, so what it misses is sought, and not complained of.
      return shadows.run().after(outcome);
    }
    doubts.forEach(this::complain);
    return outcome.inDoubt();
  }

  private void complain(String how) {
    sink.note(
        "the partition of "
            + flow.datasetName()
            + " does not tell orbits apart"
            + how
            + " Put a cut at each fold of its return map, or remove 'partition'.");
  }
}
