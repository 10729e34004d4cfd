package org.cycledb;

import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;
import org.cycledb.question.ResonanceQuestion;
import org.cycledb.resonance.Range;
import org.cycledb.support.Options;
import org.jspecify.annotations.Nullable;

/**
 * The choices of {@link CycleDatabase#resonances}. Immutable: each method returns a changed copy.
 */
public final class ResonanceOptions extends Options<ResonanceOptions> {
  Bounds cutoff = Bounds.NONE;
  @Nullable CycleFunction function;
  Kernel kernel = Kernel.SHARP;
  boolean quantum;
  @Nullable String representation;
  @Nullable String maslov;
  @Nullable String action;
  @Nullable String where;
  boolean harvest;
  boolean allowIncomplete;
  @Nullable Range real;
  @Nullable Range imag;

  private ResonanceOptions() {}

  /** The classical determinant, cut off sharply, from stored cycles alone. */
  public static ResonanceOptions defaults() {
    return new ResonanceOptions();
  }

  /** Bounds the real part of s, or of the wave number. A map needs no rectangle. */
  public ResonanceOptions real(double low, double high) {
    return copy(options -> options.real = Range.of("real", low, high));
  }

  /** Bounds the imaginary part. */
  public ResonanceOptions imag(double low, double high) {
    return copy(options -> options.imag = Range.of("imag", low, high));
  }

  /**
   * Truncates here. The default is the greatest length that is complete, or else the greatest
   * stability.
   */
  public ResonanceOptions cutoff(Bounds value) {
    return copy(options -> options.cutoff = value);
  }

  /**
   * Chooses the determinant or the zeta function. Only for the levels of an atom is the default the
   * second.
   */
  public ResonanceOptions function(@Nullable CycleFunction value) {
    return copy(options -> options.function = value);
  }

  /** Smooths a stability cutoff. */
  public ResonanceOptions kernel(Kernel value) {
    return copy(options -> options.kernel = value);
  }

  /** Finds wave numbers, from the Gutzwiller–Voros function or the quantum zeta function. */
  public ResonanceOptions quantum(boolean value) {
    return copy(options -> options.quantum = value);
  }

  /** Chooses a representation of the system's symmetry; null for the symmetric one. */
  public ResonanceOptions representation(@Nullable String value) {
    return copy(options -> options.representation = value);
  }

  /** Takes each cycle's Maslov index from this observable. */
  public ResonanceOptions maslov(@Nullable String value) {
    return copy(options -> options.maslov = value);
  }

  /**
   * Takes from this observable the action S of the phase exp(ikS), which is otherwise the duration.
   */
  public ResonanceOptions action(@Nullable String value) {
    return copy(options -> options.action = value);
  }

  /** Keeps only the cycles that meet an SQL condition on the columns of the {@code cycles} view. */
  public ResonanceOptions where(@Nullable String value) {
    return copy(options -> options.where = value);
  }

  /** First finds whatever cycles are missing, by a harvest or else a search. */
  public ResonanceOptions harvest(boolean value) {
    return copy(options -> options.harvest = value);
  }

  /** Sums what is stored, with a note, even past the coverage. */
  public ResonanceOptions allowIncomplete(boolean value) {
    return copy(options -> options.allowIncomplete = value);
  }

  ResonanceQuestion question() {
    return new ResonanceQuestion(
        cutoff,
        function,
        kernel,
        quantum,
        representation,
        maslov,
        action,
        where,
        allowIncomplete,
        real,
        imag);
  }
}
