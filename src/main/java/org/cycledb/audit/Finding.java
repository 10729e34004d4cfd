package org.cycledb.audit;

/**
 * The outcome of one check on a dataset.
 *
 * @param check the check's name
 * @param status how it went
 * @param detail what was checked, what is wrong, or why the check does not apply
 */
public record Finding(String check, Status status, String detail) {
  /** How a check went. */
  public enum Status {
    /** Nothing is wrong. */
    OK,
    /** The dataset is damaged. */
    DAMAGED,
    /** The check does not apply. */
    SKIPPED
  }
}
