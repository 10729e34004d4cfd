package org.cycledb.thermodynamics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Ladder;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Quantities;
import org.cycledb.expansion.TiltedZero.Point;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;
import org.jspecify.annotations.Nullable;

/**
 * The pressure P(q), the leading zero under the weights |Λ|^(−q), and what follows from it. See
 * Artuso, Aurell and Cvitanović, "Recycling of strange sets", doi:10.1088/0951-7715/3/2/005.
 */
final class Pressure {
  private static final String[] COLUMNS = {
    "pressure", "exponent", "renyi_entropy", "dimension", "singularity", "spectrum"
  };

  /** Within this of q = 1, a quotient by 1 − q gives way to the slopes. */
  private static final double NEAR_ONE = 1e-5;

  /** Cycles that stretch at under this share of the mean rate are a sign of tangencies. */
  private static final double BARELY = 0.6;

  /** With tangencies, P has been compared with other methods up to this q. */
  private static final double TRIED = 1.5;

  private final EstimateInput input;
  private final CycleColumns cycles;
  private final Limits base;
  private final double hiddenStretch;
  private final Reasons reasons = new Reasons("q");
  private final Tilt tilt;
  private final Map<Ladder, Curve> dimensions = new HashMap<>();
  private final Optional<NumberColumn> stretches;
  private List<Double> wanted = List.of();

  Pressure(EstimateInput input, List<Ladder> ladders, Limits base, double hiddenStretch) {
    this.input = input;
    this.base = base;
    this.hiddenStretch = hiddenStretch;
    cycles = input.cycles();
    stretches = Quantities.stretches(cycles);
    tilt =
        new Tilt(
            input, ladders, 0, Quantities.column(cycles, i -> -cycles.logStability(i)), 1, reasons);
  }

  List<ThermodynamicValues> at(List<Double> values, Consumer<String> notes) {
    wanted = values.stream().filter(q -> !isFrozen(q) && !isUnbounded(q)).sorted().toList();
    tilt.prepare(wanted.stream());
    List<ThermodynamicValues> results = values.stream().map(this::at).toList();
    reasons.report(notes);
    return results;
  }

  private boolean isFrozen(double q) {
    return !input.marginal().isEmpty() && input.closed() && q >= 1;
  }

  private boolean isUnbounded(double q) {
    return q < 0 && Double.isInfinite(hiddenStretch);
  }

  private ThermodynamicValues at(double q) {
    ThermodynamicValues result = new ThermodynamicValues(null, "q", q, base, COLUMNS);
    if (tilt.curves.isEmpty()) {
      return result;
    }
    if (isUnbounded(q)) {
      reasons.add(
          q,
          "the most unstable cycles count most, and one step can stretch without bound, so there is"
              + " no value");
    } else if (isFrozen(q)
        || (!input.marginal().isEmpty()
            && !input.closed()
            && tilt.curves.stream().allMatch(curve -> curve.staysBelow(q, 0)))) {
      freeze(q, result);
    } else if (q > 1 && base.caveats().contains(Caveat.DISAGREES)) {
      reasons.add(
          q, "the cycles that the check finds lacking may count even more, so there is no value");
    } else {
      tilt.choose(q, result).ifPresent(curve -> measure(q, curve, result));
    }
    return result;
  }

  private void freeze(double q, ThermodynamicValues result) {
    result.freeze(0, 0, 0);
    reasons.add(
        q, "a phase transition is reached: the marginal cycle has all the weight, so P is 0");
    if (q == 1 && input.closed()) {
      // The slope from the left.
      result.set("exponent", base.get(Quantity.LYAPUNOV));
      result.set("renyi_entropy", base.get(Quantity.LYAPUNOV));
      result.method = base.method();
    }
  }

  private void measure(double q, Curve curve, ThermodynamicValues result) {
    boolean conserves = input.closed() && q == 1;
    Uncertain pressure =
        conserves ? Uncertain.of(0, 0) : tilt.reconciled(curve, q, each -> each.zero(q), 1);
    if (-q * hiddenStretch > pressure.value() - pressure.error() && q < 0) {
      reasons.add(
          q,
          "an equilibrium would outweigh the stored cycles, which never come near it, so there is"
              + " no value");
      return;
    }
    if (!input.marginal().isEmpty() && !input.closed() && pressure.value() < pressure.error()) {
      result.caveats.add(Caveat.PHASE_TRANSITION);
      reasons.add(q, "the marginal cycle may already have all the weight, which makes P 0");
      result.set("pressure", Uncertain.of(Math.max(0, pressure.value()), pressure.error()));
      result.use(curve.ladder);
      return;
    }
    result.use(curve.ladder);
    result.set("pressure", pressure);
    result.set("renyi_entropy", tilt.reconciled(curve, q, each -> entropy(each, q), 1));
    if (q == 1 && Double.isFinite(base.get(Quantity.LYAPUNOV).error())) {
      // An estimate has more methods for the exponent, and has been checked.
      result.set("exponent", base.get(Quantity.LYAPUNOV));
      result.set(
          "renyi_entropy", conserves ? base.get(Quantity.LYAPUNOV) : result.get("renyi_entropy"));
    } else if (tilt.hasSlope(curve, q)) {
      double spread = Math.min(1, tilt.rates.getMax() - tilt.rates.getMin());
      result.set("exponent", tilt.reconciled(curve, q, each -> exponent(each, q), spread));
    }
    if (q > TRIED && hasTangencies()) {
      reasons.add(
          q,
          "barely unstable cycles count most. Longer ones may be less unstable still, which no bar"
              + " can show");
    }
    addDimensions(q, curve, result);
  }

