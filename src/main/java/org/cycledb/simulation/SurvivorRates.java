package org.cycledb.simulation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Billiard;
import org.cycledb.system.Iterated;

/**
 * The quantities of an estimate, from the {@link Balance} of the survivors in some {@link Windows}.
 * Each is read at the last step that has survivors enough. Its half-width covers its scatter, and
 * its distance from what the two steps before that give, which shows what is left of the start.
 */
final class SurvivorRates {
  /** A step is compared with that this many rungs before it, which is about half as late. */
  private static final int SPAN = 2;

  private static final int FEWEST = 24;

  /** The share of a value that a start may still hold, though it hardly changes between rungs. */
  private static final double HIDDEN_BIAS = 0.005;

  private final Iterated system;
  private final Windows windows;
  private final List<String> averages;
  private final Map<Integer, Balance> survivals = new HashMap<>();

  SurvivorRates(Iterated system, Windows windows, List<String> averages) {
    this.system = system;
    this.windows = windows;
    this.averages = averages;
  }

  /** All but the stable dimension. */
  Map<Quantity, Uncertain> ofRepeller(boolean dimension) {
    Map<Quantity, Uncertain> values = settled(this::survival, this::rates);
    int expanding =
        (int)
                IntStream.rangeClosed(2, system.exponents())
                    .mapToObj(i -> values.getOrDefault(Quantity.exponent(i - 1), Uncertain.NONE))
                    .filter(each -> each.value() > each.error())
                    .count()
            + 1;
    ToDoubleFunction<double[]> stretch = windows.stretch(0, expanding);
    values.putAll(
        settled(
            this::survival,
            (balance, rung) -> Map.of(Quantity.LYAPUNOV, balance.rate(stretch, Windows::time))));
    if (dimension) {
      values.putAll(
          root(Quantity.DIMENSION, stretch, sums -> -stretch.applyAsDouble(sums) / expanding));
    }
    return values;
  }

  /** The d at which the weights |Λ|·|contracting multiplier|ᵈ balance. */
  Map<Quantity, Uncertain> stableDimension() {
    int last = system.exponents();
    return root(Quantity.DIMENSION_STABLE, windows.stretch(0, 1), windows.stretch(last - 1, last));
  }

  private Balance balance(
      int rung, ToDoubleFunction<double[]> base, ToDoubleFunction<double[]> slope, double guess) {
    return Balance.of(
        windows.survivors.get(Math.max(0, rung - SPAN)),
        windows.survivors.get(rung),
        base,
        slope,
        guess);
  }

  private Balance survival(int rung) {
    return survivals.computeIfAbsent(rung, unused -> balance(rung, sums -> 0, Windows::time, 0));
  }

  /** The x at which the weights exp(base + x·slope) balance. */
  private Map<Quantity, Uncertain> root(
      Quantity quantity, ToDoubleFunction<double[]> base, ToDoubleFunction<double[]> slope) {
    Map<Quantity, Uncertain> exact =
        settled(
            rung -> balance(rung, base, slope, firstOrder(survival(rung), base, slope)),
            (balance, rung) -> Map.of(quantity, balance.root()));
    return exact.isEmpty()
        ? settled(
            this::survival, (balance, rung) -> Map.of(quantity, secondOrder(balance, base, slope)))
        : exact;
  }

  /** Where the mean of the weights' logarithm grows at the escape rate. */
  private static double firstOrder(
      Balance survival, ToDoubleFunction<double[]> base, ToDoubleFunction<double[]> slope) {
    return (survival.root().value() - survival.rate(base, Windows::time).value())
        / survival.rate(slope, Windows::time).value();
  }

