package org.cycledb;

import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;
import org.cycledb.question.ExpandQuestion;
import org.cycledb.support.Options;
import org.jspecify.annotations.Nullable;

/** The choices of {@link CycleDatabase#expand}. Immutable: each method returns a changed copy. */
public final class ExpandOptions extends Options<ExpandOptions> {
  CycleFunction function = CycleFunction.ZETA;
  @Nullable Boolean conserved;
  @Nullable String where;
  List<String> averages = List.of();
  Kernel kernel = Kernel.SHARP;
  boolean aitken;
  boolean dimension;
  boolean harvest;
  boolean allowIncomplete;

  private ExpandOptions() {}

  /** The zeta function, cut off sharply, from stored cycles alone. */
  public static ExpandOptions defaults() {
    return new ExpandOptions();
  }

  /** Chooses the zeta function or the spectral determinant. */
  public ExpandOptions function(CycleFunction value) {
    return copy(options -> options.function = value);
  }

  /** Evaluates at s = 0 if true, at the leading zero if false, and as suits the system if null. */
  public ExpandOptions conserved(@Nullable Boolean value) {
    return copy(options -> options.conserved = value);
  }

  /** Keeps only the cycles that meet an SQL condition on the columns of the {@code cycles} view. */
  public ExpandOptions where(@Nullable String condition) {
    return copy(options -> options.where = condition);
  }

  /** Also averages these: each is an observable, a formula, or NAME=FORMULA. Nothing is stored. */
  public ExpandOptions averages(List<String> names) {
    return copy(options -> options.averages = names.stream().distinct().toList());
  }

  /** Weighs each pseudo-cycle by (1 − |Λ|/bound)² in place of the sharp cutoff. */
  public ExpandOptions smooth(boolean value) {
    return kernel(value ? Kernel.QUADRATIC : Kernel.SHARP);
  }

  /** Weighs each pseudo-cycle by this kernel. */
  public ExpandOptions kernel(Kernel value) {
    return copy(options -> options.kernel = value);
  }

  /** Also extrapolates D over each three successive cutoffs. */
  public ExpandOptions aitken(boolean value) {
    return copy(options -> options.aitken = value);
  }

  /** Also finds the dimension. */
  public ExpandOptions dimension(boolean value) {
    return copy(options -> options.dimension = value);
  }

  /** First finds whatever cycles are missing, by a harvest or else a search. */
  public ExpandOptions harvest(boolean value) {
    return copy(options -> options.harvest = value);
  }

  /** Sums what is stored, with a note, even past the coverage. */
  public ExpandOptions allowIncomplete(boolean value) {
    return copy(options -> options.allowIncomplete = value);
  }

  ExpandQuestion question(List<Bounds> cutoffs) {
    return new ExpandQuestion(
        cutoffs, function, kernel, conserved, where, averages, aitken, dimension, allowIncomplete);
  }
}
