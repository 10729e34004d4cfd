package org.cycledb.harvest;

import java.util.List;
import org.cycledb.output.Row;

/**
 * What a map's search did, as the first release gave it; see {@link SearchResult}. It can never
 * prove that it found every cycle.
 *
 * @param stored the dataset afterwards, and how many of its cycles are new
 * @param firstMet for each unstable cycle that this search met, the step at which it first did, in
 *     ascending order
 * @param stable how many stable or marginal cycles it met, which are not stored
 * @param zeta the flow conservation sum 1/ζ(1) of the stored cycles, to the search's period; NaN if
 *     there are none
 */
public record Search(Harvest stored, List<Long> firstMet, int stable, double zeta) {
  /** What {@code search} prints, for a search of this many steps. */
  public Row row(long steps) {
    return stored
        .row()
        .set("met", firstMet.size())
        .set("last_met_at", firstMet.isEmpty() ? null : firstMet.get(firstMet.size() - 1))
        .set("steps", steps)
        .set("stable", stable)
        .set("zeta", zeta);
  }
}
