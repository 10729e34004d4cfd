package org.cycledb.harvest;

import java.util.List;
import org.cycledb.orbit.Outcome;
import org.cycledb.output.Row;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/** What a search did. It can never prove that it found every cycle. */
public final class SearchResult extends Value {
  private final Harvest stored;
  private final long steps;
  private final Outcome outcome;
  private final int stable;
  private final double zeta;

  SearchResult(Harvest stored, long steps, Outcome outcome, int stable, double zeta) {
    this.stored = stored;
    this.steps = steps;
    this.outcome = outcome;
    this.stable = stable;
    this.zeta = zeta;
  }

  /** The dataset afterwards, and how many of its cycles are new. */
  public Harvest stored() {
    return stored;
  }

  /** For a flow, how many words or stretches of a trajectory it tried. */
  public long tried() {
    return outcome.tried();
  }

  /** For a map, the step at which it first met each unstable cycle, in ascending order. */
  public List<Long> firstMet() {
    return List.copyOf(outcome.firstMet());
  }

  /** How many stable or marginal cycles it met. No expansion uses them. */
  public int stable() {
    return stable;
  }

  /** For a map, the flow conservation sum 1/ζ(1) to the search's period; otherwise NaN. */
  public double zeta() {
    return zeta;
  }

  /** What {@code search} prints. */
  public Row row() {
    Row row = stored.row();
    if (steps == 0) {
      return row.set("tried", tried())
          .set("found", stored.added())
          .set("failed", Math.max(0, tried() - stored.added()));
    }
    List<Long> met = outcome.firstMet();
    return row.set("met", met.size())
        .set("last_met_at", met.isEmpty() ? null : met.get(met.size() - 1))
        .set("steps", steps)
        .set("stable", stable)
        .set("zeta", zeta);
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
