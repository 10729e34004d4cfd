package org.cycledb.orbit;

import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * One return. Each {@code with} method gives a changed copy.
 *
 * @param end not wrapped, so that it shows the turns that were made round any circle
 * @param symbol its letter; 0 if the system has none
 * @param slope ∂endᵢ/∂startⱼ, row by row; null if it was not asked for
 * @param sums those of the observables; null if they were not asked for
 * @param factors if the slope has directions that are marginal or void by construction, matrices in
 *     order of time whose product is the slope without those. The first may lead into a frame of
 *     fewer directions, and the last out of it.
 */
public record Leg(
    double[] start,
    double[] end,
    double time,
    char symbol,
    double @Nullable [] slope,
    double @Nullable [] sums,
    List<DMatrixRMaj> factors) {

  /** One that takes the time 1. */
  public static Leg of(double[] start, double[] end) {
    return new Leg(start, end, 1, '\0', null, null, List.of());
  }

  public Leg withTime(double value) {
    return new Leg(start, end, value, symbol, slope, sums, factors);
  }

  public Leg withSymbol(char value) {
    return new Leg(start, end, time, value, slope, sums, factors);
  }

  /** With ∂endᵢ/∂startⱼ, row by row. */
  public Leg withSlope(double... values) {
    return new Leg(start, end, time, symbol, values, sums, factors);
  }

  public Leg withSums(double... values) {
    return new Leg(start, end, time, symbol, slope, values, factors);
  }

  /** With only what a guess needs, since a search keeps many. */
  Leg bare() {
    return sums == null && factors.isEmpty()
        ? this
        : new Leg(start, end, time, symbol, slope, null, List.of());
  }

  double[] knownSlope() {
    return Objects.requireNonNull(slope);
  }

  /** Whether it has all that a cycle needs. */
  boolean isMeasured() {
    return slope != null && sums != null;
  }

  public static List<double[]> starts(List<Leg> legs) {
    return legs.stream().map(Leg::start).toList();
  }

  public static double duration(List<Leg> legs) {
    double duration = 0;
    for (Leg leg : legs) {
      duration += leg.time;
    }
    return duration;
  }

  /** Their symbols; empty unless each has one. */
  public static String word(List<Leg> legs) {
    char[] letters = new char[legs.size()];
    for (int i = 0; i < letters.length; i++) {
      letters[i] = legs.get(i).symbol;
      if (letters[i] == 0) {
        return "";
      }
    }
    return new String(letters);
  }
}