  private boolean hasTangencies() {
    Estimable map = input.map();
    return (map == null || hasFlatPoint(map))
        && !tilt.hasFiniteGrammar()
        && input.marginal().isEmpty()
        && -tilt.rates.getMax() < BARELY * base.get(Quantity.LYAPUNOV).value();
  }

  /** Whether the slope is bounded, but its logarithm is not, or it has a marginal point. */
  private boolean hasFlatPoint(Estimable map) {
    return Double.isInfinite(map.slopeSpread()) && hiddenStretch == 0;
  }

  private static Uncertain exponent(Curve curve, double q) {
    Uncertain slope = curve.slope(q);
    return Uncertain.of(-slope.value(), slope.error());
  }

  /** Where nothing escapes, P(1) may be taken as 0, or as each truncation has it. */
  private Uncertain entropy(Curve curve, double q) {
    Uncertain own = renyi(curve, q);
    if (!input.closed() || q == 1) {
      return input.closed() ? exponent(curve, q) : own;
    }
    Uncertain pressure = curve.zero(q);
    Uncertain exact = Uncertain.of(pressure.value() / (1 - q), pressure.error() / Math.abs(1 - q));
    return own.error() < exact.error() && input.marginal().isEmpty() ? own : exact;
  }

  /** (s(q) − q·s(1))/(1 − q), which for the pressure is Rényi's entropy. */
  private static Uncertain renyi(Curve curve, double q) {
    Point point = curve.at(q);
    Point natural = curve.exactly(1);
    if (Math.abs(1 - q) < NEAR_ONE) {
      return curve.limit(
          point, i -> natural.zeros()[i] - (point.slopes()[i] + natural.slopes()[i]) / 2);
    }
    Uncertain limit =
        curve.limit(point, i -> (point.zeros()[i] - q * natural.zeros()[i]) / (1 - q));
    return Uncertain.of(limit.value(), limit.error() + 1e-14 / Math.abs(1 - q));
  }

  private void addDimensions(double q, Curve pressure, ThermodynamicValues result) {
    boolean attractor = input.closed() && cycles.isPlanar() && !cycles.allReciprocal();
    String obstacle = obstacle(q, attractor);
    if (obstacle != null) {
      reasons.add(q, obstacle + ", so there is no dimension");
    } else if (input.closed() && !attractor) {
      Stream.of(COLUMNS)
          .skip(3)
          .forEach(column -> result.set(column, Uncertain.of(cycles.expandingDirections(0), 0)));
    } else {
      Curve curve =
          dimensions.computeIfAbsent(pressure.ladder, unused -> lengths(pressure, attractor));
      Point point = curve.at(q);
      Point natural = curve.exactly(1);
      // An attractor is smooth along its unstable direction, and along a flow.
      int smooth = !attractor ? 0 : cycles.durations().get(0) == cycles.period(0) ? 1 : 2;
      double unseen = tilt.prunedWeight(pressure, q) / Math.abs(exponent(pressure, q).value());
      UnaryOperator<Uncertain> whole =
          part -> Uncertain.of(smooth + part.value(), Math.max(part.error(), unseen));
      result.set("dimension", whole.apply(renyi(curve, q)));
      if (Double.isNaN(result.get("exponent").value())) {
        return;
      }
      result.set(
          "singularity",
          whole.apply(curve.limit(point, i -> natural.zeros()[i] - point.slopes()[i])));
      result.set(
          "spectrum",
          whole.apply(curve.limit(point, i -> point.zeros()[i] - q * point.slopes()[i])));
    }
  }

  /** Why the cycles do not give the dimensions; null if they do. */
  private @Nullable String obstacle(double q, boolean attractor) {
    if (stretches.isEmpty()) {
      return "the expanding multipliers differ in their modulus";
    }
    if (input.closed()
        && !attractor
        && !cycles.allReciprocal()
        && cycles.sharedMultipliers() != cycles.expandingDirections(0)) {
      return "several directions contract";
    }
    if (!input.marginal().isEmpty() && (!input.closed() || input.order() >= 1)) {
      return "the natural measure lies on the marginal cycle";
    }
    Estimable map = input.map();
    boolean peaks = map != null ? q > 1 && hasFlatPoint(map) : q > 2 && hasTangencies();
    return input.closed() && peaks
        ? "the peaks of the density count most, and cycles do not show them"
        : null;
  }

  /**
   * The curve whose clock is the logarithm of a length, and not the time, so that its s is −τ(q). A
   * cycle's measure is exp(−P(1)·T)/|Λ|.
   */
  private Curve lengths(Curve pressure, boolean attractor) {
    double natural = attractor ? 0 : Curve.last(pressure.exactly(1).zeros());
    Curve curve =
        new Curve(
            pressure.ladder,
            0,
            attractor ? Quantities.logMultipliers(cycles, 1, -1) : stretches.orElseThrow(),
            Quantities.column(
                cycles, i -> -cycles.logStability(i) - natural * cycles.durations().get(i)));
    curve.prepare(1, wanted);
    return curve;
  }
}
