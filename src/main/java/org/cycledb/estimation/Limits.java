package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Estimate;
import org.cycledb.expansion.Regime;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * The limits of a dataset's expansions as the cutoff grows. Each error is a half-width that is
 * meant to hold the true value. Where nothing converges there is no value, and a note says why.
 */
public final class Limits extends Value {

  final Map<Quantity, Uncertain> values = new LinkedHashMap<>();
  final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);

  /**
   * The values with the bars that the truncations alone show, before any allowance for what they
   * cannot see.
   */
  final Map<Quantity, Uncertain> seen = new HashMap<>();

  /** The quantities that are 0 by construction. */
  final Set<Quantity> trivial = new HashSet<>();

  /** By how many times the check found the bars too narrow. */
  double doubt = 1;

  @Nullable Method method;
  @Nullable Regime regime;
  @Nullable String msdGrowth;
  @Nullable String checked;
  Bounds cutoff;
  long cycles;

  Limits(Bounds cutoff) {
    this.cutoff = cutoff;
  }

  /** The method that gave the values; null if none did. */
  public @Nullable Method method() {
    return method;
  }

  /**
   * The check without cycles that the values passed: {@code iteration} or {@code operator}; null if
   * none applies, or they failed it, or it was too blunt to catch a miss of their bars.
   */
  public @Nullable String checked() {
    return checked;
  }

  /** The bounds of the cycles that it used. */
  public Bounds cutoff() {
    return cutoff;
  }

  /** How many those are. */
  public long cycles() {
    return cycles;
  }

  /** How intermittent the system is; null if that is not known. */
  public @Nullable Regime regime() {
    return regime;
  }

  /**
   * The quantity that {@code estimate} prints in this column, such as {@code lyapunov}, {@code
   * escape_rate} or {@code mean_NAME}; {@link Uncertain#NONE} if it has no value.
   */
  public Uncertain get(String name) {
    return values.keySet().stream()
        .filter(each -> each.name().equals(name))
        .findAny()
        .map(this::get)
        .orElse(Uncertain.NONE);
  }

  /** The same by its type. */
  public Uncertain get(Quantity quantity) {
    return values.getOrDefault(quantity, Uncertain.NONE);
  }

  /** Why these numbers may not be the physical ones. Each also comes with a note. */
  public Set<Caveat> caveats() {
    return Collections.unmodifiableSet(caveats);
  }

  /** Adds a caveat that the dataset gives rise to. */
  public void flag(Caveat caveat) {
    caveats.add(caveat);
  }

  /**
   * Whether it has a bar for each of some quantities that is below this share of the value, or of a
   * tenth of the largest.
   */
  public boolean isSharp(Collection<Quantity> quantities, double share) {
    double largest =
        quantities.stream().mapToDouble(each -> Math.abs(get(each).value())).max().orElse(0);
    return quantities.stream()
        .map(this::get)
        .allMatch(each -> each.error() <= share * Math.max(Math.abs(each.value()), 0.1 * largest));
  }

  /** Whether it has a measured value, or an empty cell, besides these. */
  public boolean hasOthers(Predicate<Quantity> fitted) {
    return values.entrySet().stream()
        .anyMatch(
            each ->
                !fitted.test(each.getKey())
                    && each.getValue().error() != 0
                    && !trivial.contains(each.getKey()));
  }

  /** Whether any of these has a value with a bar. */
  public boolean hasMeasured(Predicate<Quantity> chosen) {
    return values.entrySet().stream()
        .anyMatch(
            each ->
                chosen.test(each.getKey())
                    && each.getValue().error() > 0
                    && !trivial.contains(each.getKey()));
  }

  /**
   * Takes the values that weights give, if it must or if their bars are the narrower.
   *
   * @param used how many cycles have a weight
   * @param checkedBy what confirmed them; null if nothing did
   */
  public boolean takeFit(
      Map<Quantity, Uncertain> offered, boolean must, long used, @Nullable String checkedBy) {
    // What is the same on every cycle stays exact, and says nothing of which method is the better.
    Map<Quantity, Uncertain> fitted = new LinkedHashMap<>(offered);
    fitted
        .entrySet()
        .removeIf(
            each ->
                !must
                    && get(each.getKey()).error() < 1e-9 * each.getValue().error() + 1e-11
                    && Math.abs(get(each.getKey()).value() - each.getValue().value())
                        <= each.getValue().error());
    Map<Quantity, Uncertain> own = new LinkedHashMap<>(fitted);
    own.replaceAll((quantity, unused) -> get(quantity));
    if (!must
        && method != null
        && new Candidate(method, cutoff, own, Set.of()).width()
            <= new Candidate(method, cutoff, fitted, Set.of()).width()) {
      return false;
    }
    boolean others = hasOthers(offered::containsKey);
    values.putAll(fitted);
    checked = checked == null && hasMeasured(each -> !offered.containsKey(each)) ? null : checkedBy;
    caveats.removeAll(others ? Set.of() : EnumSet.of(Caveat.INCOMPLETE, Caveat.DISAGREES));
    method = Method.LEAST_SQUARES;
    cycles = Math.max(cycles, used);
    return true;
  }

  /** Leaves every measured value empty. */
  public void withdraw() {
    values.replaceAll((quantity, value) -> value.error() == 0 ? value : Uncertain.NONE);
    method = null;
  }

  /** The part that an {@link Estimate} holds. A regime that is not known is given as hyperbolic. */
  public Estimate toEstimate() {
    return new Estimate(
        cutoff.maxStability(),
        cycles,
        Objects.requireNonNullElse(regime, Regime.HYPERBOLIC),
        get(Quantity.DIFFUSION).value(),
        get(Quantity.DIFFUSION).error(),
        get(Quantity.LYAPUNOV).value(),
        get(Quantity.LYAPUNOV).error(),
        get(Quantity.MSD_EXPONENT).value(),
        Objects.requireNonNullElse(msdGrowth, ""));
  }

  /** What {@code estimate} prints. */
  public Row row() {
    Row row =
        new Row()
            .set("max_stability", cutoff.row().get("max_stability"))
            .set("cycles", cycles)
            .set("regime", Objects.toString(regime, null))
            .setUncertain(Quantity.DIFFUSION, get(Quantity.DIFFUSION))
            .setUncertain(Quantity.LYAPUNOV, get(Quantity.LYAPUNOV))
            .set(Quantity.MSD_EXPONENT.name(), get(Quantity.MSD_EXPONENT).value())
            .set("msd_growth", msdGrowth)
            .setUncertain(Quantity.MSD_EXPONENT, get(Quantity.MSD_EXPONENT))
            .append(cutoff.row());
    Map<Quantity, Uncertain> others = new LinkedHashMap<>(values);
    Uncertain total = others.remove(Quantity.DIMENSION_TOTAL);
    others.forEach(row::setUncertain);
    row.trivial(trivial)
        .set("method", Objects.toString(method, null))
        .set("caveat", Caveat.words(caveats))
        .set("checked", checked);
    return total == null ? row : row.setUncertain(Quantity.DIMENSION_TOTAL, total);
  }

  /**
   * Gives a quantity another bar. One that must be positive is left empty if it is no longer known
   * to be.
   */
  void setBar(Quantity quantity, double error) {
    Uncertain old = get(quantity);
    boolean lost =
        !Double.isFinite(error)
            || (quantity.isPositive() && error > old.error() && error >= old.value());
    values.put(quantity, lost ? Uncertain.NONE : Uncertain.of(old.value(), error));
    if (error > 0 && old.error() == 0) {
      trivial.remove(quantity);
    }
  }

  /**
   * Adds the dimension of the whole set: the unstable one, the stable one unless nothing contracts,
   * and 1 for the direction of a flow.
   */
  public void addTotalDimension(boolean contracts, boolean flows) {
    Uncertain unstable = get(Quantity.DIMENSION);
    Uncertain stable = contracts ? get(Quantity.DIMENSION_STABLE) : Uncertain.of(0, 0);
    values.put(
        Quantity.DIMENSION_TOTAL,
        Uncertain.of(
            unstable.value() + stable.value() + (flows ? 1 : 0),
            unstable.error() + stable.error()));
  }

  /** Fills a flow's spectrum up to this many with the zeros that no stored multiplier gives. */
  public void addNeutralExponents(int all) {
    List<Uncertain> spectrum = new ArrayList<>();
    while (all > 0 && values.containsKey(Quantity.exponent(spectrum.size()))) {
      spectrum.add(Objects.requireNonNull(values.remove(Quantity.exponent(spectrum.size()))));
    }
    if (!spectrum.isEmpty()) {
      // An exponent with no value leaves the place of the 0 unknown.
      boolean placed =
          spectrum.size() == all || spectrum.stream().noneMatch(each -> Double.isNaN(each.value()));
      int place = (int) Math.max(1, spectrum.stream().filter(each -> each.value() > 0).count());
      while (spectrum.size() < all) {
        spectrum.add(place, Uncertain.of(0, 0));
        trivial.add(Quantity.exponent(place++));
      }
      for (int i = 0; i < spectrum.size(); i++) {
        values.put(Quantity.exponent(i), placed || i == 0 ? spectrum.get(i) : Uncertain.NONE);
      }
    }
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
