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
  /** Throws an {@link InputException} unless cycles of this system and layout may join these. */
  public void requireSameKind(Identity system, Layout carried) {
    system.requireSameSystem(identity);
    if (!carried.equals(layout)) {
      throw new InputException(
          "the dataset "
              + Text.quote(identity.name())
              + " has "
              + layout
              + ", but the new cycles have "
              + carried
              + ". Give them another dataset, or drop this one first.");
    }
  }

  @Override
  public String datasetName() {
    return identity.name();
  }
}
