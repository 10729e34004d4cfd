package org.cycledb.estimation;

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
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Estimate;
import org.cycledb.expansion.Regime;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * The limits of a dataset's expansions as the cutoff grows. Each error is a half-width that is
 * meant to hold the true value. Where nothing converges there is no value, and a note says why.
 */
public final class Limits extends Value {

  final Map<String, Uncertain> values = new LinkedHashMap<>();
  final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);

  /**
   * The values with the bars that the truncations alone show, before any allowance for what they
   * cannot see.
   */
  final Map<String, Uncertain> seen = new HashMap<>();

  /** The quantities that are 0 by construction. */
  final Set<String> trivial = new HashSet<>();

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
   * none applies, or they failed it.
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
  public Uncertain get(String column) {
    return values.getOrDefault(column, Uncertain.NONE);
  }

  /** Why these numbers may not be the physical ones. Each also comes with a note. */
  public Set<Caveat> caveats() {
    return Collections.unmodifiableSet(caveats);
  }

  /** Adds a caveat that the dataset gives rise to. */
  public void flag(Caveat caveat) {
    caveats.add(caveat);
  }

  /** Leaves every measured value empty. */
  public void withdraw() {
    values.replaceAll((column, value) -> value.error() == 0 ? value : Uncertain.NONE);
    method = null;
  }

  /** The part that an {@link Estimate} holds. A regime that is not known is given as hyperbolic. */
  public Estimate toEstimate() {
    return new Estimate(
        cutoff.maxStability(),
        cycles,
        Objects.requireNonNullElse(regime, Regime.HYPERBOLIC),
        get("diffusion").value(),
        get("diffusion").error(),
        get("lyapunov").value(),
        get("lyapunov").error(),
        get("msd_exponent").value(),
        Objects.requireNonNullElse(msdGrowth, ""));
  }

  /** What {@code estimate} prints. */
  public Row row() {
    Row row =
        new Row()
            .set("max_stability", cutoff.row().get("max_stability"))
            .set("cycles", cycles)
            .set("regime", Objects.toString(regime, null))
            .setUncertain("diffusion", get("diffusion"))
            .setUncertain("lyapunov", get("lyapunov"))
            .set("msd_exponent", get("msd_exponent").value())
            .set("msd_growth", msdGrowth)
            .setUncertain("msd_exponent", get("msd_exponent"))
            .append(cutoff.row());
    values.forEach(row::setUncertain);
    return row.trivial(trivial)
        .set("method", Objects.toString(method, null))
        .set("caveat", Caveat.words(caveats))
        .set("checked", checked);
  }

  /**
   * Gives a quantity another bar. One that must be positive is left empty if it is no longer known
   * to be.
   */
  void setBar(String column, double error) {
    Uncertain old = get(column);
    boolean lost =
        !Double.isFinite(error)
            || (isPositive(column) && error > old.error() && error >= old.value());
    values.put(column, lost ? Uncertain.NONE : Uncertain.of(old.value(), error));
    if (error > 0 && old.error() == 0) {
      trivial.remove(column);
    }
  }

  static boolean isPositive(String column) {
    return column.matches("lyapunov|msd_amplitude|diffusion(_\\d+)?|dimension.*");
  }

  /** Fills a flow's spectrum up to this many with the zeros that no stored multiplier gives. */
  public void addNeutralExponents(int all) {
    List<Uncertain> spectrum = new ArrayList<>();
    while (all > 0 && values.containsKey("lyapunov_" + (spectrum.size() + 1))) {
      spectrum.add(Objects.requireNonNull(values.remove("lyapunov_" + (spectrum.size() + 1))));
    }
    if (!spectrum.isEmpty()) {
      // An exponent with no value leaves the place of the 0 unknown.
      boolean placed =
          spectrum.size() == all || spectrum.stream().noneMatch(each -> Double.isNaN(each.value()));
      int place = (int) Math.max(1, spectrum.stream().filter(each -> each.value() > 0).count());
      while (spectrum.size() < all) {
        spectrum.add(place, Uncertain.of(0, 0));
        trivial.add("lyapunov_" + ++place);
      }
      for (int i = 0; i < spectrum.size(); i++) {
        values.put("lyapunov_" + (i + 1), placed || i == 0 ? spectrum.get(i) : Uncertain.NONE);
      }
    }
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
