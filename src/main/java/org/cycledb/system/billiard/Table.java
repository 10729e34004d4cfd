package org.cycledb.system.billiard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.numerics.Vectors;
import org.cycledb.support.Numbers;
import org.cycledb.system.SystemFile;

/**
 * The shape of a billiard.
 *
 * @param walls its disks, and then any chain of walls round them
 * @param alphabet a letter for each
 * @param area infinite if it is open
 */
record Table(List<Wall> walls, String alphabet, double area) {
  private static final String LETTERS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

  /** As a share of the size: places this near touch. */
  private static final double TOUCH = 1e-9;

  static Table read(SystemFile file) {
    List<double[]> circles =
        file.has("disks") ? file.rows("disks", 3, "x, y and the radius") : List.of();
    List<SystemFile> pieces = file.has("walls") ? file.sections("walls") : List.of();
    int count = circles.size() + pieces.size();
    if (count < 2 || count > LETTERS.length()) {
      throw file.fault(
          pieces.isEmpty() ? "disks" : "walls",
          "must make from 2 to " + LETTERS.length() + " disks and walls in all");
    }
    String alphabet = file.has("alphabet") ? file.text("alphabet") : LETTERS.substring(0, count);
    if (!alphabet.matches("[A-Za-z0-9]{" + count + "}")
        || alphabet.chars().distinct().count() < count) {
      throw file.fault(
          "alphabet",
          "must have "
              + count
              + " different letters or digits, one for each disk and then each wall");
    }
    List<Wall> walls = new ArrayList<>();
    for (double[] circle : circles) {
      if (!(circle[2] > 0)) {
        throw file.fault(
            "disks", "has the radius " + Numbers.format(circle[2]) + ", which must be positive");
      }
      walls.add(Wall.disk(circle[0], circle[1], circle[2]));
    }
    List<Wall> chain = chain(file, pieces);
    double inside = chain.stream().mapToDouble(Wall::area).sum();
    chain.forEach(wall -> walls.add(inside < 0 ? wall.flipped() : wall));
    Table table =
        new Table(
            walls,
            alphabet,
            chain.isEmpty()
                ? Double.POSITIVE_INFINITY
                : Math.abs(inside)
                    - circles.stream()
                        .mapToDouble(circle -> Math.PI * circle[2] * circle[2])
                        .sum());
    table.requireApart(file, circles.size());
    return table;
  }

  private static List<Wall> chain(SystemFile file, List<SystemFile> pieces) {
    List<Wall> chain = new ArrayList<>();
    for (int i = 0; i < pieces.size(); i++) {
      SystemFile piece = pieces.get(i);
      piece.allowOnly("from to through");
      double[] from = piece.numbers("from", 2);
      double[] to = piece.numbers("to", 2);
      double[] next = pieces.get((i + 1) % pieces.size()).numbers("from", 2);
      double length = Vectors.length(Vectors.sum(to, -1, from));
      if (length == 0) {
        throw piece.fault("to", "is where the wall starts. Write a whole circle as two arcs");
      } else if (Vectors.length(Vectors.sum(to, -1, next)) > TOUCH * length) {
        throw file.fault(
            "walls",
            String.format(
                "is an open chain: wall %s ends at %s, but wall %s starts at %s. Each must start"
                    + " where the last ends",
                i + 1, place(to), (i + 1) % pieces.size() + 1, place(next)));
      }
      Wall wall =
          piece.has("through")
              ? Wall.arc(from, piece.numbers("through", 2), next)
              : Wall.line(from, next);
      if (wall == null) {
        throw piece.fault(
            "through",
            "lies in line with the wall's ends. Move it, or leave it out for a straight wall");
      }
      chain.add(wall);
    }
    return chain;
  }

  private static String place(double[] point) {
    return "(" + Numbers.format(point[0]) + ", " + Numbers.format(point[1]) + ")";
  }

