package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.cycledb.cycle.Cycle;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.Searchable;

/** The signs that a search by words misses cycles. Each gives a note. */
final class PartitionCheck {
  private final Flow flow;
  private final String itinerary;
  private final Searchable.Sink sink;
  private final SignCheck signs = new SignCheck();
  private final List<String> missed = new ArrayList<>();
  private boolean confuses;

  PartitionCheck(Flow flow, String itinerary, Searchable.Sink sink) {
    this.flow = flow;
    this.itinerary = itinerary;
    this.sink = sink;
  }

  /** What the trajectory alone shows, before the search. */
  void weigh(Partition partition, Trajectory trajectory, Seeds seeds) {
    if (seeds.coarse(0.1 * trajectory.extent)) {
      confuse(
          ": distant points share an itinerary. Only one cycle is found for each word, so many are"
              + " missed. Change 'section', 'partition' or 'cuts'.");
    }
    OptionalDouble fold = partition.missedFold(trajectory);
    if (fold.isPresent()) {
      confuse(
          " near "
              + Numbers.rounded(fold.getAsDouble(), 7)
              + ", where its return map turns but has no cut. Some cycles may be missed. Move the"
              + " cut there, or remove 'cuts'.");
    }
  }

  void found(Cycle cycle) {
    signs.add(cycle);
  }

  void failed(String word) {
    if (itinerary.contains(word.repeat(3 + 30 / word.length()))) {
      missed.add(word);
    }
  }

  /** Says what the cycles showed, and tells whether there was any doubt. */
  boolean conclude() {
    if (!confuses && signs.clash().isPresent()) {
      confuse(
          ": the sign of Λ does not follow from the symbols, as for "
              + Text.quote(signs.clash().get())
              + ". So its return map folds where it has no cut, and some words have a second cycle,"
              + " which is missed. Put a cut at each fold, or remove 'partition'.");
    }
    if (!missed.isEmpty()) {
      sink.note(
          String.format(
              "the trajectory repeats words for which no cycle was found, such as %s, of %s in all."
                  + " Unless they circle an equilibrium, cycles are missing: check 'section' and"
                  + " 'cuts'.",
              Text.quote(missed.get(0)), missed.size()));
    }
    return confuses || !missed.isEmpty();
  }

  private void confuse(String how) {
    confuses = true;
    sink.note("the partition of " + flow.datasetName() + " does not tell orbits apart" + how);
  }
}
