package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.numerics.Tridiagonal;
import org.cycledb.orbit.Stability;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Flights that close, as they are or on their mirror image, with the angle round its disk at which
 * each starts.
 *
 * <p>The map w = exp(Ez) makes flights straight. So one with the chord Δz leaves along exp(EΔz) − 1
 * and arrives along 1 − exp(−EΔz), and a disk's edge with the normal n has the curvature 1 + E·nₓ.
 */
final class DrivenOrbit {
  private static final int MOST_STEPS = 25;
  private static final double LONGEST_STEP = 0.3;
  private static final double SAME = 1e-6;

  private final DrivenGas gas;
  private final int size;
  private final int[] hops;
  private final boolean mirrors;
  private final double[] angles;

  /** The normals, with that of the closing bounce last. */
  private final double[] nx;

  private final double[] ny;

  /** For each flight: the two directions, each over E, and exp(−EΔx). */
  private final double[] outX;

  private final double[] outY;
  private final double[] inX;
  private final double[] inY;
  private final double[] shrinks;

  DrivenOrbit(DrivenGas gas, int[] hops, boolean mirrors, double[] angles) {
    this.gas = gas;
    this.hops = hops;
    this.mirrors = mirrors;
    this.angles = angles;
    size = hops.length;
    nx = new double[size + 1];
    ny = new double[size + 1];
    outX = new double[size];
    outY = new double[size];
    inX = new double[size];
    inY = new double[size];
    shrinks = new double[size];
  }

  private void aim() {
    for (int i = 0; i < size; i++) {
      nx[i] = Math.cos(angles[i]);
      ny[i] = Math.sin(angles[i]);
    }
    nx[size] = nx[0];
    ny[size] = mirrors ? -ny[0] : ny[0];
    double field = gas.field;
    for (int i = 0; i < size; i++) {
      double dx = gas.hopX(hops[i]) + nx[i + 1] - nx[i];
      double dy = gas.hopY(hops[i]) + ny[i + 1] - ny[i];
      double gain = FastMath.expm1(field * dx);
      double cosine = Math.cos(field * dy / 2);
      double sine = Math.sin(field * dy / 2);
      // Both directions are turns of (exp(EΔz) − 1)·exp(−iEΔy/2)/E, which keeps its digits as E →
      // 0.
      double along = field == 0 ? dx : gain * cosine / field;
      double aside = field == 0 ? dy : (2 + gain) * sine / field;
      shrinks[i] = 1 / (1 + gain);
      outX[i] = along * cosine - aside * sine;
      outY[i] = aside * cosine + along * sine;
      inX[i] = (along * cosine + aside * sine) * shrinks[i];
      inY[i] = (aside * cosine - along * sine) * shrinks[i];
    }
  }

  /**
   * Moves the bounces by Newton's method until each obeys the law of reflection; false if they do
   * not settle.
   */
  boolean solve() {
    double[] before = new double[size];
    double[] own = new double[size];
    double[] after = new double[size];
    double[] misses = new double[size];
    for (int step = 0; step < MOST_STEPS; step++) {
      aim();
      for (int i = 0; i < size; i++) {
        int last = i == 0 ? size - 1 : i - 1;
        double arrivingY = i == 0 && mirrors ? -inY[last] : inY[last];
        double outCosine = outX[i] * nx[i] + outY[i] * ny[i];
        double outSine = outY[i] * nx[i] - outX[i] * ny[i];
        double inCosine = -inX[last] * nx[i] - arrivingY * ny[i];
        double inSine = inX[last] * ny[i] - arrivingY * nx[i];
        double leaving = outCosine / (outCosine * outCosine + outSine * outSine);
        double arriving = inCosine / (inCosine * inCosine + inSine * inSine);
        before[i + 1 == size ? 0 : i + 1] = i + 1 == size && mirrors ? -leaving : leaving;
        after[last] = i == 0 && mirrors ? -arriving : arriving;
        own[i] = 2 * (1 + gas.field * nx[i]) + leaving + arriving;
        misses[i] =
            direction(
                inCosine * outCosine - inSine * outSine, inCosine * outSine + inSine * outCosine);
      }
      double[] change = Tridiagonal.solveRing(before, own, after, misses);
      double greatest = 0;
      for (double each : change) {
        greatest = Math.max(greatest, Math.abs(each));
      }
      for (int i = 0; i < size; i++) {
        angles[i] += change[i] * Math.min(1, LONGEST_STEP / greatest);
      }
      if (!(greatest > 1e-9)) {
        return greatest <= 1e-9;
      }
    }
    return false;
  }

