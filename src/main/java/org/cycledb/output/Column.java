package org.cycledb.output;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One column of a result: its name, and what its cells are, so that a front end can print them. */
public final class Column {
  private final String name;
  private final Kind kind;

  /** What a column's cells are. */
  public enum Kind {
    /** Text, counts or numbers, in which every digit may matter. */
    PLAIN,
    /** Words of symbols, whose long runs may be written as powers. */
    SYMBOLS,
    /** The error of the column before, of which two digits are enough. */
    ERROR
  }

  private Column(String name, Kind kind) {
    this.name = name;
    this.kind = kind;
  }

  /** A column of this kind. */
  public static Column of(String name, Kind kind) {
    return new Column(name, kind);
  }

  /** A column of which only the name is known. The views call their words {@code symbols}. */
  public static Column named(String name) {
    return of(name, name.equals("symbols") ? Kind.SYMBOLS : Kind.PLAIN);
  }

  /** The name, as a header prints it. */
  public String name() {
    return name;
  }

  /** What the cells are. */
  public Kind kind() {
    return kind;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column that && name.equals(that.name) && kind == that.kind;
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, kind);
  }

  @Override
  public String toString() {
    return name;
  }
}
