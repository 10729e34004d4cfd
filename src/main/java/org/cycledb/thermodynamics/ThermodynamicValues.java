package org.cycledb.thermodynamics;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.estimation.Ladder;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/**
 * What the cycles give at one q, β or order. Each error is a half-width that is meant to hold the
 * true value. Where the cycles cannot answer there is no value, and a note says why.
 */
public final class ThermodynamicValues extends Value {
  final Map<String, Uncertain> values = new LinkedHashMap<>();
  final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);
  @Nullable Method method;
  Bounds cutoff;
  private final @Nullable String observable;
  private final String name;
  private final Number argument;

  ThermodynamicValues(
      @Nullable String observable, String name, Number argument, Limits base, String... columns) {
    this.observable = observable;
    this.name = name;
    this.argument = argument;
    cutoff = base.cutoff();
    caveats.addAll(base.caveats());
    Stream.of(columns).forEach(column -> values.put(column, Uncertain.NONE));
  }

  /** The q, the β or the order of a cumulant. */
  public double argument() {
    return argument.doubleValue();
  }

  /** The sum whose fluctuations these are, such as {@code translation}; null for the pressure. */
  public @Nullable String observable() {
    return observable;
  }

  /**
   * The quantity that is printed in this column, such as {@code pressure}, {@code cumulant} or
   * {@code rate}; {@link Uncertain#NONE} if it has no value.
   */
  public Uncertain get(String column) {
    return values.getOrDefault(column, Uncertain.NONE);
  }

  /** The method that gave the values; null if none did. */
  public @Nullable Method method() {
    return method;
  }

  /** Why these numbers may not be the physical ones, and whether a phase transition is passed. */
  public Set<Caveat> caveats() {
    return Collections.unmodifiableSet(caveats);
  }

  /** What {@code pressure} or {@code fluctuations} prints. */
  public Row row() {
    Row row = new Row();
    if (observable != null) {
      row.set("observable", observable);
    }
    row.set(name, argument);
    values.forEach(row::setUncertain);
    return row.set("method", Objects.toString(method, null))
        .set("caveat", Caveat.words(caveats))
        .append(cutoff.row());
  }

  /** Sets a quantity, or leaves it empty if it has no finite bar. */
  void set(String column, Uncertain value) {
    values.put(column, Double.isFinite(value.value() + value.error()) ? value : Uncertain.NONE);
  }

  void use(Ladder ladder) {
    method = ladder.method();
    cutoff = ladder.cutoff();
  }

  /** Sets the first quantities to what theory gives at or past a transition. */
  void freeze(double... exact) {
    List<String> columns = List.copyOf(values.keySet());
    for (int i = 0; i < exact.length; i++) {
      set(columns.get(i), Uncertain.of(exact[i], 0));
    }
    method = Method.THEORY;
    caveats.add(Caveat.PHASE_TRANSITION);
  }

  @Override
  protected @Nullable Object[] parts() {
    return row().parts();
  }
}