  /** The angle of a vector. A small one is near enough to its tangent, which has the same zero. */
  private static double direction(double x, double y) {
    return Math.abs(y) < 0.2 * x ? y / x : FastMath.atan2(y, x);
  }

  /** The same flights, run backwards. */
  DrivenOrbit reversed() {
    return new DrivenOrbit(
        gas,
        IntStream.range(0, size).map(i -> Hops.reversed(hops[size - 1 - i])).toArray(),
        mirrors,
        IntStream.range(0, size)
            .mapToDouble(i -> i > 0 ? angles[size - i] : mirrors ? -angles[0] : angles[0])
            .toArray());
  }

  /**
   * What a solved orbit is: an unstable cycle, or one that is not, or neither if it is no prime
   * orbit.
   */
  record Verdict(@Nullable Cycle cycle, @Nullable Excluded excluded) {
    static final Verdict NONE = new Verdict(null, null);
  }

  /** Leaves out a cycle past a bound on ln|Λ|, and a source, which lies on no attractor. */
  Verdict judge(double logLimit) {
    aim();
    if (!isOutside()) {
      return Verdict.NONE;
    }
    double[] matrix = {1, 0, 0, 1};
    int halves = 0;
    for (int i = 0; i < size; i++) {
      double cosine = cosine(i);
      double length = length(i);
      for (int column = 0; column < 4; column += 2) {
        matrix[column] = shrinks[i] * (matrix[column] + length * matrix[column + 1]);
        matrix[column + 1] += 2 * (1 + gas.field * nx[i + 1]) / cosine * matrix[column];
      }
      halves += Hops.across(hops[i]);
    }
    double translation = halves * gas.lattice.distance(0) / 2;
    double logProduct = -gas.field * translation;
    double half = (matrix[0] + matrix[3]) / ((size % 2 == 1) == mirrors ? 2 : -2);
    double discriminant = half * half - Math.exp(logProduct);
    double log =
        discriminant > 0 ? Math.log(Math.abs(half) + Math.sqrt(discriminant)) : logProduct / 2;
    double duration =
        log <= logLimit && Stability.of(logProduct - log) != Stability.UNSTABLE && isPrime()
            ? duration()
            : Double.NaN;
    if (Double.isNaN(duration)) {
      return Verdict.NONE;
    }
    Start start = disperses() ? byWord() : byPoint();
    double[] point = point(start.place, start.mirrored);
    if (Stability.of(log) != Stability.UNSTABLE) {
      return new Verdict(
          null,
          Excluded.of(
              Stability.of(log) == Stability.STABLE,
              byWord().word,
              size,
              new double[] {translation},
              point));
    }
    double phase = half < 0 ? Math.PI : 0;
    return new Verdict(
        Cycle.builder()
            .symbols(start.word.isEmpty() ? null : Symbols.verbatim(start.word))
            .period(size)
            .duration(duration)
            .translation(translation)
            .multipliers(
                List.of(new Multiplier(log, phase), new Multiplier(logProduct - log, phase)))
            .point(point)
            .build(),
        null);
  }

  /** Whether each flight of a judged orbit meets its disks from outside. */
  boolean isOutside() {
    for (int i = 0; i < size; i++) {
      if (!(cosine(i) > 0 && length(i) > SAME)) {
        return false;
      }
    }
    return true;
  }

  /** Of the incidence at the end of a flight. */
  private double cosine(int flight) {
    return -(inX[flight] * nx[flight + 1] + inY[flight] * ny[flight + 1])
        / length(flight)
        / shrinks[flight];
  }

  private double length(int flight) {
    return Math.sqrt(outX[flight] * outX[flight] + outY[flight] * outY[flight]);
  }

  /** NaN unless a particle repeats each flight, as it does not if another disk is in the way. */
  private double duration() {
    Particle particle = gas.particle();
    double duration = 0;
    for (int i = 0; i < size; i++) {
      particle.start(nx[i], ny[i], sine(i)).fly();
      if (particle.hop() != hops[i]
          || !(Math.abs(particle.x - nx[i + 1]) + Math.abs(particle.y - ny[i + 1]) < 100 * SAME)) {
        return Double.NaN;
      }
      // The particle's own time loses digits where it grazes.
      double chord = length(i) * shrinks[i] / (1 + shrinks[i]);
      duration += gas.field == 0 ? 2 * chord : 2 * FastMath.atanh(gas.field * chord) / gas.field;
    }
    return duration;
  }

