package org.cycledb.cycle;

/** Names a dataset. Every system is one, for the dataset of its own cycles. */
@FunctionalInterface
public interface DatasetRef {
  /** The name, such as {@code intermittent(alpha=0.5)}. */
  String datasetName();

  /** Refers to whatever is stored under this name. */
  static DatasetRef named(String name) {
    return () -> name;
  }
}
