package org.cycledb.system.flow.hamiltonian;

import java.util.stream.Stream;

/**
 * One return to the section, folded back.
 *
 * @param tangents two directions at the start; none if they were not followed
 * @param images where the return takes those
 * @param fold the symmetry that folded its end back
 * @param sums the integrals along it, of which the first is its time
 */
record Leg(
    double[] start,
    double[][] tangents,
    double[] end,
    double[][] images,
    Symmetry fold,
    double[] sums) {

  double time() {
    return sums[0];
  }

  /** The same with its end moved by a symmetry that keeps the section. */
  Leg foldedBy(Symmetry symmetry) {
    return new Leg(
        start,
        tangents,
        symmetry.apply(end),
        Stream.of(images).map(symmetry::turn).toArray(double[][]::new),
        fold,
        sums);
  }

  /** The same with the tangents of a leg nearby. */
  Leg withSlopeOf(Leg other) {
    return new Leg(start, other.tangents, end, other.images, fold, sums);
  }

  /** The name of its fold. */
  String symbol() {
    return fold.name();
  }
}
