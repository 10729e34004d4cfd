package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Regime;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Workers;
import org.cycledb.system.Estimable;
import org.jspecify.annotations.Nullable;

/**
 * Tries each method that applies to some cycles, and keeps the one with the narrowest error bars.
 */
public final class Estimator {
  /** Above this order the laminar tails are too slow for any method that does not know them. */
  private static final double SLOW_TAIL = 0.05;

  /** Below this order the tail fit is often nearer than a method with a narrower bar. */
  private static final double STEEP = -0.1;

  /** So many of the least unstable cycles show whether two exponents change places. */
  private static final int CROSSINGS_SEEN = 2000;

  private final EstimateInput input;
  private final CycleColumns cycles;
  private final @Nullable Method chosen;
  private final Consumer<String> notes;
  private final List<Excluded> marginal;
  private final double order;

  /** With the method to use, or null for the best. */
  public Estimator(EstimateInput input, @Nullable Method chosen, Consumer<String> notes) {
    this.input = input;
    this.chosen = chosen;
    this.notes = notes;
    cycles = input.cycles();
    marginal = input.marginal();
    order = input.order();
  }

  /** A result with no values, for cycles that cannot give the true ones. */
  public Limits none() {
    Limits limits = new Limits(input.range().known());
    limits.cycles = cycles.size();
    return limits;
  }

  public Limits estimate() {
    List<Candidate> candidates = new ArrayList<>(laminarCandidates());
    boolean settled = order > SLOW_TAIL && candidates.stream().anyMatch(Candidate::converges);
    boolean laminarOnly =
        order >= 1 || settled || chosen == Method.RESUMMATION || chosen == Method.TAIL_FIT;
    List<Candidate> plain = laminarOnly ? List.of() : plainCandidates();
    Limits limits = none();
    if (plain.stream().anyMatch(each -> each.symptoms().contains(Caveat.DOUBLE_ZERO))) {
      notes.accept(
          "the leading zero is double, as when the cycles belong to two separate attractors. Each"
              + " has averages of its own, so none is given.");
      limits.flag(Caveat.DOUBLE_ZERO);
      return limits;
    }
    if (!plain.isEmpty()
        && marginal.isEmpty()
        && plain.stream().allMatch(each -> each.symptoms().contains(Caveat.SPURIOUS_ESCAPE))) {
      notes.accept(
          "the cycles give an escape rate, though nothing can escape, so some are probably missing."
              + " The error bars are widened for that.");
      limits.flag(Caveat.INCOMPLETE);
    }
    candidates.addAll(plain);
    choose(candidates, limits);
    if (input.closed()) {
      limits.values.put(Quantity.ESCAPE_RATE, Uncertain.of(0, 0));
      limits.trivial.add(Quantity.ESCAPE_RATE);
      if (input.outputs().dimension()) {
        limits.values.put(Quantity.DIMENSION, Uncertain.of(cycles.expandingDirections(0), 0));
      }
    }
    List<Estimable.Laminar> points = input.laminarPoints();
    if (!points.isEmpty() || (input.map() != null && marginal.isEmpty())) {
      limits.regime =
          points.isEmpty() && input.map() != null && input.map().hasCriticalPoint()
              ? Regime.CRITICAL
              : Regime.of(order);
    }
    boolean still = nothingMoves();
    if (still && input.mayMove() && input.map() == null) {
      notes.accept(
          "none of these cycles moves, though longer ones may, so they say nothing of the drift or"
              + " the diffusion.");
      limits.values.replaceAll(
          (quantity, value) -> quantity.isTransport() ? Uncertain.NONE : value);
    }
    Transport.settle(limits, points, marginal, still && !input.mayMove(), notes);

    return limits;
  }

  private boolean nothingMoves() {
    List<NumberColumn> translations =
        cycles
            .quantities()
            .subList(0, cycles.quantities().size() - input.outputs().averages().size());
    return marginal.stream().noneMatch(Excluded::moves)
        && translations.stream()
            .allMatch(sums -> IntStream.range(0, cycles.size()).allMatch(i -> sums.get(i) == 0));
  }

  private boolean allows(Method method) {
    return chosen == null || chosen == method;
  }

  /** Those of the methods that know how orbits leave a marginal fixed point. */
  private List<Candidate> laminarCandidates() {
    Estimable map = input.map();
    if (map == null || !input.closed()) {
      return List.of();
    }
    if (input.laminarPoints().isEmpty() || map.ontoBranches().isEmpty()) {
      if (!marginal.isEmpty()) {
        notes.accept(
            "its laminar runs cannot be summed, as that takes branches that are onto, or join up to"
                + " be, and marginal fixed points of some order. The estimate falls back on plain"
                + " truncations, which converge slowly.");
      }
      return List.of();
    }
    CompletableFuture<Optional<Candidate>> fitted =
        CompletableFuture.supplyAsync(
            allows(Method.TAIL_FIT) ? new TailFit(input)::estimate : Optional::empty);
    Optional<Candidate> summed =
        allows(Method.RESUMMATION) ? new Resummation(input, map).estimate() : Optional.empty();
    return Stream.concat(summed.stream(), Workers.join(fitted).stream()).toList();
  }

