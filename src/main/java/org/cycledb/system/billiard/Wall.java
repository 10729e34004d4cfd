package org.cycledb.system.billiard;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A smooth piece of a billiard's edge: a line, an arc of a circle, or a whole disk. Its normal
 * points into the billiard, and its tangent is that turned anticlockwise.
 *
 * @param centre null for a line
 * @param curvature positive if it scatters, and negative if it focuses
 * @param sweep the angle through which an arc runs from its start, anticlockwise; for a line, 1 if
 *     the billiard lies on its left, and otherwise −1
 */
record Wall(
    double[] from, double[] to, double @Nullable [] centre, double curvature, double sweep) {
  /** As a share of its length: a flight that misses its end by less than this hits it. */
  private static final double EDGE = 1e-12;

  private static final int CORNERS = 120;

  static Wall disk(double x, double y, double radius) {
    double[] start = {x + radius, y};
    return new Wall(start, start, new double[] {x, y}, 1 / radius, 2 * Math.PI);
  }

  /** With the billiard on its left. */
  static Wall line(double[] from, double[] to) {
    return new Wall(from, to, null, 0, 1);
  }

  /** With the billiard on its left; null if the three points lie on a line. */
  static @Nullable Wall arc(double[] from, double[] through, double[] to) {
    double[] a = Vectors.sum(through, -1, from);
    double[] b = Vectors.sum(to, -1, from);
    double turn = 2 * cross(a, b);
    if (!(Math.abs(turn) > 1e-6 * Vectors.length(a) * Vectors.length(b))) {
      return null;
    }
    double x = (b[1] * Vectors.dot(a, a) - a[1] * Vectors.dot(b, b)) / turn;
    double y = (a[0] * Vectors.dot(b, b) - b[0] * Vectors.dot(a, a)) / turn;
    double sense = Math.signum(turn);
    double angle = sense * (Math.atan2(b[1] - y, b[0] - x) - Math.atan2(-y, -x));
    return new Wall(
        from,
        to,
        new double[] {from[0] + x, from[1] + y},
        -sense / Math.hypot(x, y),
        sense * (angle > 0 ? angle : angle + 2 * Math.PI));
  }

  static double cross(double[] one, double[] other) {
    return one[0] * other[1] - one[1] * other[0];
  }

  /** With the billiard on its other side. */
  Wall flipped() {
    return new Wall(from, to, centre, -curvature, centre == null ? -sweep : sweep);
  }

  boolean isDisk() {
    return Arrays.equals(from, to);
  }

  double[] middle() {
    return Objects.requireNonNull(centre);
  }

  double radius() {
    return 1 / Math.abs(curvature);
  }

  double length() {
    return centre == null
        ? Math.hypot(to[0] - from[0], to[1] - from[1])
        : Math.abs(sweep) * radius();
  }

  /** Its part of the area on the left of a closed chain, by Green's formula. */
  double area() {
    return cross(from, to) / 2
        + (centre == null ? 0 : radius() * radius() * (sweep - Math.sin(sweep)) / 2);
  }

  /** The point at a share of the way along it. */
  double[] at(double share) {
    if (centre == null) {
      return Vectors.sum(from, share, Vectors.sum(to, -1, from));
    }
    double angle = Math.atan2(from[1] - centre[1], from[0] - centre[0]) + share * sweep;
    return new double[] {
      centre[0] + radius() * Math.cos(angle), centre[1] + radius() * Math.sin(angle)
    };
  }

  List<double[]> outline() {
    int corners = centre == null ? 1 : CORNERS;
    return IntStream.rangeClosed(0, corners).mapToObj(i -> at((double) i / corners)).toList();
  }

  /** At one of its points. */
  double[] normal(double x, double y) {
    double nx = centre == null ? sweep * (from[1] - to[1]) : (x - centre[0]) * curvature;
    double ny = centre == null ? sweep * (to[0] - from[0]) : (y - centre[1]) * curvature;
    double scale = 1 / Math.sqrt(nx * nx + ny * ny);
    return new double[] {nx * scale, ny * scale};
  }

  /** Whether a point of its line or circle lies between its ends. */
  private boolean spans(double x, double y) {
    double dx = to[0] - from[0];
    double dy = to[1] - from[1];
    double square = dx * dx + dy * dy;
    double along =
        centre == null
            ? (x - from[0]) * dx + (y - from[1]) * dy
            : Math.signum(sweep) * ((x - from[0]) * dy - (y - from[1]) * dx);
    return along >= -EDGE * square && (centre != null || along <= (1 + EDGE) * square);
  }

  /** Its point that is nearest to another. */
  double[] nearest(double x, double y) {
    double[] normal = normal(x, y);
    double off = (x - from[0]) * normal[0] + (y - from[1]) * normal[1];
    double[] foot =
        centre == null
            ? new double[] {x - off * normal[0], y - off * normal[1]}
            : Vectors.sum(centre, 1 / curvature, normal);
    return spans(foot[0], foot[1])
        ? foot
        : Math.hypot(x - from[0], y - from[1]) < Math.hypot(x - to[0], y - to[1]) ? from : to;
  }

  double distance(double x, double y) {
    double[] nearest = nearest(x, y);
    return Math.sqrt((x - nearest[0]) * (x - nearest[0]) + (y - nearest[1]) * (y - nearest[1]));
  }

  /**
   * How far a point flies, in the direction u, before it meets the wall from the billiard's side;
   * infinite if it never does.
   */
  double flight(double x, double y, double ux, double uy) {
    double time;
    if (centre == null) {
      double nx = sweep * (from[1] - to[1]);
      double ny = sweep * (to[0] - from[0]);
      double approach = -(ux * nx + uy * ny);
      time = approach > 0 ? ((x - from[0]) * nx + (y - from[1]) * ny) / approach : Double.NaN;
    } else {
      double miss = (centre[0] - x) * uy - (centre[1] - y) * ux;
      double radius = radius();
      time =
          (centre[0] - x) * ux
              + (centre[1] - y) * uy
              - Math.copySign(Math.sqrt((radius - miss) * (radius + miss)), curvature);
    }
    return time > 0 && spans(x + time * ux, y + time * uy) ? time : Double.POSITIVE_INFINITY;
  }
}
