package org.cycledb.harvest;

import org.cycledb.output.Row;
import org.cycledb.support.Internal;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * What a flow's search did, as the second release gave it; see {@link SearchResult}. It can never
 * prove that it found every cycle.
 */
public final class FlowSearch extends Value {
  private final Harvest stored;
  private final long tried;

  /** For a search that tried this many words or stretches. */
  @Internal
  public FlowSearch(Harvest stored, long tried) {
    this.stored = stored;
    this.tried = tried;
  }

  /** The dataset afterwards, and how many of its cycles are new. */
  public Harvest stored() {
    return stored;
  }

  /** How many words, or stretches of a trajectory, it tried. */
  public long tried() {
    return tried;
  }

  /** What {@code search} prints. */
  public Row row() {
    return stored
        .row()
        .set("tried", tried)
        .set("found", stored.added())
        .set("failed", Math.max(0, tried - stored.added()));
  }

  @Internal
  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
