package org.cycledb.cycle;

import org.jspecify.annotations.Nullable;

/**
 * The operation that would put a fault right. A front end spells it in its own way, as the command
 * line does with a command to paste.
 *
 * @param dataset what to apply it to; null for the whole database
 * @param bounds how far to harvest or search
 */
public record Remedy(Action action, @Nullable DatasetRef dataset, Bounds bounds) {
  public enum Action {
    HARVEST,
    SEARCH,

    CHECK,
    REBUILD,
    COMPACT,
    UPGRADE
  }

  /** An operation that takes no bounds. */
  public static Remedy of(Action action, @Nullable DatasetRef dataset) {
    return new Remedy(action, dataset, Bounds.NONE);
  }

  /** A harvest to these bounds. */
  public static Remedy harvest(DatasetRef dataset, Bounds bounds) {
    return new Remedy(Action.HARVEST, dataset, bounds);
  }
}
