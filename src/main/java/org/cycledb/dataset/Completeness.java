package org.cycledb.dataset;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shards;
import org.cycledb.support.Numbers;

/**
 * Whether a dataset has the cycles that a cutoff needs: by proof, by its user's word, or by a
 * search.
 */
public record Completeness(
    Dataset dataset, boolean harvestable, Metadata metadata, Reporter reporter) {
  /** A search's longest cycles are those of this many of its last periods. */
  private static final int LAST_PERIODS = 3;

  /** Whether its cycles come from a search, or from a table of which nothing is declared. */
  public boolean unknown() {
    return harvestable
        ? !metadata.searches().isEmpty()
        : dataset.coverage().bounds().isEmpty() && !dataset.identity().isCustom();
  }

  /** Refuses cutoffs past a proven coverage, unless that is allowed, and says what is unknown. */
  public void check(List<Bounds> cutoffs, boolean allowIncomplete) {
    require(cutoffs, allowIncomplete).forEach(reporter::note);
  }

  /** The same, but it returns what there is to say. */
  public List<String> require(List<Bounds> cutoffs, boolean allowIncomplete) {
    List<Bounds> past =
        cutoffs.stream().filter(cutoff -> !dataset.coverage().covers(cutoff)).toList();
    if (past.isEmpty()) {
      return List.of();
    }
    String name = dataset.datasetName();
    String held =
        dataset.coverage().bounds().isEmpty()
            ? " has no proven coverage"
            : " is complete only for " + dataset.coverage();
    Shards shards = new Shards(metadata);
    held +=
        shards.missing().isEmpty() ? "" : ", as it has yet to merge " + shards.describeMissing();
    if (unknown()) {
      return List.of(
          "the completeness of "
              + name
              + " is unknown: a cycle that it lacks makes these numbers wrong."
              + (dataset.identity().isTable()
                  ? " If you know how far it is complete, import it again with `completePeriod` or"
                      + " `completeStability`."
                  : ""));
    } else if (allowIncomplete) {
      return List.of(name + held + ", so the rows past that are incomplete sums.");
    } else {
      Bounds needed = Bounds.enclosing(past);
      String mend =
          harvestable
              ? "Add `harvest`, or harvest them first."
              : "Lower the bound, add the missing cycles, or pass `allowIncomplete`.";
      throw InputException.of(
              "%s%s, so an expansion to %s could miss cycles. %s",
              name, held, needed.describe(), mend)
          .withRemedy(harvestable ? Remedy.harvest(dataset, needed) : null);
    }
  }

  /** The greatest period to which it has been searched; 0 if it has not. */
  public int searchedPeriod() {
    return metadata.searches().stream()
        .filter(
            search ->
                Double.isInfinite(search.maxDuration()) && Double.isInfinite(search.maxStability()))
        .mapToInt(Metadata.Searched::maxPeriod)
        .max()
        .orElse(0);
  }

  /** The bounds of the search that went to the greatest stability, if any had such a bound. */
  public Optional<Bounds> searchedStability() {
    return metadata.searches().stream()
        .filter(
            search ->
                Double.isInfinite(search.maxDuration()) && Double.isFinite(search.maxStability()))
        .map(search -> new Bounds(search.maxStability(), search.maxPeriod()))
        .max(Comparator.comparingDouble(Bounds::maxStability));
  }

  /**
   * Whether a cutoff reaches past the coverage, or past the search. A stability bound does that if
   * it admits one of the search's longest cycles, as it would then admit longer ones too.
   *
   * @param cycles all that lie within the cutoff, and perhaps more
   */
  public boolean lacks(Bounds cutoff, CycleColumns cycles) {
    if (!unknown() || dataset.coverage().covers(cutoff)) {
      return !dataset.coverage().covers(cutoff);
    }
    int searched = searchedPeriod();
    if (metadata.searches().contains(Metadata.Searched.BEGUN)) {
      return true;
    }
    Bounds reached = searchedStability().orElse(null);
    if (reached != null && (searched == 0 || reached.contains(cutoff))) {
      if (!reached.contains(cutoff)) {
        reporter.tell(
            "%s has been searched to %s only, so this cutoff gives an incomplete sum. Search"
                + " further.",
            dataset.datasetName(), reached.describe());
      }
      return !reached.contains(cutoff);
    }
    if (searched == 0 || cutoff.maxPeriod() <= searched) {
      return searched == 0 && outlasts(cutoff, cycles);
    }
    boolean past =
        !cutoff.limitsStability()
            || IntStream.range(0, cycles.countUpTo(cutoff.logLimit()))
                .anyMatch(i -> cycles.period(i) > searched - LAST_PERIODS);
    if (past) {
      reporter.note(
          dataset.datasetName()
              + " has been searched to period "
              + searched
              + " only, so a cutoff that admits longer cycles gives an incomplete sum.",
          new Remedy(
              Remedy.Action.SEARCH,
              dataset,
              Bounds.ofPeriod(
                  cutoff.limitsPeriod() ? cutoff.maxPeriod() : searched + LAST_PERIODS)));
    }
    return past;
  }

  /** Whether a cutoff admits cycles that are nearly as long in time as any search went. */
  private boolean outlasts(Bounds cutoff, CycleColumns cycles) {
    double searched =
        metadata.searches().stream()
            .mapToDouble(Metadata.Searched::maxDuration)
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    boolean past = false;
    for (int i = 0; i < cycles.size() && !past; i++) {
      past =
          cutoff.admits(cycles.period(i), cycles.logStability(i))
              && cycles.durations().get(i) > 0.75 * searched;
    }
    if (past) {
      reporter.tell(
          "%s has been searched to the duration %s only, and this cutoff probably admits longer"
              + " cycles. Search with a greater `maxDuration`.",
          dataset.datasetName(), Numbers.format(searched));
    }
    return past;
  }

  /** The coverage's greatest bound on the stability, if it has one. */
  public static Optional<Bounds> greatestStability(Coverage coverage) {
    return coverage.bounds().stream()
        .filter(Bounds::limitsStability)
        .reduce((lower, higher) -> higher);
  }
}
