package org.cycledb.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/** One result as named cells, in order. A cell is a String, a Number or a Boolean. */
public final class Row extends Value {
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final Map<String, @Nullable Object> cells = new HashMap<>();

  private final Set<String> trivial = new HashSet<>();

  /** A row with no cells yet. */
  public Row() {}

  /** Sets a cell. Null and NaN are missing values. */
  public Row set(String name, @Nullable Object value) {
    return set(Column.named(name), value);
  }

  /** Sets a number, and its error as {@code NAME_error}. */
  public Row set(String name, double value, double error) {
    return set(name, value).setError(name + "_error", error);
  }

  /** Sets an error, of which a table prints two digits. */
  public Row setError(String name, double error) {
    return set(Column.of(name, Column.Kind.ERROR), error);
  }

  /** The same, from a value with its error. */
  public Row setUncertain(String name, Uncertain value) {
    return set(name, value.value(), value.error());
  }

  /** Marks quantities that are 0 by construction, which a person need not be told. */
  public Row trivial(Collection<Quantity> quantities) {
    for (Quantity quantity : quantities) {
      String name = quantity.name();
      // A simulation, or a choice of cycles that breaks a symmetry, gives a value all the same.
      if (get(name) instanceof Double value && Math.abs(value) < 1e-12) {
        trivial.addAll(List.of(name, name + "_error"));
      }
    }
    return this;
  }

  boolean isTrivial(String name) {
    return trivial.contains(name);
  }

  private Row set(Column column, @Nullable Object value) {

    columns.put(column.name(), column);
    cells.put(column.name(), value);
    return this;
  }

  /** Sets every cell that the other row has. */
  public Row append(Row other) {
    other.columns().forEach(column -> set(column, other.get(column.name())));

    trivial.addAll(other.trivial);
    return this;
  }

  /** The columns, in the order in which they are printed. */
  public List<Column> columns() {
    return List.copyOf(columns.values());
  }

  /** Its cells in these columns. */
  public List<@Nullable Object> cells(List<Column> wanted) {
    List<@Nullable Object> found = new ArrayList<>(wanted.size());
    wanted.forEach(column -> found.add(get(column.name())));
    return found;
  }

  /** The cell with this name; null or NaN if it is missing. */
  public @Nullable Object get(String name) {
    return cells.get(name);
  }

  @Override
  public @Nullable Object[] parts() {
    List<@Nullable Object> parts = new ArrayList<>();
    for (String name : columns.keySet()) {
      parts.add(name);
      parts.add(cells.get(name));
    }
    return parts.toArray();
  }

  /** A quantity and its error, in their columns. */
  public Row setUncertain(Quantity quantity, Uncertain value) {
    return setUncertain(quantity.name(), value);
  }
}
