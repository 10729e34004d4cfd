package org.cycledb.system.billiard;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.system.DiskEnsemble;

/**
 * Trajectories among three disks. Offset k points in the direction 60k°; the even ones lead
 * anticlockwise.
 */
final class ThreeDiskEnsemble extends DiskEnsemble {
  ThreeDiskEnsemble(double separation, int trajectories, SplittableRandom random) {
    super(
        offsets(separation, Math::cos),
        offsets(separation, Math::sin),
        trajectories,
        Integer.MAX_VALUE);
    for (int i = 0; i < trajectories; i++) {
      // Each starts on its way back from the disk at the offset 0, so as to hit the one that it
      // came from.
      double p = random.nextDouble(-1, 1);
      start(i, Math.PI + Math.asin((p - random.nextDouble(-1, 1)) / separation), p);
    }
  }

  private static double[] offsets(double separation, DoubleUnaryOperator part) {
    return IntStream.range(0, 6)
        .mapToDouble(k -> separation * part.applyAsDouble(k * Math.PI / 3))
        .toArray();
  }

  /** The angle runs from the line to the last disk towards the inside of the triangle. */
  @Override
  protected double[] variables(Ray ray, double flight) {
    double[] bounce = super.variables(ray, flight);
    int sense = ray.arrival % 2 == 0 ? -1 : 1;
    bounce[0] *= -sense;
    bounce[3] =
        sense * Math.IEEEremainder(bounce[3] - (ray.arrival + 3) * Math.PI / 3, 2 * Math.PI);
    return bounce;
  }

  @Override
  protected int next(Ray ray) {
    return nearer(
        ray,
        nearer(ray, -1, (ray.arrival + 3) % 6),
        (ray.arrival + (ray.arrival % 2 == 0 ? 2 : 4)) % 6);
  }
}
