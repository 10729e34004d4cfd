package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * All that the trajectories show after some number of steps. Each error is a half-width that is
 * meant to hold the true value.
 */
public final class Measurement extends Value {
  private final long steps;
  private final long survivors;
  private final double unit;
  private final int components;
  private final List<Uncertain> spectrum;
  private final Map<Quantity, Uncertain> values = new LinkedHashMap<>();

  /** With the quantities that were measured, which it puts in the order of the columns. */
  Measurement(Setup setup, long steps, long survivors, Map<Quantity, Uncertain> measured) {
    this.steps = steps;
    this.survivors = survivors;
    unit = setup.unit();
    Sums sums = setup.sums();
    List<Quantity> order =
        new ArrayList<>(List.of(Quantity.MSD, Quantity.DIFFUSION, Quantity.DRIFT));
    if (measured.containsKey(Quantity.ESCAPE_RATE)) {
      order.add(Quantity.ESCAPE_RATE);
    }
    order.add(Quantity.LYAPUNOV);
    for (int i = 0; i < sums.exponents && sums.exponents > 1; i++) {
      order.add(Quantity.exponent(i));
    }
    for (int i = 1; i < sums.components; i++) {
      order.addAll(List.of(Quantity.diffusion(i, i), Quantity.drift(i)));
    }
    if (sums.billiard) {
      order.add(Quantity.FREE_TIME);
    }
    sums.averages.forEach(name -> order.add(Quantity.mean(name)));
    order.forEach(
        quantity -> values.put(quantity, measured.getOrDefault(quantity, Uncertain.NONE)));
    spectrum =
        IntStream.range(0, sums.exponents)
            .mapToObj(i -> measured.getOrDefault(Quantity.exponent(i), Uncertain.NONE))
            .toList();
    components = sums.components;
  }

  private Uncertain get(Quantity quantity) {
    return values.getOrDefault(quantity, Uncertain.NONE);
  }

  /** For a flow, the time that its steps took. */
  public double time() {
    return Double.parseDouble(Numbers.rounded(unit * (double) steps, 15));
  }

  /** The escape rate, and the spreading of the displacement's first component. */
  public Simulation simulation() {
    return new Simulation(
        steps,
        survivors,
        get(Quantity.MSD).value(),
        get(Quantity.MSD).error(),
        get(Quantity.DIFFUSION).value(),
        get(Quantity.DIFFUSION).error(),
        get(Quantity.DRIFT).value(),
        get(Quantity.DRIFT).error(),
        get(Quantity.ESCAPE_RATE).value(),
        get(Quantity.ESCAPE_RATE).error());
  }

  /** The diffusion constant of each component of the displacement. */
  public List<Uncertain> diffusions() {
    return IntStream.range(0, components).mapToObj(i -> get(Quantity.diffusion(i, i))).toList();
  }

  /** The drift of each. */
  public List<Uncertain> drifts() {
    return IntStream.range(0, components).mapToObj(i -> get(Quantity.drift(i))).toList();
  }

  /** The sum of the positive Lyapunov exponents; for a map of one variable, its one exponent. */
  public Uncertain lyapunov() {
    return get(Quantity.LYAPUNOV);
  }

  /** Every Lyapunov exponent, from the greatest down. */
  public List<Uncertain> spectrum() {
    return spectrum;
  }

  /** The averages that were asked for, by name. */
  public Map<String, Uncertain> means() {
    Map<String, Uncertain> means = new LinkedHashMap<>();
    values.forEach(
        (quantity, value) -> {
          if (quantity.kind() == Quantity.Kind.MEAN) {
            means.put(quantity.observable(), value);
          }
        });
    return Collections.unmodifiableMap(means);
  }

  /** Each quantity that it has, in the order of the columns. */
  public Map<Quantity, Uncertain> values() {
    return Collections.unmodifiableMap(values);
  }

  /** What {@code simulate} prints. */
  public Row row() {
    Row row = new Row().set("steps", steps);
    values.forEach(
        (quantity, value) -> {
          if (quantity.equals(Quantity.ESCAPE_RATE)) {
            row.set("survivors", survivors);
          }
          row.setUncertain(quantity, value);
        });
    return row;
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
