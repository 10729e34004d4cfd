package org.cycledb.orbit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;

/**
 * The coordinates of a {@link ReturnMap}. Every distance and tolerance is a share of each one's
 * size, so that no result depends on the units.
 */
public final class Space {
  final int size;

  /** One over each coordinate's size. */
  final double[] weights;

  /** The symmetries that are divided out, but for the identity. */
  final List<Affine> copies;

  /** The length of each coordinate's circle; 0 if it has none. */
  private final double[] lengths;

  private Space(double[] weights, double[] lengths, List<Affine> copies) {
    size = weights.length;
    this.weights = weights;
    this.lengths = lengths;
    this.copies = copies;
  }

  /** With the range that each coordinate covers, to within a factor of two or so. */
  public static Space of(double... sizes) {
    if (sizes.length == 0
        || !DoubleStream.of(sizes).allMatch(size -> size > 0 && Double.isFinite(size))) {
      throw InputException.of(
          "a space has the sizes %s, but needs a positive one for each coordinate.",
          Arrays.toString(sizes));
    }
    return new Space(
        DoubleStream.of(sizes).map(size -> 1 / size).toArray(),
        new double[sizes.length],
        List.of());
  }

  /** The same with a coordinate on a circle of this length. Its turns are a translation. */
  public Space wrapped(int coordinate, double length) {
    double[] all = lengths.clone();
    all[coordinate] = length;
    return new Space(weights, all, copies);
  }

  /** The same, where a point and its images under these symmetries count as one. */
  public Space dividedBy(List<Affine> symmetries) {
    return new Space(weights, lengths, symmetries);
  }

  public int dimension() {
    return size;
  }

  /** The coordinates that lie on circles. */
  public int[] circles() {
    return IntStream.range(0, size).filter(i -> lengths[i] > 0).toArray();
  }

  /** The length of a coordinate's circle; 0 if it has none. */
  public double circle(int coordinate) {
    return lengths[coordinate];
  }

  /** The range of a coordinate. */
  public double range(int coordinate) {
    return 1 / weights[coordinate];
  }

  /** The shortest way from one value of a coordinate to another. */
  public double difference(int coordinate, double to, double from) {
    double length = lengths[coordinate];
    return length == 0 ? to - from : to - from - length * Math.rint((to - from) / length);
  }

  /** The greatest difference in any coordinate, as a share of its size. */
  public double distance(double[] from, double[] to) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      double apart = Math.abs(difference(i, to[i], from[i])) * weights[i];
      most = apart <= most ? most : apart;
      if (Double.isNaN(apart)) {
        return apart;
      }
    }
    return most;
  }

  /** The distance to the nearest image of a point. */
  double apart(double[] from, double[] to) {
    double least = distance(from, to);
    for (int i = 0; i < copies.size(); i++) {
      least = Math.min(least, distance(from, copies.get(i).apply(to)));
    }
    return least;
  }

  /** A point and then its images. */
  List<double[]> images(double[] point) {
    return copies.isEmpty()
        ? List.of(point)
        : Stream.concat(Stream.of(point), copies.stream().map(copy -> copy.apply(point))).toList();
  }

  /** The leg with the image of its end that lies nearest to a point. */
  Leg closing(Leg leg, double[] next) {
    Affine best = null;
    double least = copies.isEmpty() ? 0 : distance(leg.end(), next) - 1e-9;
    for (Affine copy : copies) {
      double miss = distance(copy.apply(leg.end()), next) + (copy.mirrors() ? 1e-5 : 0);
      if (miss < least) {
        best = copy;
        least = miss;
      }
    }
    return best == null ? leg : best.after(leg);
  }

  /** The greatest coordinate of a point, as a share of its size. */
  double norm(double[] point) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, Math.abs(point[i]) * weights[i]);
    }
    return most;
  }

  /** A number that changes by no more than a point moves, by which points can be sorted. */
  public double key(double[] point) {
    double key = 0;
    double share = 1;
    for (int i = 0; i < size; i++) {
      share *= 0.47;
      key +=
          share
              * (lengths[i] == 0
                  ? point[i] * weights[i]
                  : Math.sin(2 * Math.PI * point[i] / lengths[i] + 1) / (2 * Math.PI));
    }
    return key;
  }

  /** The same for a point and all its images. */
  double sharedKey(double[] point) {
    double key = key(point);
    for (Affine copy : copies) {
      key = Math.max(key, key(copy.apply(point)));
    }
    return key;
  }

  /** The widest range that the starts of some legs cover, in any coordinate. */
  double extent(List<Leg> legs) {
    double widest = 0;
    for (int coordinate = 0; coordinate < size; coordinate++) {
      int i = coordinate;
      DoubleSummaryStatistics seen =
          legs.stream().mapToDouble(leg -> leg.start()[i]).summaryStatistics();
      widest = Math.max(widest, (seen.getMax() - seen.getMin()) * weights[i]);
    }
    return widest;
  }
}
