package org.cycledb.orbit;

import java.util.Arrays;
import java.util.List;
import org.cycledb.numerics.Vectors;

/** A tangent vector that is carried along legs, and so turns to the most unstable direction. */
final class Tangent {
  private final Space space;
  private double[] vector;

  Tangent(Space space) {
    this.space = space;
    vector = new double[space.size];
    Arrays.setAll(vector, i -> (1 - 0.37 * i * (i % 2 == 0 ? 1 : -0.5)) / space.weights[i]);
  }

  /** The factor by which a leg stretches it. */
  double stretch(Leg leg) {
    double[] image = Vectors.times(leg.knownSlope(), vector);
    double length = space.norm(image);
    if (!(length > 0 && Double.isFinite(length))) {
      return Double.MIN_NORMAL;
    }
    for (int i = 0; i < image.length; i++) {
      image[i] /= length;
    }
    vector = image;
    return length;
  }

  /** The logarithm of that for some legs in turn. */
  double growth(List<Leg> legs) {
    double log = 0;
    double product = 1;
    for (Leg leg : legs) {
      product *= stretch(leg);
      if (!(product < 1e100 && product > 1e-100)) {
        log += Math.log(product);
        product = 1;
      }
    }
    return log + Math.log(product);
  }

  /** In units of the sizes. */
  double[] direction() {
    double[] scaled = new double[space.size];
    Arrays.setAll(scaled, i -> vector[i] * space.weights[i]);
    return scaled;
  }
}
