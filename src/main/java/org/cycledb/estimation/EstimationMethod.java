package org.cycledb.estimation;

import java.util.Optional;

/** One way of taking expansions to their limit. {@link Estimator} lists them, and chooses. */
interface EstimationMethod {
  /** What it makes of its evidence; empty if it does not apply. */
  Optional<Candidate> estimate();
}