  /** Those of the methods that need only the cycles. All run, since each checks the others. */
  private List<Candidate> plainCandidates() {
    CycleStatistics statistics = new CycleStatistics(input);
    List<Candidate> candidates = new ArrayList<>();
    for (Ladder ladder : Ladder.all(input, statistics)) {
      try {
        TruncationSequence sums = TruncationSequence.of(input, ladder);
        Candidate plain = sums.limits(ladder.method(), statistics.stableDimension());
        candidates.add(plain);
        if (ladder.method() == Method.DETERMINANT_BY_LENGTH && input.closed()) {
          candidates.add(ZeroEscape.extrapolate(sums, statistics));
        } else if (ladder.method() == Method.ZETA_BY_STABILITY) {
          new TracesByStability(input, plain).estimate().ifPresent(candidates::add);
        }
      } catch (InputException e) {
        // A nearly marginal cycle makes too many products for a stability bound, not for a length.
        if (candidates.isEmpty()) {
          throw e;
        }
      }
    }
    return candidates;
  }

  private void choose(List<Candidate> candidates, Limits limits) {
    Optional<Candidate> fit =
        candidates.stream()
            .filter(each -> each.method() == Method.TAIL_FIT && order < STEEP - 1e-9)
            .findAny();
    Candidate best =
        candidates.stream()
            .filter(each -> allows(each.method()))
            .filter(
                each -> fit.isEmpty() || each.method() == Method.TAIL_FIT || each.beats(fit.get()))
            .min(Comparator.comparingDouble(Candidate::width))
            .orElse(null);
    if (best == null && order >= 1 && allows(Method.THEORY)) {
      limits.method = Method.THEORY;
      return;
    }
    if (best == null && chosen != null) {
      throw InputException.of(
          "the method %s does not apply to these cycles. Leave `method` out, and the best that does"
              + " is chosen.",
          chosen);
    }
    if (best == null) {
      notes.accept(
          "there are too few cycles to see anything converge. Find more, to a greater period or"
              + " stability.");
      return;
    }
    // The tail fit gives no means.
    best =
        best.completed(
            input.outputs().averages().stream().map(Quantity::mean).toList(), candidates);
    for (Candidate rival : candidates) {
      best = best.reconciled(rival);
    }
    if (best.method() != Method.RESUMMATION && best.method() != Method.TAIL_FIT) {
      limits.seen.putAll(best.values());
      best = new UnseenPruning(input).cover(best);
    }
    limits.cutoff = best.cutoff();
    limits.cycles = cycles.count(best.cutoff());
    boolean converges = order >= 1 || isFixed(best.get(Quantity.LYAPUNOV));
    List<Quantity> lost = new ArrayList<>();
    List<Quantity> measured = new ArrayList<>(best.values().keySet());
    measured.sort(Comparator.comparing(quantity -> !quantity.equals(Quantity.DRIFT)));
    for (Quantity quantity : measured) {
      Uncertain value = best.get(quantity);
      boolean positive =
          quantity.isPositive() && !quantity.equals(Quantity.LYAPUNOV) && value.error() > 1e-9;
      boolean sound =
          converges && (positive ? isFixed(value) : Double.isFinite(value.value() + value.error()));
      limits.values.put(quantity, sound ? value : Uncertain.NONE);
      boolean diffusion = quantity.equals(Quantity.DIFFUSION);
      if (!sound && !(diffusion && marginal.stream().anyMatch(Excluded::moves))) {
        lost.add(order >= 1 && diffusion ? Quantity.MSD_AMPLITUDE : quantity);
      }
    }
    limits.method = converges ? best.method() : null;
    coverCrossings(limits);
    if (!lost.isEmpty()) {
      notes.accept(
          String.format(
              "no method converges for %s at %s, so %s empty. Find cycles to a greater period or"
                  + " stability, or simulate the system.",
              Quantity.names(lost, ", "),
              best.cutoff().describe(),
              lost.size() > 1 ? "they are" : "it is"));
    }
  }

  /**
   * Each cycle's multipliers are in order of size. Where two directions change places from cycle to
   * cycle, that overstates the gap between their exponents, which may truly be anything less.
   */
  private void coverCrossings(Limits limits) {
    for (int upper = 0; upper + 1 < cycles.sharedMultipliers(); upper++) {
      int at = 2 * upper;
      DoubleSummaryStatistics gaps =
          IntStream.range(0, Math.min(cycles.size(), CROSSINGS_SEEN))
              .mapToDouble(
                  i ->
                      (cycles.multipliers(i)[at] - cycles.multipliers(i)[at + 2])
                          / cycles.durations().get(i))
              .summaryStatistics();
      Uncertain first = limits.get(Quantity.exponent(upper));
      Uncertain second = limits.get(Quantity.exponent(upper + 1));
      double half = (first.value() - second.value()) / 2;
      for (int i = upper;
          i < upper + 2
              && first.value() * second.value() > 0
              && gaps.getMin() < gaps.getAverage() / 3;
          i++) {
        limits.setBar(
            Quantity.exponent(i), Math.max(limits.get(Quantity.exponent(i)).error(), half));
      }
    }
  }

  /** Whether a quantity that must be positive is known to be. */
  private static boolean isFixed(Uncertain value) {
    return value.value() > value.error();
  }
}
