package org.cycledb.orbit;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The change of variables x → Mx + c.
 *
 * @param mirrors whether it is a reflection. An orbit that lies in a mirror closes without it.
 */
public record Affine(DMatrixRMaj matrix, double[] shift, boolean mirrors) {
  public double[] apply(double[] point) {
    double[] image = shift.clone();
    for (int i = 0; i < image.length; i++) {
      for (int j = 0; j < image.length; j++) {
        image[i] += matrix.unsafe_get(i, j) * point[j];
      }
    }
    return image;
  }

  /** The same leg, with its end moved by this. */
  Leg after(Leg leg) {
    double[] slope = leg.slope();
    int size = shift.length;
    return new Leg(
        leg.start(),
        apply(leg.end()),
        leg.time(),
        leg.symbol(),
        slope == null
            ? null
            : CommonOps_DDRM.mult(matrix, DMatrixRMaj.wrap(size, size, slope), null).data,
        null,
        List.of());
  }
}