  private void requireApart(SystemFile file, int disks) {
    for (int i = 0; i < walls.size(); i++) {
      Wall wall = walls.get(i);
      for (int j = i + 1; j < walls.size(); j++) {
        Wall other = walls.get(j);
        String pair = alphabet.charAt(i) + " and " + alphabet.charAt(j);
        if (j < disks
            && Vectors.length(Vectors.sum(wall.middle(), -1, other.middle()))
                < (wall.radius() + other.radius()) * (1 + TOUCH)) {
          throw file.fault(
              "disks",
              "has "
                  + pair
                  + ", which overlap or touch. Move them apart, or write their outline as arcs in"
                  + " 'walls'");
        } else if (i < disks
            && j >= disks
            && other.distance(wall.middle()[0], wall.middle()[1]) < wall.radius() * (1 + TOUCH)) {
          throw file.fault(
              "disks",
              "has "
                  + alphabet.charAt(i)
                  + ", which overlaps the wall "
                  + alphabet.charAt(j)
                  + ". Move it, or write its edge as an arc in 'walls'");
        } else if (i >= disks && (crosses(wall, other) || crosses(other, wall))) {
          throw file.fault(
              "walls", "has " + pair + ", which cross. The chain must go once round the billiard");
        }
      }
      if (i < disks && closed() && !encloses(wall.middle(), disks)) {
        throw file.fault(
            "disks",
            "has " + alphabet.charAt(i) + ", which lies outside the walls. Move it, or remove it");
      }
    }
    if (!(area > 0)) {
      throw file.fault("walls", "encloses nothing. The chain must go once round the billiard");
    }
  }

  /** Whether one wall's outline passes through another, away from the ends that they may share. */
  private static boolean crosses(Wall wall, Wall other) {
    List<double[]> outline = wall.outline();
    for (int k = 1; k < outline.size(); k++) {
      double[] start = outline.get(k - 1);
      double[] way = Vectors.sum(outline.get(k), -1, start);
      double length = Vectors.length(way);
      for (Wall side : List.of(other, other.flipped())) {
        double time = side.flight(start[0], start[1], way[0] / length, way[1] / length);
        double[] met = Vectors.sum(start, time / length, way);
        if (time <= length
            && Stream.of(wall.from(), wall.to())
                .allMatch(
                    end -> Vectors.length(Vectors.sum(met, -1, end)) > 0.02 * wall.length())) {
          return true;
        }
      }
    }
    return false;
  }

  /** From inside, a ray meets the chain's inner side first. */
  private boolean encloses(double[] point, int disks) {
    ToDoubleFunction<UnaryOperator<Wall>> first =
        side ->
            walls.stream()
                .skip(disks)
                .map(side)
                .mapToDouble(wall -> wall.flight(point[0], point[1], Math.cos(1), Math.sin(1)))
                .min()
                .orElseThrow();
    return first.applyAsDouble(wall -> wall) < first.applyAsDouble(Wall::flipped);
  }

  boolean closed() {
    return Double.isFinite(area);
  }

  double perimeter() {
    return walls.stream().mapToDouble(Wall::length).sum();
  }

  /** The place among the walls of that which is nearest to a point. */
  int nearest(double x, double y) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < walls.size(); i++) {
      double distance = walls.get(i).distance(x, y);
      best = distance < least ? i : best;
      least = Math.min(least, distance);
    }
    return best;
  }

  /**
   * Whether it is open, and no disk reaches into the hull of two others, so that none can hide
   * another.
   */
  boolean hasNoEclipse() {
    int count = walls.size();
    return !closed()
        && IntStream.range(0, count * count * count)
            .allMatch(
                all -> {
                  Wall first = walls.get(all % count);
                  Wall second = walls.get(all / count % count);
                  Wall third = walls.get(all / count / count);
                  return all % count >= all / count % count
                      || third.equals(first)
                      || third.equals(second)
                      || clearance(first, second, third) > TOUCH * third.radius();
                });
  }

  /**
   * The hull of two disks is the union of those between them, and the gap to one of those is least
   * at one place.
   */
  private static double clearance(Wall first, Wall second, Wall third) {
    double[] axis = Vectors.sum(second.middle(), -1, first.middle());
    double[] offset = Vectors.sum(third.middle(), -1, first.middle());
    double length = Vectors.length(axis);
    double taper = (second.radius() - first.radius()) / length;
    double best =
        Vectors.dot(offset, axis) / length
            + Math.abs(Wall.cross(axis, offset)) / length * taper / Math.sqrt(1 - taper * taper);
    double along = Math.max(0, Math.min(length, best));
    return Vectors.length(Vectors.sum(offset, -along / length, axis))
        - first.radius()
        - taper * along
        - third.radius();
  }
}
