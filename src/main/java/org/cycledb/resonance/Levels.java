package org.cycledb.resonance;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.expansion.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * The zeros of a quantum function that stand for an atom's levels. No truncation of it converges:
 * its true zeros wander with the cutoff, among many others that belong to one truncation alone. So
 * a zero counts as a level only if each of the lower cutoffs has one close by, and its error covers
 * their scatter.
 *
 * @param cycles in order of stability, all within the cutoff
 */
public record Levels(List<Cycle> cycles, ComplexWeights weights, Bounds cutoff, Kernel kernel) {
  /** The lower cutoffs reach down to this share of the length, or of ln|Λ|. */
  private static final double LOWEST = 0.5;

  private static final int RUNGS = 6;

  /** Unless the caller bounds it, |Im k| is below this over the shortest action. */
  private static final double DEPTH = 0.5;

  /** A level wanders by less than this share of the mean distance between the zeros. */
  private static final double STEADY = 0.45;

  /** With fewer lower cutoffs than this, a zero may seem steady by chance. */
  private static final int FEWEST_RUNGS = 3;

  /** An error is this many times the wander over the upper two thirds of the cutoffs. */
  private static final double MARGIN = 1.5;

  public Spectrum find(@Nullable Range real, @Nullable Range imag, DoubleUnaryOperator level) {
    double depth = DEPTH / cycles.stream().mapToDouble(weights.clock()).min().orElseThrow();
    if (real == null) {
      throw new InputException(
          "its levels go on without end. Bound the wave number, as with `real` 0.5:2.");
    }
    Range across = imag == null ? new Range(-depth, depth) : imag;
    ZeroSearch search = new ZeroSearch(cycles, weights, cutoff, kernel);
    double spacing = search.spacing();
    List<List<Resonance>> lower = new ArrayList<>();
    for (Bounds bounds : lowerCutoffs()) {
      List<Cycle> within =
          cycles.stream()
              .filter(cycle -> bounds.admits(cycle.period(), cycle.logStability()))
              .toList();
      lower.add(
          within.isEmpty()
              ? List.of()
              : new ZeroSearch(within, weights, bounds, kernel)
                  .find(widened(real, spacing), widened(across, spacing / 2))
                  .all());
    }
    List<Resonance> zeros = search.find(real, across).all();
    Spectrum spectrum =
        new Spectrum(
            zeros.stream().map(zero -> judged(zero, zeros, lower, spacing)).toList(),
            cutoff,
            true,
            false);
    spectrum.level = level;
    return spectrum;
  }

  private static Range widened(Range range, double margin) {
    return new Range(range.low() - margin, range.high() + margin);
  }

  private Set<Bounds> lowerCutoffs() {
    Set<Bounds> lower = new LinkedHashSet<>();
    for (int rung = 1; rung <= RUNGS; rung++) {
      double share = 1 - (1 - LOWEST) * rung / RUNGS;
      lower.add(
          new Bounds(
              Math.pow(cutoff.maxStability(), share),
              cutoff.limitsPeriod()
                  ? (int) Math.ceil(share * cutoff.maxPeriod() - 1e-9)
                  : Bounds.ANY_PERIOD));
    }
    lower.remove(cutoff);
    return lower;
  }

  private static Resonance judged(
      Resonance zero, List<Resonance> all, List<List<Resonance>> lower, double spacing) {
    double wander = wander(zero, lower, spacing);
    // Two zeros that lean on the same lower ones are one level, and the steadier stands for it.
    boolean level =
        lower.size() >= FEWEST_RUNGS
            && wander < STEADY * spacing
            && all.stream()
                .noneMatch(
                    other ->
                        distance(zero, other) < STEADY * spacing
                            && wander(other, lower, spacing) < wander);
    double error =
        level ? wander(zero, lower.subList(0, (2 * lower.size() + 2) / 3), spacing) : wander;
    return new Resonance(zero.real(), zero.imag(), MARGIN * error, zero.multiplicity(), level);
  }

  /** The greatest distance to the nearest zero of a lower cutoff. */
  private static double wander(Resonance zero, List<List<Resonance>> lower, double spacing) {
    return lower.stream()
        .mapToDouble(
            zeros ->
                zeros.stream().mapToDouble(other -> distance(zero, other)).min().orElse(spacing))
        .max()
        .orElse(spacing);
  }

  private static double distance(Resonance one, Resonance other) {
    return Math.hypot(one.real() - other.real(), one.imag() - other.imag());
  }
}
