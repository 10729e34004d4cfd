package org.cycledb.system.lorentz;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A point among the disks, in a field E along x and at unit speed, so that its heading obeys θ′ =
 * −E sin θ.
 *
 * <p>With places and velocities as complex numbers and h = tanh(Et/2), a time t moves it by EΔz =
 * ln((1 + hv)²/(1 − h²)), and turns v into (v + h)/(1 + hv). The path leaves its tangent by at most
 * Et²/2, which gives steps that can pass through no disk.
 */
final class Particle {
  /** The steps to a disk shrink quadratically, so after one this short it is there to rounding. */
  private static final double ARRIVED = 1e-8;

  /** Up to this h, the series here are exact to rounding. */
  private static final double GREATEST_TANH = 0.2;

  private static final int MOST_STEPS = 1_000_000;

  /** The coefficients of atanh. */
  private static final double[] ODD_INVERSES =
      IntStream.range(0, 12).mapToDouble(k -> 1.0 / (2 * k + 1)).toArray();

  /**
   * Between flights, the normal of the disk that it is on; during one, its place from that disk.
   */
  double x;

  double y;
  double vx;
  double vy;

  /** The last flight: its hop in halves of the two distances, its time, and its incidence. */
  int across;

  int up;
  double time;
  double cosine;

  /**
   * A neighbour's offset across the path, and its change in θ + Ey. A bounce's sign −1 is left out.
   */
  double offset = 1;

  double angle;

  private final double field;
  private final double width;
  private final double height;

  /** No disk but the three at the corners of its triangle lies within this distance. */
  private final double longestStep;

  /** The bound on the path makes the distance from a disk's wall a parabola with this t² term. */
  private final double opening;

  Particle(Lattice lattice, double field) {
    this.field = field;
    width = lattice.distance(0);
    height = lattice.distance(1) / 2;
    longestStep = Math.min(height - 1, 2 * GREATEST_TANH / field);
    opening = 1 - field - Math.pow(field * longestStep / 2, 2);
  }

  /** Puts it on a disk, with this normal and this sine of the angle at which it leaves. */
  Particle start(double normalX, double normalY, double sine) {
    x = normalX;
    y = normalY;
    cosine = Lattice.cosine(sine);
    vx = x * cosine - y * sine;
    vy = y * cosine + x * sine;
    offset = 1;
    angle = 0;
    return this;
  }

  Particle start(SplittableRandom random) {
    double place = random.nextDouble(2 * Math.PI);
    return start(Math.cos(place), Math.sin(place), random.nextDouble(-1, 1));
  }

  /** The sine of the angle at which it leaves its disk. */
  double sine() {
    return x * vy - y * vx;
  }

  int hop() {
    return Hops.of(across, up);
  }

  /** Flies to the next disk, and bounces. */
  void fly() {
    double heading = vx;
    double chord = 0;
    time = 0;
    for (int count = 0; count < MOST_STEPS; count++) {
      double row = y / height;
      double column = x / width - row / 2;
      int j = (int) Math.floor(row);
      int i = (int) Math.floor(column);
      int far = column - i + row - j > 1 ? 1 : 0;
      double right = clearTime(2 * i + 2 + j, j);
      double above = clearTime(2 * i + j + 1, j + 1);
      double last = clearTime(2 * i + j + 3 * far, j + far);
      double step = Math.min(Math.min(right, above), Math.min(last, longestStep));
      double moved = move(step);
      chord = (chord + moved) / (1 + field * field * chord * moved / 4);
      if (step < ARRIVED) {
        across = 2 * i + j + (step == right ? 2 : step == above ? 1 : 3 * far);
        up = j + (step == right ? 0 : step == above ? 1 : far);
        if ((x - across * width / 2) * vx + (y - up * height) * vy < 0) {
          break;
        }
      }
    }
    bounce();
    double h = field * chord / 2;
    double growth = (1 + h * (2 * heading + h)) / (1 - h * h);
    offset = (offset + (1 + growth) * chord / 2 * angle) / growth;
    angle += 2 * (1 + field * x) / cosine * offset;
  }

  /** A time within which it cannot reach the disk at this offset. */
  private double clearTime(int halvesAcross, int halvesUp) {
    double dx = x - halvesAcross * width / 2;
    double dy = y - halvesUp * height;
    double room = dx * dx + dy * dy - 1;
    room = room > 0 ? room : 0;
    double receding = dx * vx + dy * vy;
    double discriminant = receding * receding - opening * room;
    if (discriminant < 0 || (receding >= 0 && opening >= 0)) {
      return longestStep;
    }
    double root = Math.sqrt(discriminant);
    return receding < 0
        ? room / (root - receding)
        : Math.max(ARRIVED * ARRIVED, (root + receding) / -opening);
  }

  /**
   * Moves on for a little less than a time of at most the longest step, and returns 2h/E for that.
   */
  private double move(double limit) {
    double chord = limit / (1 + field * field * limit * limit / 12);
    double h = field * chord / 2;
    double square = h * h;
    // ln(1 + hv) = 2 atanh w, with w = hv/(2 + hv).
    double scale = 1 / (4 + 4 * h * vx + square);
    double real = (2 * vx + h) * scale;
    double imaginary = 2 * vy * scale;
    double a = square * (real * real - imaginary * imaginary);
    double b = square * 2 * real * imaginary;
    double sumReal = 0;
    double sumImaginary = 0;
    double timeSum = 0;
    for (int k = square < 1e-9 ? 1 : square < 1e-4 ? 3 : 7; k >= 0; k--) {
      double next = sumReal * a - sumImaginary * b + ODD_INVERSES[k];
      sumImaginary = sumReal * b + sumImaginary * a;
      sumReal = next;
    }
    for (int k = square < 1e-9 ? 1 : square < 1e-4 ? 3 : ODD_INVERSES.length - 1; k >= 0; k--) {
      timeSum = timeSum * square + ODD_INVERSES[k];
    }
    // −ln(1 − h²)/2 = atanh g, with g = h²/(2 − h²).
    double share = h / (2 - square);
    double g = square * share * share;
    x +=
        chord
            * (2 * (real * sumReal - imaginary * sumImaginary)
                + share * (1 + g * (1.0 / 3 + g * (0.2 + g * (1.0 / 7 + g / 9)))));
    y += chord * 2 * (real * sumImaginary + imaginary * sumReal);
    time += chord * timeSum;
    double turn = 1 / (1 + 2 * h * vx + square);
    vx = (vx * (1 + square) + 2 * h) * turn;
    vy = vy * (1 - square) * turn;
    return chord;
  }

  private void bounce() {
    x -= across * width / 2;
    y -= up * height;
    // Both are within rounding of the length 1, which these factors restore.
    double unit = (3 - x * x - y * y) / 2;
    x *= unit;
    y *= unit;
    unit = (3 - vx * vx - vy * vy) / 2;
    cosine = -(x * vx + y * vy) * unit;
    vx = vx * unit + 2 * cosine * x;
    vy = vy * unit + 2 * cosine * y;
  }

  /** Brings the neighbour back to the distance 1, and returns the distance that it had. */
  double rescale() {
    double distance = Math.abs(offset) + Math.abs(angle);
    offset /= distance;
    angle /= distance;
    return distance;
  }

  /** Its place after some time of flight from a disk, whatever lies in the way. */
  double[] after(double duration) {
    time = 0;
    while (duration - time > 1e-14) {
      move(Math.min(longestStep, duration - time));
    }
    return new double[] {x, y};
  }
}
