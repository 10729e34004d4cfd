package org.cycledb.thermodynamics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Ladder;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.TiltedZero.Point;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;

/**
 * The leading zero s(t) under the weights exp(t·A − sT)/|Λ|^exponent, by every ladder, and whether
 * it can be trusted at some t. Each invariant orbit bounds s from below by t·A/T, less its own
 * stretching. Where one that the sums cannot hold reaches that bound, they no longer give s.
 */
final class Tilt {

  /** Among zeros whose bars differ by less than this, the bars of the slopes decide. */
  private static final double TIE = 1e-4;

  final List<Curve> curves;
  private final EstimateInput input;
  private final double exponent;
  private final NumberColumn amount;
  private final double origin;
  private final Reasons reasons;
  private final List<Crossing> crossings = new ArrayList<>();

  /** The least and the greatest A/T of a cycle. */
  final DoubleSummaryStatistics rates;

  /** With the t at which the weights are the natural ones. */
  Tilt(
      EstimateInput input,
      List<Ladder> ladders,
      double exponent,
      NumberColumn amount,
      double origin,
      Reasons reasons) {
    this.input = input;
    this.exponent = exponent;
    this.amount = amount;
    this.origin = origin;
    this.reasons = reasons;
    NumberColumn clock = input.cycles().durations();
    curves = ladders.stream().map(each -> new Curve(each, exponent, clock, amount)).toList();
    rates =
        IntStream.range(0, input.cycles().size())
            .mapToDouble(i -> amount.get(i) / clock.get(i))
            .summaryStatistics();
  }

  /** Solves for these t, and looks for crossings on the way to them. */
  void prepare(Stream<Double> wanted) {
    List<Double> rising = Stream.concat(wanted, Stream.of(origin)).distinct().sorted().toList();
    List<Double> open = rising;
    for (Curve curve : curves) {
      curve.prepare(origin, open);
      open = open.stream().filter(t -> !curve.isExact(t)).toList();
    }
    double step = input.cycles().durations().get(0) / input.cycles().period(0);
    for (Curve curve : curves.subList(0, hasFiniteGrammar() ? 1 : 0)) {
      for (double end : List.of(rising.get(0), rising.get(rising.size() - 1))) {
        Crossing.between(curve, origin, end, step).ifPresent(crossings::add);
      }
    }
  }

  /** The ladders by length come first. */
  boolean hasFiniteGrammar() {
    return !curves.isEmpty()
        && curves.get(0).ladder.hasFiniteGrammar()
        && input.marginal().isEmpty();
  }

  /** The ladders that are worth trying at some t: all, up to the first that is exact there. */
  private List<Curve> rivals(double t) {
    int count = 0;
    while (count < curves.size() && (count == 0 || !curves.get(count - 1).isExact(t))) {
      count++;
    }
    return curves.subList(0, count);
  }

  /** The ladder with the narrowest bar for something. */
  Optional<Curve> best(double t, Function<Curve, Uncertain> quantity) {
    return rivals(t).stream()
        .filter(curve -> Double.isFinite(quantity.apply(curve).error()))
        .min(Comparator.comparingDouble(curve -> quantity.apply(curve).error()));
  }

  /** The ladder that gives s(t); empty, with a reason, if none can. It flags any crossing. */
  Optional<Curve> choose(double t, ThermodynamicValues result) {
    for (Crossing crossing : crossings) {
      if (crossing.isPassed(origin, t)) {
        result.caveats.add(Caveat.PHASE_TRANSITION);
        reasons.add(
            t,
            "a phase transition is reached: the two leading zeros cross near "
                + Numbers.format(Math.rint(100 * crossing.place()) / 100)
                + ", and the slope jumps there");
      }
    }
    // The zero alone may be exact by its counts, as the topological entropy is.
    Curve best =
        best(
                t,
                curve ->
                    Uncertain.of(
                        0, curve.zero(t).error() + Math.min(TIE, curve.slope(t).error() / 10)))
            .orElse(null);
    if (best == null) {
      reasons.add(t, "no truncation converges, so there is no value. Find more cycles");
    } else if (best.favoursSteepSteps(t)
        && (t * best.ladder.cutoff().logLimit() < Curve.DAMPED
            || !Double.isFinite(best.slope(t).error()))) {
      reasons.add(t, "steps that are steeper than the cutoff count most, so there is no value");
      return Optional.empty();
    } else if (!hasFiniteGrammar() && input.marginal().isEmpty() && isOneCycle(t, best.zero(t))) {
      reasons.add(
          t,
          "one cycle may have all the weight, and a longer one that is not stored may have more, so"
              + " there is no value");
      return Optional.empty();
    }
    return Optional.ofNullable(best);
  }

  private boolean isOneCycle(double t, Uncertain zero) {
    CycleColumns cycles = input.cycles();
    return IntStream.range(0, cycles.size())
        .anyMatch(
            i ->
                t * amount.get(i) - exponent * cycles.logStability(i)
                    >= (zero.value() - zero.error()) * cycles.durations().get(i));
  }

  /** Whether the slope has a limit here; if not, it gives the reason. */
  boolean hasSlope(Curve curve, double t) {
    boolean converges = Double.isFinite(curve.slope(t).error());
    if (!converges) {
      reasons.add(t, "the slope does not converge, so it is left empty");
    }
    return converges && crossings.stream().noneMatch(crossing -> crossing.isAt(t));
  }

  /**
   * A quantity by one ladder, with a bar that also reaches its rivals, and covers any word that may
   * be pruned past the cutoff.
   *
   * @param scale about how far it moves for each unit of weight that is pruned
   */
  Uncertain reconciled(Curve best, double t, Function<Curve, Uncertain> quantity, double scale) {
    Uncertain own = quantity.apply(best);
    double error = Math.max(own.error(), scale * prunedWeight(best, t));
    for (Curve curve : rivals(t)) {
      error = Math.max(error, Ladder.allowanceFor(own, quantity.apply(curve)));
    }
    return Uncertain.of(own.value(), error);
  }

  /** A word of width w weighs w^(h/λ), where h is the entropy and λ the exponent at this t. */
  double prunedWeight(Curve curve, double t) {
    double share = curve.ladder.unresolved();
    if (share == 0) {
      return 0;
    }
    Point point = curve.at(t);
    double zero = Curve.last(point.zeros());
    double slope = Curve.last(point.slopes());
    CycleColumns cycles = input.cycles();
    double stretch = exponent == 0 ? -slope : cycles.logStability(0) / cycles.durations().get(0);
    double entropy = zero - t * slope + exponent * stretch;
    return Math.pow(share, Math.max(0, Math.min(1, entropy / stretch)));
  }
}
