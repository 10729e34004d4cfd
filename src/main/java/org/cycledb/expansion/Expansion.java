package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cycledb.cycle.Bounds;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * The results of one expansion at one cutoff. NaN stands for a value that was not asked for or does
 * not exist.
 */
public final class Expansion extends Value {
  /** With the transport, these come before the columns of the observables. */
  private static final List<Quantity> EARLY =
      List.of(Quantity.LYAPUNOV, Quantity.ESCAPE_RATE, Quantity.DIMENSION);

  private final Bounds cutoff;
  private final boolean conserved;
  private final long cycles;
  private final double zeta;
  double escapeRate = Double.NaN;
  double lyapunov = Double.NaN;

  /** Null if it was not asked for, and NaN if there is none. */
  @Nullable Double dimension;

  @Nullable Double stableDimension;
  @Nullable Double diffusionAitken;
  @Nullable Double correlationDiffusion;
  @Nullable Double freeTime;
  private final Set<Quantity> trivial = new HashSet<>();
  final List<Double> spectrum = new ArrayList<>();
  final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);
  final List<Average> translations = new ArrayList<>();
  final Map<String, Average> observables = new LinkedHashMap<>();
  final Map<List<Integer>, Double> crossDiffusion = new HashMap<>();

  Expansion(Bounds cutoff, boolean conserved, long cycles, double zeta) {
    this.conserved = conserved;
    this.cutoff = cutoff;
    this.cycles = cycles;
    this.zeta = zeta;
  }

  /** The bounds on each pseudo-cycle. */
  public Bounds cutoff() {
    return cutoff;
  }

  /** Whether it was evaluated at s = 0, not at the leading zero. */
  public boolean conserved() {
    return conserved;
  }

  /** How many prime cycles were summed. */
  public long cycles() {
    return cycles;
  }

  /** The function at s = 0, such as 1/ζ(1). It tends to 0 if nothing escapes. */
  public double zeta() {
    return zeta;
  }

  /** Minus the leading zero; NaN for a conserved expansion. */
  public double escapeRate() {
    return escapeRate;
  }

  /** The mean of ln|Λ| per unit of duration. */
  public double lyapunov() {
    return lyapunov;
  }

  /** The drift of the first component of the translation. */
  public double drift() {
    return translations.isEmpty() ? Double.NaN : translations.get(0).mean();
  }

  /** The diffusion constant of the first component of the translation, with the drift taken out. */
  public double diffusion() {
    return translations.isEmpty()
        ? Objects.requireNonNullElse(correlationDiffusion, Double.NaN)
        : translations.get(0).diffusion();
  }

  /** An entry of the diffusion tensor, with components counted from 0. */
  public double diffusion(int row, int column) {
    return row == column
        ? translations.get(row).diffusion()
        : crossDiffusion.getOrDefault(
            List.of(Math.min(row, column), Math.max(row, column)), Double.NaN);
  }

  /** The limit of {@link #diffusion()} by Aitken's process over this cutoff and the two before. */
  public double diffusionAitken() {
    return Objects.requireNonNullElse(diffusionAitken, Double.NaN);
  }

  /** The δ at which the weights |Λ|^(−δ) put the leading zero at s = 0. */
  public double dimension() {
    return Objects.requireNonNullElse(dimension, Double.NaN);
  }

  /**
   * The same for the weights |contracting multiplier|^δ, where there is just one such multiplier.
   */
  public double stableDimension() {
    return Objects.requireNonNullElse(stableDimension, Double.NaN);
  }

  /** For a billiard, the mean time between collisions. */
  public double meanFreeTime() {
    return Objects.requireNonNullElse(freeTime, Double.NaN);
  }

  /**
   * The exponent of each multiplier, from the greatest down; empty unless every cycle has several.
   */
  public List<Double> spectrum() {
    return Collections.unmodifiableList(spectrum);
  }

  /** The drift and diffusion of each component of the translation. */
  public List<Average> translations() {
    return Collections.unmodifiableList(translations);
  }

  /** The observables that were asked for, by name. */
  public Map<String, Average> observables() {
    return Collections.unmodifiableMap(observables);
  }

  /** Why these numbers may not be the physical ones. Each also comes with a note. */
  public Set<Caveat> caveats() {
    return Collections.unmodifiableSet(caveats);
  }

  /** Adds a caveat. With a double zero no average exists, so those are dropped. */
  public void flag(Caveat caveat) {
    caveats.add(caveat);
    if (caveat == Caveat.DOUBLE_ZERO) {
      Average none = new Average(Double.NaN, Double.NaN);
      lyapunov = Double.NaN;
      translations.replaceAll(unused -> none);
      observables.replaceAll((name, unused) -> none);
      spectrum.replaceAll(unused -> Double.NaN);
      crossDiffusion.clear();
    }
  }

  /** Fills a flow's spectrum up to this many with the zeros that no stored multiplier gives. */
  public void addNeutralExponents(int all) {
    int positive = (int) Math.max(1, spectrum.stream().filter(each -> each > 0).count());
    for (int place = positive; !spectrum.isEmpty() && spectrum.size() < all; place++) {
      spectrum.add(place, 0.0);
      trivial.add(Quantity.exponent(place));
    }
  }

  /** The quantities that have a limit, in the order of their columns. */
  public Map<Quantity, Double> averages() {
    Map<Quantity, Double> averages = new LinkedHashMap<>();
    if (!translations.isEmpty() || correlationDiffusion != null) {
      averages.put(Quantity.DIFFUSION, diffusion());
    }
    averages.put(Quantity.LYAPUNOV, lyapunov);
    if (!conserved) {
      averages.put(Quantity.ESCAPE_RATE, escapeRate);
    }
    for (int i = 0; i < translations.size(); i++) {
      averages.put(Quantity.drift(i), translations.get(i).mean());
      for (int j = 0; j <= i; j++) {
        averages.put(Quantity.diffusion(i, j), diffusion(j, i));
      }
    }
    averages.compute(Quantity.DIMENSION, (key, none) -> dimension);
    observables.forEach((name, average) -> averages.put(Quantity.mean(name), average.mean()));
    for (int i = 0; i < spectrum.size(); i++) {
      averages.put(Quantity.exponent(i), spectrum.get(i));
    }
    averages.compute(Quantity.DIMENSION_STABLE, (key, none) -> stableDimension);
    if (freeTime != null) {
      averages.put(Quantity.FREE_TIME, freeTime);
    }
    return averages;
  }

  /** What {@code expand} prints: a column for each value that was asked for. */
  public Row row() {
    Row row =
        cutoff
            .row()
            .set("cycles", cycles)
            .set("zeta", zeta)
            .set(Quantity.DIFFUSION.name(), diffusion());
    Map<Quantity, Double> averages = averages();
    averages.forEach(
        (quantity, value) -> {
          if (quantity.isTransport() || EARLY.contains(quantity)) {
            row.set(quantity.name(), value);
          }
        });
    if (diffusionAitken != null) {
      row.set("diffusion_aitken", diffusionAitken);
    }
    observables.forEach(
        (name, average) ->
            row.set(Quantity.mean(name).name(), average.mean())
                .set("diffusion_" + name, average.diffusion()));
    averages.forEach((quantity, value) -> row.set(quantity.name(), value));
    return row.trivial(trivial).set("caveat", Caveat.words(caveats));
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
