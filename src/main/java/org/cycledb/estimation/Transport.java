package org.cycledb.estimation;

import java.util.List;
import java.util.function.Consumer;
import org.cycledb.cycle.Excluded;
import org.cycledb.expansion.Regime;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.Estimable;

/**
 * How the mean square displacement grows, which marginal cycles decide. Laminar runs of order α
 * last longer than n with a chance that falls as n^(−1/α). The laws are those of Geisel and Thomae,
 * doi:10.1103/PhysRevLett.52.1936, and for runs that move of Geisel, Nierwetberg and Zacherl,
 * doi:10.1103/PhysRevLett.54.616.
 */
final class Transport {
  private static final double ROUNDING = 1e-14;
  private static final double NO_DRIFT = 1e-9;

  private Transport() {}

  /** Puts the values that diverge or vanish in the place of their truncations, and adds the law. */
  static void settle(
      Limits limits,
      List<Estimable.Laminar> points,
      List<Excluded> marginal,
      boolean still,
      Consumer<String> notes) {
    Uncertain drift = limits.get(Quantity.DRIFT);
    Uncertain diffusion = limits.get(Quantity.DIFFUSION);
    boolean drifts = Math.abs(drift.value()) > drift.error() + NO_DRIFT;
    boolean moving = marginal.stream().anyMatch(Excluded::moves);
    double order = points.stream().mapToDouble(Estimable.Laminar::order).max().orElse(0);
    if (order >= 1) {
      limits.values.put(Quantity.LYAPUNOV, Uncertain.of(0, 0));
    }
    if (order >= 0.5 && !still && !drifts && !(Math.abs(drift.value()) <= NO_DRIFT)) {
      notes.accept(
          "its drift cannot be told from 0, and is taken as 0. With any drift, the displacement"
              + " would spread faster than is given here.");
    }
    if (still) {
      limits.values.replaceAll(
          (quantity, value) ->
              quantity.isTransport() && quantity.row() == 0 ? Uncertain.of(0, 0) : value);
    } else if (points.isEmpty() && !marginal.isEmpty()) {
      if (moving || drifts) {
        refuseDiffusion(
            limits,
            "a marginal cycle does not move with the drift, so the diffusion may be anomalously"
                + " fast",
            notes);
      }
    } else if (moving || (drifts && order >= 0.5 && order < 1)) {
      applyLongFlights(limits, points, order, notes);
    } else if (order >= 1) {
      applyLongWaits(limits, order, drifts);
    } else if (diffusion.value() > diffusion.error()
        || limits.regime == Regime.WEAKLY_INTERMITTENT) {
      law(limits, 1, "t");
      if (!points.isEmpty()) {
        limits.values.put(Quantity.MSD_AMPLITUDE, twice(diffusion));
      }
    }
  }

  /** Laminar runs that move against the drift, and so spread the displacement faster. */
  private static void applyLongFlights(
      Limits limits, List<Estimable.Laminar> points, double order, Consumer<String> notes) {
    Uncertain drift = limits.get(Quantity.DRIFT);
    // Runs that keep pace with the drift are no flights. Only waiting at rest can hide flights.
    double flights = 0;
    for (Estimable.Laminar point : points) {
      boolean keepsPace = Math.abs(point.jump() - drift.value()) <= drift.error();
      if (!keepsPace || (order >= 1 && point.jump() != 0)) {
        flights = Math.max(flights, point.order());
      }
    }
    double exponent =
        flights >= 1 && flights == order
            ? 2
            : Math.max(
                Math.min(1, 1 / order), Math.min(2, 2 + Math.min(1, 1 / order) - 1 / flights));
    law(limits, exponent, flights == 0.5 && order < 1 ? "t ln t" : power(exponent));
    refuseDiffusion(
        limits,
        "a marginal fixed point does not move with the drift, so its runs are long flights, and"
            + " the displacement's square grows as "
            + limits.msdGrowth
            + (limits.get(Quantity.MSD_EXPONENT).value() == 1 && flights < 0.5
                ? ", at a rate that a simulation can measure"
                : ""),
        notes);
    if (order >= 1) {
      limits.values.put(Quantity.DRIFT, Uncertain.NONE);
    }
  }

  /** Laminar runs at rest with no mean length, which slow the spreading. */
  private static void applyLongWaits(Limits limits, double order, boolean drifts) {
    Uncertain diffusion = limits.get(Quantity.DIFFUSION);
    // The number of runs grows as t^(1/α), and it varies as much as it grows.
    double exponent = (drifts ? 2 : 1) / order;
    law(limits, exponent, order == 1 ? (drifts ? "(t/ln t)^2" : "t/ln t") : power(exponent));
    limits.values.put(Quantity.MSD_AMPLITUDE, drifts ? Uncertain.NONE : twice(diffusion));
    limits.values.put(
        Quantity.DIFFUSION, exponent < 1 || !drifts ? Uncertain.of(0, 0) : Uncertain.NONE);
    limits.values.put(Quantity.DRIFT, Uncertain.of(0, 0));
  }

  private static void refuseDiffusion(Limits limits, String reason, Consumer<String> notes) {
    limits.values.replaceAll(
        (quantity, value) -> quantity.kind() == Quantity.Kind.DIFFUSION ? Uncertain.NONE : value);
    notes.accept(reason + ". No diffusion constant is given.");
  }

  private static void law(Limits limits, double exponent, String growth) {
    limits.values.put(
        Quantity.MSD_EXPONENT,
        Uncertain.of(exponent, exponent == Math.rint(exponent) ? 0 : ROUNDING));
    limits.msdGrowth = growth;
  }

  private static String power(double exponent) {
    return exponent == 1 ? "t" : "t^" + Numbers.rounded(exponent, 6);
  }

  private static Uncertain twice(Uncertain value) {
    return Uncertain.of(2 * value.value(), 2 * value.error());
  }
}
