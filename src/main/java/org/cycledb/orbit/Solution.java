package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.numerics.Floquet;
import org.cycledb.numerics.Vectors;
import org.cycledb.support.Numbers;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A closed orbit that has been solved and measured.
 *
 * @param legs in order of time, from the point that is stored
 * @param cycle as it is stored; null unless it is unstable
 * @param excluded as it is remembered; null if it is unstable
 * @param multipliers all but those of modulus 1
 */
public record Solution(
    List<Leg> legs,
    @Nullable Cycle cycle,
    @Nullable Excluded excluded,
    List<Multiplier> multipliers) {
  /** Points this near are one, as a share of each coordinate's size. */
  static final double SAME = 1e-7;

  public List<double[]> points() {
    return Leg.starts(legs);
  }

  /** With coordinates of these names; empty unless it is unstable. */
  public Optional<Orbit> orbit(List<String> coordinates) {
    return Optional.ofNullable(cycle).map(known -> new Orbit(known, coordinates, points()));
  }

  /** Once round, from the start of its least word or else from its first point. */
  public static Optional<Solution> canonical(Dynamics map, List<Leg> closed) {
    Space space = map.space();
    List<Leg> legs = new ArrayList<>(closed.subList(0, primePeriod(space, Leg.starts(closed))));
    String word = Leg.word(legs);
    boolean named = !word.isEmpty() && Words.root(word).length() == word.length();
    int first = named ? Words.leastShift(word) : 0;
    double[] start = legs.get(first).start();
    Comparator<double[]> order = map.order();
    for (int i = 0; i < legs.size() && !named; i++) {
      for (double[] image : space.images(legs.get(i).start())) {
        if (order.compare(image, start) < 0) {
          first = i;
          start = image;
        }
      }
    }
    Collections.rotate(legs, -first);
    Symbols symbols = named ? Symbols.verbatim(Leg.word(legs)) : null;
    if (legs.size() == closed.size() && Arrays.equals(start, legs.get(0).start())) {
      return Optional.of(of(map, legs, symbols));
    }
    List<double[]> points = new ArrayList<>(Leg.starts(legs));
    points.set(0, start);
    return Shooting.of(map).fromPoints(points).map(again -> of(map, again, symbols));
  }

  /** After how many of some points they repeat. On a repeller a cycle can pass very near itself. */
  public static int primePeriod(Space space, List<double[]> points) {
    int count = points.size();
    return IntStream.range(1, count)
        .filter(
            period ->
                count % period == 0
                    && IntStream.range(period, count)
                        .allMatch(i -> space.apart(points.get(i - period), points.get(i)) < SAME))
        .findFirst()
        .orElse(count);
  }

  /** From measured legs as they stand, with this word. */
  public static Solution of(Dynamics map, List<Leg> legs, @Nullable Symbols symbols) {
    List<DMatrixRMaj> steps = steps(legs);
    List<Multiplier> multipliers = Floquet.multipliers(steps, map.preservesArea());
    Stability verdict = Stability.of(multipliers.isEmpty() ? 0 : multipliers.get(0).logModulus());
    if (verdict == Stability.UNSTABLE) {
      return new Solution(
          legs,
          unmeasured(map, legs).symbols(symbols).multipliers(multipliers).build(),
          null,
          multipliers);
    }
    boolean attracts = verdict == Stability.STABLE && multipliers.size() == steps.get(0).numRows;
    return new Solution(
        legs,
        null,
        Excluded.of(
            attracts,
            Objects.toString(symbols, ""),
            map.countsReturns() ? legs.size() : 0,
            windings(map.space(), legs),
            legs.get(0).start()),
        multipliers);
  }

  /** Square matrices whose product has the multipliers of some legs, were they to close. */
  static List<DMatrixRMaj> steps(List<Leg> legs) {
    List<DMatrixRMaj> steps = new ArrayList<>();
    for (int i = 0; i < legs.size(); i++) {
      Leg leg = legs.get(i);
      List<DMatrixRMaj> factors = leg.factors();
      int last = factors.size() - 1;
      if (factors.isEmpty()) {
        steps.add(DMatrixRMaj.wrap(leg.start().length, leg.start().length, leg.knownSlope()));
      } else if (last == 0) {
        steps.add(factors.get(0));
      } else {
        steps.addAll(factors.subList(1, last));
        steps.add(
            CommonOps_DDRM.mult(
                legs.get((i + 1) % legs.size()).factors().get(0), factors.get(last), null));
      }
    }
    return steps;
  }

  /** All but the word and the multipliers, from legs that have their sums. */
  static Cycle.Builder unmeasured(Dynamics map, List<Leg> legs) {
    Space space = map.space();
    double residual = 0;
    double[] sums = new double[Objects.requireNonNull(legs.get(0).sums()).length];
    for (int i = 0; i < legs.size(); i++) {
      double[] next = legs.get((i + 1) % legs.size()).start();
      for (int j = 0; j < space.size; j++) {
        residual = Math.max(residual, Math.abs(space.difference(j, legs.get(i).end()[j], next[j])));
      }
      sums = Vectors.sum(sums, 1, Objects.requireNonNull(legs.get(i).sums()));
    }
    // Equal times are multiplied, and so keep their digits.
    double first = legs.get(0).time();
    return Cycle.builder()
        .period(map.countsReturns() ? legs.size() : 0)
        .duration(
            legs.stream().allMatch(leg -> leg.time() == first)
                ? first * legs.size()
                : Leg.duration(legs))
        .translations(windings(space, legs))
        .point(legs.get(0).start())
        .residual(residual)
        .observables(sums);
  }

  /** Counted to the next point as it is stored, so that a point on the seam is not a turn out. */
  private static double[] windings(Space space, List<Leg> legs) {
    return IntStream.of(space.circles())
        .mapToDouble(
            angle ->
                IntStream.range(0, legs.size())
                    .mapToDouble(
                        i ->
                            Math.rint(
                                (legs.get(i).end()[angle]
                                        - legs.get((i + 1) % legs.size()).start()[angle])
                                    / space.circle(angle)))
                    .sum())
        .toArray();
  }

  /** One that is not unstable, in words. */
  public String describe() {
    double duration = Leg.duration(legs);
    boolean stable = excluded != null && excluded.stable();
    return String.format(
        "a %s cycle of %s%s",
        stable ? "stable" : "marginal",
        duration == legs.size()
            ? "period " + legs.size()
            : "duration " + Numbers.rounded(duration, 10),
        !stable
            ? ""
            : multipliers.stream()
                .map(each -> Numbers.rounded(each.logModulus() / duration, 7))
                .collect(
                    Collectors.joining(
                        ", ",
                        multipliers.size() > 1 ? ", with the exponents " : ", with the exponent ",
                        "")));
  }
}
