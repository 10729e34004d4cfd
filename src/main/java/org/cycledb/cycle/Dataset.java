package org.cycledb.cycle;

/**
 * A stored set of cycles.
 *
 * @param identity its name and system
 * @param layout what each cycle carries
 * @param cycles how many are stored
 * @param coverage how far they are complete
 */
public record Dataset(Identity identity, Layout layout, long cycles, Coverage coverage)
    implements DatasetRef {
  @Override
  public String datasetName() {
    return identity.name();
  }
}
