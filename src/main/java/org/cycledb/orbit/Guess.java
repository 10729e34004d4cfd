package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Legs that nearly close, with what their slopes foretell of the cycle that they shadow.
 *
 * @param points where Newton's first step would put their starts
 * @param reaches how far each of those may be from the cycle's own
 * @param gap the greatest move of that step
 * @param log about ln|Λ|
 * @param negative whether Λ is. Two cycles that were born together lie close, but differ in that.
 * @param sampled whether a trajectory took these legs, so that it is a fair sample of the cycles
 */
record Guess(
    List<Leg> legs,
    List<double[]> points,
    double[] reaches,
    double gap,
    double log,
    boolean negative,
    boolean sampled) {
  /** The error of a first step is at most about this share of it. */
  private static final double LINEAR = 0.5;

  /** A leg's slope accounts well enough for a move below this share of the greatest. */
  private static final double SLIGHT = 0.05;

  static Guess of(Space space, List<Leg> chain, boolean sampled) {
    List<Leg> legs = Shooting.closed(space, chain);
    List<double[]> points = Shooting.predict(space, legs);
    int count = legs.size();
    double[] moves = new double[count];
    Arrays.setAll(moves, i -> space.distance(points.get(i), legs.get(i).start()));
    double gap = Vectors.greatest(moves);
    double[] reaches = new double[count];
    Arrays.setAll(
        reaches,
        i ->
            LINEAR * Math.max(moves[i], moves[(i == 0 ? count : i) - 1])
                + gap / 100
                + Solution.SAME);
    Tangent tangent = new Tangent(space);
    tangent.growth(legs);
    double[] before = tangent.direction();
    double log = tangent.growth(legs);
    return new Guess(
        legs, points, reaches, gap, log, Vectors.dot(before, tangent.direction()) < 0, sampled);
  }

  /**
   * Each of some guesses after a step of Newton's method, for which only the legs that move much
   * are followed again, all side by side; null if one of those does not return.
   */
  static List<@Nullable Guess> improved(Dynamics map, List<Guess> guesses) {
    List<double[]> starts = new ArrayList<>();
    List<int @Nullable []> moved = new ArrayList<>();
    for (Guess guess : guesses) {
      int[] places = guess.moving(map.space());
      List<double[]> points =
          Shooting.projected(map, IntStream.of(places).mapToObj(guess.points::get).toList());
      moved.add(points == null ? null : places);
      starts.addAll(points == null ? List.of() : points);
    }
    Iterator<@Nullable Leg> followed = map.steps(starts, ReturnMap.Detail.SLOPE).iterator();
    List<@Nullable Guess> improved = new ArrayList<>();
    for (Guess guess : guesses) {
      int[] places = moved.get(improved.size());
      List<Leg> better = new ArrayList<>(guess.legs);
      boolean whole = places != null;
      for (int k = 0; places != null && k < places.length; k++) {
        Leg leg = followed.next();
        whole &= leg != null;
        better.set(places[k], leg == null ? better.get(places[k]) : leg.bare());
      }
      improved.add(whole ? of(map.space(), better, guess.sampled) : null);
    }
    return improved;
  }

  private int[] moving(Space space) {
    int[] places = new int[legs.size()];
    int count = 0;
    for (int i = 0; i < places.length; i++) {
      places[count] = i;
      count += space.distance(points.get(i), legs.get(i).start()) > SLIGHT * gap ? 1 : 0;
    }
    return Arrays.copyOf(places, count);
  }
}
