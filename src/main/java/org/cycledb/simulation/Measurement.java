package org.cycledb.simulation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/** All that the trajectories show after some number of steps. Errors are standard errors. */
public final class Measurement extends Value {
  private final Simulation simulation;
  private final boolean escapes;
  final List<Spread> components;
  private final Uncertain lyapunov;
  private final List<Uncertain> spectrum;
  private final Map<String, Uncertain> means;
  private double unit = 1;

  /** The growth of one component of the displacement. */
  record Spread(Uncertain msd, Uncertain diffusion, Uncertain drift) {
    static final Spread NONE = new Spread(Uncertain.NONE, Uncertain.NONE, Uncertain.NONE);

    Simulation with(long steps, long survivors, Uncertain escape) {
      return new Simulation(
          steps,
          survivors,
          msd.value(),
          msd.error(),
          diffusion.value(),
          diffusion.error(),
          drift.value(),
          drift.error(),
          escape.value(),
          escape.error());
    }
  }

  Measurement(
      Simulation simulation,
      boolean escapes,
      List<Spread> components,
      Uncertain lyapunov,
      List<Uncertain> spectrum,
      Map<String, Uncertain> means) {
    this.simulation = simulation;
    this.escapes = escapes;
    this.components = components;
    this.lyapunov = lyapunov;
    this.spectrum = spectrum;
    this.means = means;
  }

  /** The same for steps that each took this much time, and were made to this relative accuracy. */
  Measurement inUnitsOf(double time, double accuracy) {
    UnaryOperator<Uncertain> rate =
        each ->
            Uncertain.of(
                each.value() / time,
                (accuracy > 0 ? Math.hypot(each.error(), accuracy * each.value()) : each.error())
                    / time);
    List<Spread> spreads =
        components.stream()
            .map(each -> new Spread(each.msd, rate.apply(each.diffusion), rate.apply(each.drift)))
            .toList();
    Map<String, Uncertain> averages = new LinkedHashMap<>(means);
    averages.replaceAll((name, mean) -> rate.apply(mean));
    Simulation first =
        (spreads.isEmpty() ? Spread.NONE : spreads.get(0))
            .with(
                simulation.steps(),
                simulation.survivors(),
                rate.apply(Uncertain.of(simulation.escapeRate(), simulation.escapeRateError())));
    Measurement timed =
        new Measurement(
            first,
            escapes,
            spreads,
            rate.apply(lyapunov),
            spectrum.stream().map(rate).toList(),
            averages);
    timed.unit = time;
    return timed;
  }

  /** The same with one mean turned into its inverse. */
  Measurement withInverseOf(String name) {
    Map<String, Uncertain> changed = new LinkedHashMap<>(means);
    changed.computeIfPresent(name, (unused, mean) -> inverse(mean));
    Measurement copy =
        new Measurement(simulation, escapes, components, lyapunov, spectrum, changed);
    copy.unit = unit;
    return copy;
  }

  static Uncertain inverse(Uncertain value) {
    return Uncertain.of(1 / value.value(), value.error() / value.value() / value.value());
  }

  /** For a flow, the time that its steps took. */
  public double time() {
    return Double.parseDouble(Numbers.rounded(unit * (double) simulation.steps(), 15));
  }

  /** The escape rate, and the spreading of the displacement's first component. */
  public Simulation simulation() {
    return simulation;
  }

  /** The diffusion constant of each component of the displacement. */
  public List<Uncertain> diffusions() {
    return components.stream().map(Spread::diffusion).toList();
  }

  /** The drift of each. */
  public List<Uncertain> drifts() {
    return components.stream().map(Spread::drift).toList();
  }

  /** The sum of the positive Lyapunov exponents; for a map of one variable, its one exponent. */
  public Uncertain lyapunov() {
    return lyapunov;
  }

  /** Every Lyapunov exponent, from the greatest down. */
  public List<Uncertain> spectrum() {
    return spectrum;
  }

  /** The averages that were asked for, by name. */
  public Map<String, Uncertain> means() {
    return Collections.unmodifiableMap(means);
  }

  /** Each quantity that it has, in the order of the columns. */
  public Map<Quantity, Uncertain> values() {
    Map<Quantity, Uncertain> values = new LinkedHashMap<>();
    Spread first = components.isEmpty() ? Spread.NONE : components.get(0);
    values.put(Quantity.MSD, first.msd);
    values.put(Quantity.DIFFUSION, first.diffusion);
    values.put(Quantity.DRIFT, first.drift);
    if (escapes) {
      values.put(
          Quantity.ESCAPE_RATE,
          Uncertain.of(simulation.escapeRate(), simulation.escapeRateError()));
    }
    values.put(Quantity.LYAPUNOV, lyapunov);
    for (int i = 0; i < spectrum.size() && spectrum.size() > 1; i++) {
      values.put(Quantity.exponent(i), spectrum.get(i));
    }
    for (int i = 1; i < components.size(); i++) {
      values.put(Quantity.diffusion(i, i), components.get(i).diffusion);
      values.put(Quantity.drift(i), components.get(i).drift);
    }
    means.forEach((name, mean) -> values.put(Quantity.mean(name), mean));
    return values;
  }

  /** What {@code simulate} prints. */
  public Row row() {
    Row row = new Row().set("steps", simulation.steps());
    values()
        .forEach(
            (quantity, value) -> {
              if (quantity.equals(Quantity.ESCAPE_RATE)) {
                row.set("survivors", simulation.survivors());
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
