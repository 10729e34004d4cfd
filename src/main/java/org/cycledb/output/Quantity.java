package org.cycledb.output;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that cycles or trajectories measure. Its column's name is made here, and only for
 * printing.
 *
 * @param row which exponent, or which component of the translation, from 0
 * @param column for the diffusion, the other component, which is no later
 * @param observable for a mean, the name of what is averaged
 */
public record Quantity(Kind kind, int row, int column, String observable) {
  /**
   * {@code LYAPUNOV} is the sum of the positive exponents, and {@code EXPONENT} one of the
   * spectrum.
   */
  public enum Kind {
    LYAPUNOV,
    EXPONENT,
    ESCAPE_RATE,
    DRIFT,
    DIFFUSION,
    MSD,
    MSD_EXPONENT,
    MSD_AMPLITUDE,
    DIMENSION,
    DIMENSION_STABLE,
    MEAN,
    DIMENSION_TOTAL
  }

  public static final Quantity LYAPUNOV = of(Kind.LYAPUNOV);
  public static final Quantity ESCAPE_RATE = of(Kind.ESCAPE_RATE);
  public static final Quantity DRIFT = of(Kind.DRIFT);
  public static final Quantity DIFFUSION = of(Kind.DIFFUSION);
  public static final Quantity MSD = of(Kind.MSD);
  public static final Quantity MSD_EXPONENT = of(Kind.MSD_EXPONENT);
  public static final Quantity MSD_AMPLITUDE = of(Kind.MSD_AMPLITUDE);
  public static final Quantity DIMENSION = of(Kind.DIMENSION);
  public static final Quantity DIMENSION_STABLE = of(Kind.DIMENSION_STABLE);

  public static final Quantity DIMENSION_TOTAL = of(Kind.DIMENSION_TOTAL);

  /** The mean time between collisions. */
  public static final Quantity FREE_TIME = mean("free_time");

  private static Quantity of(Kind kind) {
    return new Quantity(kind, 0, 0, "");
  }

  public static Quantity exponent(int place) {
    return new Quantity(Kind.EXPONENT, place, 0, "");
  }

  public static Quantity drift(int component) {
    return new Quantity(Kind.DRIFT, component, 0, "");
  }

  /** An entry of the diffusion tensor. */
  public static Quantity diffusion(int one, int other) {
    return new Quantity(Kind.DIFFUSION, Math.max(one, other), Math.min(one, other), "");
  }

  public static Quantity mean(String observable) {
    return new Quantity(Kind.MEAN, 0, 0, observable);
  }

  /** Whether chaos makes it positive, so that a bar that reaches 0 says nothing. */
  public boolean isPositive() {
    return switch (kind) {
      case LYAPUNOV, MSD_AMPLITUDE, DIMENSION, DIMENSION_STABLE -> true;
      case DIFFUSION -> row == column;
      default -> false;
    };
  }

  /** Whether it is a drift or a diffusion constant. */
  public boolean isTransport() {
    return kind == Kind.DRIFT || kind == Kind.DIFFUSION;
  }

  /** The name of its column. */
  public String name() {
    String stem = kind.name().toLowerCase(Locale.ROOT);
    return switch (kind) {
      case EXPONENT -> "lyapunov_" + (row + 1);
      case MEAN -> stem + "_" + observable;
      default ->
          stem
              + (kind == Kind.DIFFUSION && column < row ? "_" + (column + 1) : "")
              + (row > 0 ? "_" + (row + 1) : "");
    };
  }

  // Written out, since a record's own are made as the program starts.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quantity that
        && kind == that.kind
        && row == that.row
        && column == that.column
        && observable.equals(that.observable);
  }

  @Override
  public int hashCode() {
    return ((kind.name().hashCode() * 31 + row) * 31 + column) * 31 + observable.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }

  /** The names of some, as a message lists them. */
  public static String names(Collection<Quantity> quantities, String between) {
    return quantities.stream().map(Quantity::name).collect(Collectors.joining(between));
  }
}
