package org.cycledb.system;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.cycle.Multiplier;
import org.cycledb.formula.Interval;
import org.cycledb.system.Drawable.Drawing;
import org.cycledb.system.Drawable.Layer;
import org.cycledb.system.Drawable.Part;

/** What the cycles of all billiards of disks have in common. */
public final class Disks {
  private static final int CORNERS = 120;

  /** The sines of the angles of incidence that do not graze. */
  public static final Interval SINES = new Interval(-1 + 1e-12, 1 - 1e-12);

  private Disks() {}

  /**
   * The multipliers Λ and 1/Λ. A wave front's curvature κ gains 2/cos φ at a bounce, and becomes
   * κ/(1 + lκ) over a flight of length l, on which the front spreads by 1 + lκ.
   *
   * @param cosines of the incidence at the start of each flight, times its disk's radius
   */
  public static List<Multiplier> multipliers(double[] flights, double[] cosines, boolean negative) {
    double curvature = 0;
    double before = -1;
    for (int round = 0; round < 1000 && Math.abs(curvature - before) > 2e-16 * curvature; round++) {
      before = curvature;
      for (int i = 0; i < flights.length; i++) {
        curvature += 2 / cosines[i];
        curvature /= 1 + flights[i] * curvature;
      }
    }
    double log = 0;
    for (int i = 0; i < flights.length; i++) {
      before += 2 / cosines[i];
      log += Math.log(1 + flights[i] * before);
      before /= 1 + flights[i] * before;
    }
    return reciprocal(log, negative);
  }

  /** The multipliers Λ and 1/Λ, from ln|Λ|. */
  public static List<Multiplier> reciprocal(double log, boolean negative) {
    double phase = negative ? Math.PI : 0;
    return List.of(new Multiplier(log, phase), new Multiplier(-log, phase));
  }

  /**
   * The variables of a {@link Billiard} at a bounce that leaves in the direction u, with its angle
   * from the x axis.
   */
  public static double[] bounce(double ux, double uy, double sine, double cosine, double flight) {
    return new double[] {
      sine, cosine, flight, Math.atan2(cosine * uy - sine * ux, cosine * ux + sine * uy)
    };
  }

  /** The places at even times of a point that flies along a path at unit speed, for a duration. */
  static List<double[]> along(List<double[]> path, double duration, int count) {
    List<double[]> places = new ArrayList<>();
    double elapsed = 0;
    for (int i = 1; i < path.size(); i++) {
      double[] from = path.get(i - 1);
      double[] to = path.get(i);
      double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      while (places.size() < count && duration * places.size() / count < elapsed + length) {
        double share = (duration * places.size() / count - elapsed) / length;
        places.add(
            new double[] {
              from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])
            });
      }
      elapsed += length;
    }
    return places;
  }

  /** Disks with these centres and, under a name, the path through these bounces. */
  public static Drawing draw(List<double[]> centres, String name, List<double[]> path) {
    List<double[]> walls = new ArrayList<>();
    for (double[] centre : centres) {
      for (int corner = 0; corner <= CORNERS; corner++) {
        double angle = 2 * Math.PI * corner / CORNERS;
        walls.add(new double[] {centre[0] + Math.cos(angle), centre[1] + Math.sin(angle)});
      }
      walls.add(new double[] {centre[0], Double.NaN});
    }
    Layer disks = new Layer("disks", Part.WALLS, walls);
    return new Drawing(
        "x",
        "y",
        path.isEmpty() ? List.of(disks) : List.of(disks, new Layer(name, Part.PATH, path)));
  }
}
