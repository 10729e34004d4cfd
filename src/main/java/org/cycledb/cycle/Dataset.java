package org.cycledb.cycle;

import java.util.List;
import java.util.OptionalInt;
import org.cycledb.output.Row;
import org.cycledb.support.Text;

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
    if (!system.choiceLine().equals(identity.choiceLine())) {
      throw InputException.of(
          "the dataset %s was searched on another section, so the two sets of cycles cannot be"
              + " matched. Keep them in separate databases, or under two names.",
          Text.quote(datasetName()));
    }
    if (!carried.equals(layout)) {
      throw InputException.of(
          "the dataset %s has %s, but the new cycles have %s. Give them another dataset.",
          Text.quote(identity.name()), layout, carried);
    }
  }

  @Override
  public String datasetName() {
    return identity.name();
  }

  /** What {@code datasets} prints. */
  public Row row() {
    OptionalInt period = coverage.completePeriod();
    List<String> observables = layout.observables();
    return identity
        .row()
        .set("cycles", cycles)
        .set("complete_stability", coverage.completeStability().orElse(Double.NaN))
        .set("complete_period", period.isPresent() ? period.getAsInt() : null)
        .set("coverage", coverage.bounds().isEmpty() ? null : coverage.toString())
        .set("observables", observables.isEmpty() ? null : String.join(", ", observables));
  }
}