  private double sine(int flight) {
    return (outY[flight] * nx[flight] - outX[flight] * ny[flight]) / length(flight);
  }

  /** Whether the flight at a place, which may lie in the second round, is seen in the mirror. */
  private boolean flipped(int place, boolean mirrored) {
    return mirrored != (mirrors && place / size % 2 == 1);
  }

  private int hop(int place, boolean mirrored) {
    return flipped(place, mirrored) ? Hops.mirrored(hops[place % size]) : hops[place % size];
  }

  /** The normal and the sine of incidence. */
  private double[] point(int place, boolean mirrored) {
    double sign = flipped(place, mirrored) ? -1 : 1;
    return new double[] {nx[place % size], sign * ny[place % size], sign * sine(place % size)};
  }

  /** The orbit on the axis is its own mirror image, and counts once, as closing plainly. */
  private boolean isPrime() {
    double[] first = point(0, false);
    for (int place = mirrors ? 0 : 1; place < size; place++) {
      for (int image = place == 0 ? 1 : 0; image < 2 && size % Math.max(1, place) == 0; image++) {
        if (MathArrays.distance1(point(place, image == 1), first) < SAME) {
          return false;
        }
      }
    }
    return true;
  }

  /** Only then is it the one orbit of its word. */
  private boolean disperses() {
    return IntStream.range(0, size).allMatch(i -> 1 + gas.field * nx[i] > 0);
  }

  private record Start(int place, boolean mirrored, String word) {}

  /**
   * The least word. A mirroring letter is put on a hop of the field-free gas, where there is one.
   */
  private Start byWord() {
    Start best = null;
    boolean anyNear = IntStream.of(hops).anyMatch(hop -> hop < Lattice.FLIGHTS);
    for (int choice = 0; choice < (mirrors ? 2 * size : 2); choice++) {
      int place = choice / 2;
      boolean mirrored = choice % 2 == 1;
      if (mirrors && anyNear && hops[(place + size - 1) % size] >= Lattice.FLIGHTS) {
        continue;
      }
      char[] letters = new char[size];
      for (int i = 0; i < size; i++) {
        letters[i] =
            (mirrors && i + 1 == size ? Hops.MIRRORING : Hops.LETTERS)
                .charAt(hop(place + i, mirrored));
      }
      String word = new String(letters);
      int shift = Words.leastShift(word);
      Start start =
          new Start(place + shift, mirrored, word.substring(shift) + word.substring(0, shift));
      best = best == null || start.word.compareTo(best.word) < 0 ? start : best;
    }
    return Objects.requireNonNull(best);
  }

  /** The least point, by a mix of its coordinates that no symmetry ties. */
  private Start byPoint() {
    ToDoubleFunction<Start> key =
        start ->
            MathArrays.linearCombination(
                point(start.place, start.mirrored), new double[] {1, 0.43, 0.19});
    return IntStream.range(0, 2 * size)
        .mapToObj(choice -> new Start(choice / 2, choice % 2 == 1, ""))
        .min(Comparator.comparingDouble(key))
        .orElseThrow();
  }

  /** The particle as it leaves the disk for a flight, which may lie in the second round. */
  Particle leaving(int place) {
    double[] point = point(place, false);
    return gas.particle().start(point[0], point[1], point[2]);
  }

  /** The flights until it closes with no mirror. */
  int wholeSize() {
    return mirrors ? 2 * size : size;
  }

  /** The centre of the disk that each flight leaves, and then of the last one's end. */
  List<double[]> centres() {
    List<double[]> centres = new ArrayList<>(List.<double[]>of(new double[2]));
    for (int i = 0; i < wholeSize(); i++) {
      centres.add(
          MathArrays.ebeAdd(
              centres.get(i), new double[] {gas.hopX(hop(i, false)), gas.hopY(hop(i, false))}));
    }
    return centres;
  }

  /** The normal and the sine of each bounce. */
  List<double[]> points() {
    return IntStream.range(0, size).mapToObj(place -> point(place, false)).toList();
  }
}
