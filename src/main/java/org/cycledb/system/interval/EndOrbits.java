package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.cycledb.cycle.Bounds;
import org.cycledb.formula.Interval;

/**
 * The orbits of the ends of a map's branches. They decide its grammar, which is finite only if each
 * closes: by meeting an end or its own past, or by escaping. See Milnor and Thurston,
 * doi:10.1007/BFb0082847.
 */
final class EndOrbits {
  private static final int LONGEST = 1000;

  /** Past this stretching an orbit of doubles is no longer that of its end. */
  private static final double LEAST_WEIGHT = 1e-14;

  private final List<Branch> branches;
  private final Interval domain;
  private final double touch;
  private final List<Path> paths = new ArrayList<>();

  /**
   * A place where a density jumps.
   *
   * @param weight about how much, beside its size
   */
  record Point(double place, double weight) {}

  /** The images of one end of a branch, and whether they close. */
  private record Path(List<Point> points, Branch branch, boolean closes) {}

  EndOrbits(List<Branch> branches, Interval domain) {
    this.branches = branches;
    this.domain = domain;
    touch = Branch.TOUCH * domain.width();
    for (Branch branch : branches) {
      paths.add(follow(branch, branch.span.low()));
      paths.add(follow(branch, branch.span.high()));
    }
  }

  private Path follow(Branch first, double end) {
    Attractors steps = new Attractors(branches, domain);
    List<Point> points = new ArrayList<>();

    double x = first.value(end);
    for (double weight = 1; weight > LEAST_WEIGHT && points.size() < LONGEST; ) {
      double place = x;
      // Rounding is stretched along the orbit.
      double near = touch + Math.min(1e3 * touch, 4 * Math.ulp(domain.abs().high()) / weight);
      if (points.stream().anyMatch(earlier -> Math.abs(earlier.place - place) <= near)) {
        return new Path(points, first, true);
      }
      points.add(new Point(x, weight));
      Branch branch = steps.nearest(x);
      if (!(x > branch.span.low() + near && x < branch.span.high() - near)) {
        return new Path(points, first, true);
      }

      weight /= branch.slopes.at(x);
      x = branch.value(x);
    }
    return new Path(points, first, false);
  }

  /** The places within the domain, each once, from the greatest jump down. */
  List<Point> jumps() {
    NavigableSet<Double> seen = new TreeSet<>(List.of(domain.low(), domain.high()));
    List<Point> jumps = new ArrayList<>();
    for (Point point :
        paths.stream()
            .flatMap(path -> path.points.stream())
            .sorted(Comparator.comparingDouble(point -> -point.weight))
            .toList()) {
      if (seen.subSet(point.place - touch, true, point.place + touch, true).isEmpty()) {
        seen.add(point.place);
        jumps.add(point);
      }
    }
    return jumps;
  }

  /** See {@link Estimable#unresolved}. */
  double unresolved(Bounds cutoff) {
    return paths.stream().mapToDouble(path -> unresolved(path, cutoff)).sum();
  }

  private double unresolved(Path path, Bounds cutoff) {
    double weight = 1;
    int length = 0;
    for (Point point : path.points) {
      weight = Math.min(weight, point.weight);
      double share = share(path, weight);
      if (path.closes && point.equals(path.points.get(path.points.size() - 1))) {
        return 0;
      }
      if (++length >= cutoff.maxPeriod() || share * cutoff.maxStability() < 1) {
        return share;
      }
    }
    return share(path, weight);
  }

  /**
   * The share of the domain that an end's branch takes to within this share of that end's image. At
   * a critical point it is the root of that.
   */
  private double share(Path path, double weight) {
    Interval near =
        Interval.of(path.points.get(0).place, path.points.get(0).place)
            .widen(weight * domain.width());
    Inverse inverse = path.branch.inverse();
    return Math.abs(inverse.exactly(near.high()) - inverse.exactly(near.low())) / domain.width();
  }
}
