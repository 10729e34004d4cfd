package org.cycledb.system.billiard;

import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.numerics.Vectors;

/** A point that has just left a wall of a {@link Table}. It stays on the thread that made it. */
final class Ball {
  /** Its wall's place in the table, its own place, and the normal there. */
  int wall;

  double x;
  double y;
  double[] normal;

  /** Of the angle from the normal to its flight, anticlockwise. */
  double sine;

  double cosine;

  /** The length of its last flight. */
  double flight;

  /**
   * How the arc length and the sine at that flight's end change with those at its start, row by
   * row.
   */
  final double[] slope = new double[4];

  private final List<Wall> walls;

  /** At the point of the edge that is nearest to x and y, with a sine. */
  Ball(Table table, double[] point) {
    walls = table.walls();
    wall = table.nearest(point[0], point[1]);
    double[] place = walls.get(wall).nearest(point[0], point[1]);
    x = place[0];
    y = place[1];
    normal = walls.get(wall).normal(x, y);
    sine = point[2];
    cosine = Math.sqrt((1 - sine) * (1 + sine));
  }

  /**
   * At random. In a closed billiard that is by the measure which the bounces keep. In an open one
   * it is aimed at another disk, as most flights would leave at once.
   */
  static Ball start(Table table, SplittableRandom random) {
    List<Wall> walls = table.walls();
    while (true) {
      double along = random.nextDouble(table.perimeter());
      int wall = 0;
      while (wall + 1 < walls.size() && along > walls.get(wall).length()) {
        along -= walls.get(wall++).length();
      }
      double[] place = walls.get(wall).at(along / walls.get(wall).length());
      if (table.closed()) {
        return new Ball(table, new double[] {place[0], place[1], random.nextDouble(-1, 1)});
      }
      Wall target = walls.get((wall + 1 + random.nextInt(walls.size() - 1)) % walls.size());
      double[] way = Vectors.sum(target.middle(), -1, place);
      double[] normal = walls.get(wall).normal(place[0], place[1]);
      double angle =
          Math.atan2(Wall.cross(normal, way), Vectors.dot(normal, way))
              + Math.asin(target.radius() / Vectors.length(way)) * random.nextDouble(-1, 1);
      if (Math.cos(angle) > 0) {
        return new Ball(table, new double[] {place[0], place[1], Math.sin(angle)});
      }
    }
  }

  /** Its x and y, and its sine. */
  double[] point() {
    return new double[] {x, y, sine};
  }

  /** Those of a {@link org.cycledb.system.Colliding} system, and then x and y. */
  double[] variables() {
    return new double[] {sine, cosine, flight, Math.atan2(normal[1], normal[0]), x, y};
  }

  /** Flies to the next wall, and bounces; false if it meets none. */
  boolean fly() {
    double ux = cosine * normal[0] - sine * normal[1];
    double uy = cosine * normal[1] + sine * normal[0];
    double leaving = walls.get(wall).curvature();
    int next = -1;
    flight = Double.POSITIVE_INFINITY;
    for (int i = 0; i < walls.size(); i++) {
      // Only a wall that focuses can be met twice in a row.
      double time = i == wall && leaving >= 0 ? flight : walls.get(i).flight(x, y, ux, uy);
      next = time < flight ? i : next;
      flight = time < flight ? time : flight;
    }
    if (next < 0) {
      return false;
    }
    wall = next;
    x += flight * ux;
    y += flight * uy;
    normal = walls.get(wall).normal(x, y);
    double before = cosine;
    double arriving = walls.get(wall).curvature();
    sine = Math.max(-1, Math.min(1, uy * normal[0] - ux * normal[1]));
    cosine = Math.sqrt((1 - sine) * (1 + sine));
    slope[0] = -(flight * leaving + before) / cosine;
    slope[1] = -flight / (before * cosine);
    slope[2] = -(flight * leaving * arriving + leaving * cosine + arriving * before);
    slope[3] = -(flight * arriving + cosine) / before;
    return cosine > 0;
  }
}
