package org.cycledb.resonance;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/** The zeros of one truncation in a rectangle. */
public final class Spectrum extends Value {
  private final List<Resonance> zeros;
  private final Bounds cutoff;
  private final boolean quantum;
  private final boolean ofMap;
  private final Set<Caveat> caveats = EnumSet.noneOf(Caveat.class);
  private @Nullable String representation;

  /** The energy of a wave number, if its zeros are levels. */
  @Nullable DoubleUnaryOperator level;

  Spectrum(List<Resonance> zeros, Bounds cutoff, boolean quantum, boolean ofMap) {
    this.zeros = zeros;
    this.cutoff = cutoff;
    this.quantum = quantum;
    this.ofMap = ofMap;
  }

  /** The zeros that have converged: by rising wave number, or from the slowest decay on. */
  public List<Resonance> resonances() {
    return zeros.stream().filter(Resonance::converged).toList();
  }

  /** Every zero of the truncation, in the same order. */
  public List<Resonance> all() {
    return zeros;
  }

  /** The bounds of the truncation. */
  public Bounds cutoff() {
    return cutoff;
  }

  /** Whether the zeros are wave numbers k, and not values of s. */
  public boolean quantum() {
    return quantum;
  }

  /** Whether time goes in steps, so that each zero is an eigenvalue. */
  public boolean ofMap() {
    return ofMap;
  }

  /** The representation of the system's symmetry; null if it has none. */
  public @Nullable String representation() {
    return representation;
  }

  /** Why these may not be the physical values. Each also comes with a note. */
  public Set<Caveat> caveats() {
    return Collections.unmodifiableSet(caveats);
  }

  /** Adds what the dataset knows. */
  public Spectrum describe(@Nullable String name, Set<Caveat> more) {
    representation = name;
    caveats.addAll(more);
    return this;
  }

  /** The energy of one of its zeros, with its error; no value unless its system has levels. */
  public Uncertain energy(Resonance zero) {
    if (level == null) {
      return Uncertain.NONE;
    }
    double energy = level.applyAsDouble(zero.real());
    return Uncertain.of(
        energy,
        Math.max(
            Math.abs(level.applyAsDouble(zero.real() - zero.error()) - energy),
            Math.abs(level.applyAsDouble(zero.real() + zero.error()) - energy)));
  }

  /** What {@code resonances} prints for one of its zeros. */
  public Row row(Resonance zero) {
    Row row =
        new Row()
            .set("representation", representation)
            .set("real", zero.real())
            .set("imag", zero.imag())
            .setError("error", zero.error())
            .set("multiplicity", zero.multiplicity());
    if (ofMap) {
      row.set("eigenvalue_real", zero.eigenvalueReal())
          .set("eigenvalue_imag", zero.eigenvalueImag());
    }
    row.set("converged", zero.converged())
        .append(cutoff.row())
        .set("caveat", Caveat.words(caveats));
    return level == null ? row : row.setUncertain("energy", energy(zero));
  }

  @Override
  protected @Nullable Object[] parts() {
    return new @Nullable Object[] {
      "cutoff",
      cutoff,
      "quantum",
      quantum,
      "representation",
      representation,
      "caveats",
      caveats,
      "zeros",
      zeros
    };
  }
}