  /**
   * The same with the variance too, for when a few survivors would have all the weight. The higher
   * cumulants are taken to add as much again.
   */
  private static Uncertain secondOrder(
      Balance survival, ToDoubleFunction<double[]> base, ToDoubleFunction<double[]> slope) {
    double root = firstOrder(survival, base, slope);
    ToDoubleFunction<double[]> log =
        sums -> base.applyAsDouble(sums) + root * slope.applyAsDouble(sums);
    Uncertain spread = survival.diffusion(log, log, Windows::time);
    double rate = survival.rate(slope, Windows::time).value();
    double error =
        survival.rate(log, Windows::time).error()
            + survival.root().error()
            + spread.error()
            + Math.abs(spread.value()) / IterationCheck.DEVIATIONS;
    return Uncertain.of(root - spread.value() / rate, error / Math.abs(rate));
  }

  private Map<Quantity, Uncertain> rates(Balance balance, int rung) {
    Map<Quantity, Uncertain> values = new LinkedHashMap<>();
    values.put(Quantity.ESCAPE_RATE, balance.root());
    for (int i = 0; i < system.exponents(); i++) {
      values.put(Quantity.exponent(i), balance.rate(windows.stretch(i, i + 1), Windows::time));
    }
    for (int i = 0; i < averages.size(); i++) {
      values.put(Quantity.mean(averages.get(i)), balance.rate(windows.average(i), Windows::time));
    }
    long steps = windows.steps[rung] - windows.steps[Math.max(0, rung - SPAN)];
    Uncertain stepTime = balance.perStep(Windows::time, steps);
    if (system.as(Billiard.class).isPresent()) {
      values.put(Quantity.FREE_TIME, stepTime);
    } else if (Simulator.countsCollisions(system)) {
      values.computeIfPresent(Quantity.FREE_TIME, (quantity, rate) -> Measurement.inverse(rate));
    }
    // Where no trajectory jumped, the next might have.
    double oneJump = 1 / stepTime.value() / (double) steps / windows.survivors.get(rung).size();
    UnaryOperator<Uncertain> withJump =
        each -> Uncertain.of(each.value(), Math.hypot(each.error(), oneJump));
    for (int row = 0; row < system.layout().translations(); row++) {
      ToDoubleFunction<double[]> component = windows.displacement(row);
      values.put(Quantity.drift(row), withJump.apply(balance.rate(component, Windows::time)));
      for (int column = 0; column <= row; column++) {
        values.put(
            Quantity.diffusion(row, column),
            withJump.apply(
                balance.diffusion(component, windows.displacement(column), Windows::time)));
      }
    }
    return values;
  }

  private Map<Quantity, Uncertain> settled(
      IntFunction<Balance> balances, BiFunction<Balance, Integer, Map<Quantity, Uncertain>> read) {
    double enough = Math.max(FEWEST, 2 * Math.sqrt(windows.survivors.get(0).size()));
    for (int rung = windows.steps.length - 1; rung > 1; rung--) {
      Balance balance = windows.survivors.get(rung).size() < enough ? null : balances.apply(rung);
      if (balance != null
          && balance.late().effectiveSize() >= enough
          && Double.isFinite(balance.root().value())) {
        Map<Quantity, Uncertain> values = new LinkedHashMap<>(read.apply(balance, rung));
        List<Map<Quantity, Uncertain>> earlier =
            IntStream.range(Math.max(1, rung - SPAN), rung)
                .mapToObj(before -> read.apply(balances.apply(before), before))
                .toList();
        values.replaceAll((quantity, value) -> widened(value, quantity, earlier));
        return values;
      }
    }
    return new LinkedHashMap<>();
  }

  private static Uncertain widened(
      Uncertain value, Quantity quantity, List<Map<Quantity, Uncertain>> earlier) {
    double moved = 0;
    for (Map<Quantity, Uncertain> values : earlier) {
      moved =
          Math.max(
              moved,
              Math.abs(values.getOrDefault(quantity, Uncertain.NONE).value() - value.value()));
    }
    return Uncertain.of(
        value.value(),
        IterationCheck.DEVIATIONS * value.error() + moved + HIDDEN_BIAS * Math.abs(value.value()));
  }
}
