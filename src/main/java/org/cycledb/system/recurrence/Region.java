package org.cycledb.system.recurrence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.orbit.Attractor;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.cycledb.system.Noise;
import org.jspecify.annotations.Nullable;

/**
 * Where a map's motion takes place: its box, or the extent of its attractor. It also sizes the
 * noise.
 */
final class Region {
  private static final int TRANSIENT = 2000;
  private static final int SURVEY = 50_000;

  private static final int ROUNDING_SAMPLES = 15;

  final List<Interval> ranges;

  /** The width of each range, or something small for a coordinate that hardly moves. */
  final double[] sizes;

  /** Whether the motion is dense in those ranges, so that every cycle within them belongs to it. */
  final boolean filled;

  private final SmoothMap map;

  /** The width of the noise in each coordinate. */
  final double[] noise;

  /** Points that are typical of the motion. */
  private final List<double[]> points;

  /** From points that are typical of the motion. */
  private Region(SmoothMap map, List<Interval> ranges, List<double[]> points) {
    this.map = map;
    this.ranges = ranges;
    sizes =
        ranges.stream()
            .mapToDouble(range -> Math.max(range.width(), 1e-3 * (1e-3 + Math.abs(range.high()))))
            .toArray();
    this.points = points;

    filled = !map.box().isEmpty() || fill(points);
    noise = new double[sizes.length];
    for (int i = 0; i < noise.length; i++) {
      Formula formula = map.circles.lifts.get(i);
      double[] errors =
          points.stream()
              .limit(ROUNDING_SAMPLES)
              .mapToDouble(formula::rounding)
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      double rounding = errors.length == 0 ? 0 : errors[errors.length / 2];
      double size = Math.max(sizes[i], ranges.get(i).abs().high());
      double least = ranges.get(i).width() > 1e4 * rounding ? 0 : 1;
      noise[i] = Noise.width(rounding, Math.max(size, least));
    }
  }

  /** The box, or else the attractor as one trajectory from the start shows it. */
  static Region of(SmoothMap map) {
    SplittableRandom random = new SplittableRandom(1);
    if (!map.box().isEmpty()) {
      return new Region(
          map,
          map.box(),
          Stream.generate(() -> uniform(map.box(), random)).limit(ROUNDING_SAMPLES).toList());
    }
    // The first steps are enough to size the noise with which the rest are taken.
    double[] start = nearStart(map, random);
    Region rough = of(map, follow(map, nearStart(map, random), null, 0, 30, random));
    return of(map, follow(map, start, rough, TRANSIENT, SURVEY, random));
  }

  /** The extent of these points, with the whole of any circle. */
  private static Region of(SmoothMap map, List<double[]> points) {
    List<Interval> ranges = new ArrayList<>();
    for (int i = 0; i < map.dimension(); i++) {
      int coordinate = i;
      DoubleSummaryStatistics seen =
          points.stream().mapToDouble(point -> point[coordinate]).summaryStatistics();
      ranges.add(
          Objects.requireNonNullElse(
              map.circles.cell(i), new Interval(seen.getMin(), seen.getMax())));
    }
    return new Region(map, ranges, points);
  }

  /** The file's start, moved a little. */
  static double[] nearStart(SmoothMap map, SplittableRandom random) {
    double[] point = map.start();
    Arrays.setAll(
        point, i -> point[i] + 1e-7 * (1e-3 + Math.abs(point[i])) * random.nextDouble(-1, 1));
    map.circles.wrap(point, null);
    return point;
  }

  /**
   * The points of a trajectory after some that are skipped, with a region's noise if one is given.
   */
  static List<double[]> follow(
      SmoothMap map,
      double[] start,
      @Nullable Region noisy,
      int skipped,
      int kept,
      SplittableRandom random) {
    List<double[]> points = new ArrayList<>();
    double[] point = start;
    for (int step = 1; step <= skipped + kept; step++) {
      double[] image = new double[point.length];
      map.step(point, image);
      requireBounded(map, image, step);
      if (noisy != null) {
        noisy.shake(image, random);
      }
      if (step > skipped) {
        points.add(image);
      }
      point = image;
    }
    return points;
  }

  private static void requireBounded(SmoothMap map, double[] point, long step) {
    for (double coordinate : point) {
      if (!(Math.abs(coordinate) < 1e100)) {
        throw InputException.of(
            "the trajectory of %s%s at step %s. For an attractor, change 'start' or the parameters."
                + " For a repeller, replace 'start' by a 'box' in which its cycles lie, such as box"
                + " = %s.",
            map.datasetName(),
            Double.isNaN(coordinate)
                ? " leaves the region where its formulas have values"
                : " escapes to infinity",
            step,
            Collections.nCopies(Math.min(3, point.length), "[-1, 1]"));
      }
    }
  }

  static double[] uniform(List<Interval> ranges, SplittableRandom random) {
    double[] point = new double[ranges.size()];
    for (int i = 0; i < point.length; i++) {
      point[i] = ranges.get(i).low() + ranges.get(i).width() * random.nextDouble();
    }
    return point;
  }

  /** Adds noise, always towards the middle, so that it throws no point off the attractor's edge. */
  void shake(double[] point, SplittableRandom random) {
    for (int i = 0; i < point.length; i++) {
      point[i] += Math.copySign(noise[i] * random.nextDouble(), ranges.get(i).middle() - point[i]);
    }
  }

  /** Whether a point lies within the ranges, each widened by this fraction. */
  boolean holds(double[] point, double margin) {
    for (int i = 0; i < point.length; i++) {
      if (!(Math.abs(map.circles.difference(i, point[i], ranges.get(i).middle()))
          <= ranges.get(i).width() / 2 + margin * sizes[i])) {
        return false;
      }
    }
    return true;
  }

  /** A random point of the box, or one beside the attractor. */
  double[] start(SplittableRandom random) {
    if (!map.box().isEmpty()) {
      return uniform(ranges, random);
    }
    double[] point = points.get(random.nextInt(points.size())).clone();
    Arrays.setAll(
        point,
        i ->
            point[i]
                + Math.copySign(
                    1e-6 * sizes[i] * random.nextDouble(), ranges.get(i).middle() - point[i]));
    return point;
  }

  /** Whether the points reach nearly all of about a thousand equal cells. */
  private boolean fill(List<double[]> points) {
    int side = (int) Math.round(Math.pow(1024, 1.0 / sizes.length));
    Set<Long> reached = new HashSet<>();
    for (double[] point : sizes.length > 4 ? List.<double[]>of() : points) {
      long cell = 0;
      for (int i = 0; i < point.length; i++) {
        cell =
            cell * side
                + Math.min(side - 1, (int) (side * (point[i] - ranges.get(i).low()) / sizes[i]));
      }
      reached.add(cell);
    }
    return reached.size() > 0.97 * Math.pow(side, sizes.length);
  }

  /** Which cycles belong to the motion. */
  Predicate<Solution> visited() {
    double margin = map.box().isEmpty() ? 1e-3 : 1e-9;
    return filled
        ? solved -> solved.points().stream().allMatch(point -> holds(point, margin))
        : new Attractor(map.circles.space(sizes), points)::visits;
  }

  /** Whether its trajectory has ended on a cycle. */
  boolean rests() {
    Space space = map.circles.space(sizes);
    return points.subList(0, points.size() - 1).stream()
        .anyMatch(point -> space.distance(point, points.get(points.size() - 1)) < 1e-11);
  }
}
